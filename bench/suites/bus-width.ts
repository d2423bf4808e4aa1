import { range, sum } from '../../src/search/collections';
import { busWidth as study } from '../../src/studies/bus-width/study';
import { randomSession } from '../../src/studies/bus-width/testing/sessions';
import { problemOf } from '../../src/testing/problems';
import { atMost, lastFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

const RUNS = 5;

export async function* measure(): AsyncGenerator<Measurement> {
  yield* lastFrontOnExamples(study, 100);
  for (const [count, modules] of [
    [10, 5],
    [16, 7],
    [60, 12],
  ]) {
    const runs = [];
    for (const seed of range(RUNS))
      runs.push(await timeFronts(study, problemOf(study, randomSession(seed, count, modules))));
    const proved = runs.filter(({ front }) => front.status === 'optimal').length;
    yield noted(
      `${count} random transfers at 13 widths, ${proved} of ${RUNS} proved`,
      sum(runs, ({ lastMs }) => lastMs) / RUNS,
      'ms',
    );
  }
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
