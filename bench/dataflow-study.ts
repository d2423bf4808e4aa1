import { existsSync, readFileSync } from 'node:fs';
import type { KnobValues } from '../src/model/design-document';
import { largest, sum } from '../src/search/collections';
import type { Objective, Point, Study } from '../src/studies/contract';
import { currentExamples } from '../src/studies/examples';
import { costOf } from '../src/studies/front';
import { exampleInput, problemOf, services, sourcesOfText } from '../src/testing/problems';
import { atMost, type Measurement, noted, peakMegabytes, timeFronts } from './harness';

/** The mean saving in one objective over the paper's points, each against our best that is no worse in the others. */
function meanSaving(objectives: Objective[], key: string, ours: Point[], theirs: Point[]): number {
  const others = objectives.filter((objective) => objective.key !== key);
  const savingOver = ({ metrics }: Point): number =>
    largest(
      ours.filter((point) =>
        others.every((objective) => costOf(objective, point.metrics) <= costOf(objective, metrics)),
      ),
      (point) => 1 - point.metrics[key] / metrics[key],
    );
  return sum(theirs, savingOver) / theirs.length;
}

/** What every study of dataflow graphs is measured by. `key` is its objective for area. */
export async function* measureDataflowStudy(
  study: Study,
  key: string,
  forLarge: KnobValues = {},
): AsyncGenerator<Measurement> {
  const runs = [];
  for (const { id } of currentExamples(study)) {
    const input = await exampleInput(study, id);
    const paper = await timeFronts(study, problemOf(study, input, { method: 'paper' }));
    const best = await timeFronts(study, problemOf(study, structuredClone(input)));
    runs.push(best);
    const [ours, theirs] = [best.front.points, paper.front.points];
    const least = (points: Point[]): number => Math.min(...points.map(({ metrics }) => metrics[key]));
    yield noted(
      `${id}: best saves in ${key}, at the paper's points`,
      100 * meanSaving(study.objectives(input), key, ours, theirs),
      '%',
    );
    yield noted('  and at the smallest design of each', 100 * (1 - least(ours) / least(theirs)), '%');
  }
  yield atMost(
    'First front, slowest example',
    largest(runs, ({ firstMs }) => firstMs),
    100,
    'ms',
  );
  yield atMost(
    'Last front, slowest example',
    largest(runs, ({ lastMs }) => lastMs),
    3000,
    'ms',
  );
  const path = `${process.env.PARETOSCOPE_CORPUS}/express/dag_500.dot`;
  if (existsSync(path)) {
    const input = await study.input.read(sourcesOfText({ [path]: readFileSync(path, 'utf8') }), services);
    yield atMost(
      'dag_500',
      (await timeFronts(study, problemOf(study, input, forLarge))).lastMs,
      10_000,
      'ms',
    );
  } else yield { what: 'dag_500 needs PARETOSCOPE_CORPUS', measured: 'skipped' };
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
