import { sum } from '../../src/search/collections';
import type { Design } from '../../src/studies/bus-layout/design';
import { engine } from '../../src/studies/bus-layout/engine';
import { busLayout } from '../../src/studies/bus-layout/study';
import {
  frontOf,
  layoutProblem,
  publicInputs,
  randomInput,
} from '../../src/studies/bus-layout/testing/graphs';
import type { Metrics, Point } from '../../src/studies/contract';
import type { CoreGraphInput } from '../../src/studies/core-graph-input';
import { currentExamples } from '../../src/studies/examples';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { atLeast, atMost, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

const mean = (values: number[]): number => sum(values, Number) / values.length;

/** In percent, over those of the paper's points for which one of ours is `comparable`. */
function saving(
  paper: Point[],
  best: Point[],
  comparable: (ours: Metrics, theirs: Metrics) => boolean,
): number {
  return mean(
    paper.flatMap(({ metrics: theirs }) => {
      const lengths = best
        .filter(({ metrics }) => comparable(metrics, theirs))
        .map(({ metrics }) => metrics.length);
      return lengths.length > 0 ? 100 * (1 - Math.min(...lengths) / theirs.length) : [];
    }),
  );
}

function percentBetweenCores(input: CoreGraphInput, { design, metrics }: Point<Design>): number {
  const { buses } = engine.explain(layoutProblem(input), design).detail;
  return (100 * sum(buses, ({ channelMm }) => channelMm)) / metrics.length;
}

async function* compareMethods(inputs: Map<string, CoreGraphInput>): AsyncGenerator<Measurement> {
  const [atSameCount, atNoWorse, papersChannels, ourChannels]: number[][] = [[], [], [], []];
  for (const [name, input] of inputs) {
    const { points: paper } = await frontOf(input, { method: 'paper' });
    const { points: best } = await frontOf(input);
    const same = saving(paper, best, (ours, theirs) => ours.buses === theirs.buses);
    atSameCount.push(same);
    atNoWorse.push(
      saving(paper, best, (ours, theirs) => ours.buses <= theirs.buses && ours.conflict <= theirs.conflict),
    );
    papersChannels.push(mean(paper.map((point) => percentBetweenCores(input, point))));
    ourChannels.push(mean(best.map((point) => percentBetweenCores(input, point))));
    yield noted(`${name}: best shorter than paper, same number of buses`, same, '%');
  }
  yield atLeast(
    `Mean of ${inputs.size}: best shorter than paper, same number of buses`,
    mean(atSameCount),
    15,
    '%',
  );
  yield noted('Mean: best shorter than paper, no more buses and no more conflict', mean(atNoWorse), '%');
  yield noted("Mean: share of paper's length that lies between cores", mean(papersChannels), '%');
  yield noted("Mean: share of best's length that lies between cores", mean(ourChannels), '%');
}

export async function* measure(): AsyncGenerator<Measurement> {
  const inputs = new Map<string, CoreGraphInput>();
  for (const { id } of currentExamples(busLayout)) {
    const input = (await exampleInput(busLayout, id)) as CoreGraphInput;
    inputs.set(id, input);
    const { firstMs, lastMs } = await timeFronts(busLayout, problemOf(busLayout, input));
    yield atMost(`${id}: first front`, firstMs, 100, 'ms');
    yield noted(`${id}: done`, lastMs, 'ms');
  }
  if (process.env.PARETOSCOPE_CORPUS)
    for (const [name, input] of await publicInputs()) inputs.set(name, input);
  const ami33 = inputs.get('ami33.block');
  if (ami33) {
    const start = process.cpuUsage();
    yield atMost(
      'ami33: done',
      (await timeFronts(busLayout, problemOf(busLayout, ami33))).lastMs,
      2000,
      'ms',
    );
    yield noted('ami33: processor time', process.cpuUsage(start).user / 1000, 'ms');
  } else yield { what: 'ami33 and the other public inputs: set PARETOSCOPE_CORPUS', measured: 'skipped' };
  const large = await timeFronts(busLayout, problemOf(busLayout, randomInput(1, 120, 240, 500)));
  yield noted('120 cores and 240 random links: done', large.lastMs, 'ms');
  yield* compareMethods(inputs);
  yield atMost('Peak memory', peakMegabytes(), 300, 'MB');
}
