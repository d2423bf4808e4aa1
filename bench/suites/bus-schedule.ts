import { range, sum } from '../../src/search/collections';
import { busSchedule as study } from '../../src/studies/bus-schedule/study';
import { randomTransfers } from '../../src/studies/bus-schedule/testing/tables';
import { problemOf } from '../../src/testing/problems';
import { atMost, lastFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

const RUNS = 6;

export async function* measure(): AsyncGenerator<Measurement> {
  yield* lastFrontOnExamples(study, 100);
  for (const count of [8, 16, 40]) {
    const runs = [];
    for (const seed of range(RUNS)) {
      const input = randomTransfers(seed, count, [8, 12, 16], 32, 4);
      const [best, paper] = [
        await timeFronts(study, problemOf(study, input, { ramCycles: 1 })),
        await timeFronts(study, problemOf(study, input, { ramCycles: 1, method: 'paper' })),
      ];
      const [{ metrics }] = paper.front.points;
      const width =
        best.front.points.findLast((point) => point.metrics.rams <= metrics.rams)?.metrics.width ?? NaN;
      runs.push({
        ms: best.lastMs,
        gain: 1 - width / metrics.width,
        isProved: best.front.status === 'optimal',
      });
    }
    yield noted(
      `${count} random transfers, ${runs.filter(({ isProved }) => isProved).length} of ${RUNS} proved`,
      sum(runs, ({ ms }) => ms) / RUNS,
      'ms',
    );
    yield noted(
      '  fewer lines than the paper, with no more RAMs',
      (100 * sum(runs, ({ gain }) => gain)) / RUNS,
      '%',
    );
  }
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
