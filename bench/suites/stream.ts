import { finish, range, sum } from '../../src/search/collections';
import { seededRandom } from '../../src/search/random';
import type { StreamProblem } from '../../src/studies/stream/design';
import { annealPlan } from '../../src/studies/stream/search/annealer';
import { GroupPricer } from '../../src/studies/stream/search/groups';
import { completed, fastestPlan, instanceOf } from '../../src/studies/stream/search/instance';
import { integerProgramOf } from '../../src/studies/stream/search/integer-program';
import { solveExactly } from '../../src/studies/stream/search/solve';
import { stream as study } from '../../src/studies/stream/study';
import { randomLoops } from '../../src/studies/stream/testing/graphs';
import { lpTextOf, solveWithHighs } from '../../src/testing/highs';
import { exampleInput, problemOf } from '../../src/testing/problems';
import {
  atLeast,
  atMost,
  firstFrontOnExamples,
  type Measurement,
  noted,
  peakMegabytes,
  percentile,
  timed,
  timeFronts,
} from '../harness';

const HIGHS_SECONDS = 10;

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  for (const id of ['beamformer', 'fm-radio']) {
    const { lastMs, front } = await timeFronts(study, problemOf(study, await exampleInput(study, id)));
    yield noted(`${id}: the front, ${front.status}`, lastMs, 'ms');
    if (front.gap) yield noted('  gap to the lower bound', 100 * front.gap, '%');
  }
  const runs = range(24).map((seed) => {
    const period = [150, 250, 400, 700, 1200, 2500][seed % 6];
    const instance = instanceOf(problemOf(study, randomLoops(seed, 10, [1, 2, 3, 4, 6, 8])) as StreamProblem);
    const { value, ms } = timed(() => finish(solveExactly(instance, new GroupPricer(instance), period)));
    if (!value.isProved) throw new Error(`Seed ${seed} was not proved`);
    const plan = finish(annealPlan(instance, fastestPlan(instance), period, 20_000, seededRandom(1)));
    return {
      instance,
      period,
      ms,
      cost: value.cost,
      excess: completed(instance, plan, period).cost / value.cost - 1,
    };
  });
  const times = runs.map(({ ms }) => ms);
  yield noted('10 random loops proved at one period: median of 24', percentile(times, 0.5), 'ms');
  yield noted('  slowest', percentile(times, 1), 'ms');
  yield noted(
    '  the annealer is above the optimum, on average, by',
    (100 * sum(runs, ({ excess }) => excess)) / runs.length,
    '%',
  );
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');

  const slowest = runs.reduce((a, b) => (b.ms > a.ms ? b : a));
  for (const { instance, period, ms, cost } of new Set([runs[1], slowest])) {
    const highs = await solveWithHighs(lpTextOf(integerProgramOf(instance, period).program), HIGHS_SECONDS);
    if (highs.ObjectiveValue < cost * (1 - 1e-6)) throw new Error('HiGHS found a cheaper design');
    yield {
      ...atLeast(
        `Faster than HiGHS on the paper's ILP at period ${period} (${highs.Status})`,
        highs.ms / ms,
        10,
        '×',
      ),
      peer: { study: 'stream', name: 'HiGHS', timeRatio: ms / highs.ms },
    };
  }
}
