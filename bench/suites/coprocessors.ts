import { range, sum } from '../../src/search/collections';
import { coprocessors as study } from '../../src/studies/coprocessors/study';
import { randomJobs } from '../../src/studies/coprocessors/testing/jobs';
import { problemOf } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

const RUNS = 5;

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  for (const [jobs, processors, kinds] of [
    [10, 4, 1],
    [10, 4, 4],
    [40, 8, 1],
    [200, 8, 2],
  ]) {
    const runs = [];
    for (const seed of range(jobs > 100 ? 1 : RUNS)) {
      const input = randomJobs(seed, jobs, kinds, 8, 1000);
      const budget = 150 * jobs;
      const run = async (knobs = {}): Promise<{ ms: number; gap: number; makespan: number }> => {
        const { lastMs, front } = await timeFronts(
          study,
          problemOf(study, input, { processors, budget, ...knobs }),
        );
        const makespan =
          front.points.findLast(({ metrics }) => metrics.area <= budget)?.metrics.makespan ?? NaN;
        return { ms: lastMs, gap: front.gap ?? 0, makespan };
      };
      runs.push({
        best: await run(),
        paper: await run({ method: 'paper' }),
        greedy: await run({ baseline: 'greedy' }),
      });
    }
    const percent = 100 / runs.length;
    const name = `${jobs} jobs on ${processors} processors of ${kinds === 1 ? 'one kind' : `${kinds} kinds`}`;
    yield noted(`${name}: the whole front`, sum(runs, ({ best }) => best.ms) / runs.length, 'ms');
    for (const rival of ['paper', 'greedy'] as const)
      yield noted(
        `  makespan below ${rival}`,
        percent * sum(runs, (run) => 1 - run.best.makespan / run[rival].makespan),
        '%',
      );
    if (jobs > 10) yield noted('  gap to the LP bound', percent * sum(runs, ({ best }) => best.gap), '%');
  }
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
