import { range, sum } from '../../src/search/collections';
import { partition as study } from '../../src/studies/partition/study';
import { randomAccessGraph } from '../../src/studies/partition/testing/graphs';
import { problemOf } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

const RIVALS = {
  paper: { method: 'paper' },
  'no merging': { baseline: 'unmerged' },
  'clustering alone': {
    baseline: 'clustering',
    normalisation: 'global',
    hardwareSharing: 0,
    balancedSize: 1,
  },
};

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  // The sizes of the paper's mwt and ether.
  for (const [behaviours, variables] of [
    [12, 13],
    [60, 65],
  ]) {
    const inputs = range(3).map((seed) => randomAccessGraph(seed, behaviours, variables, 2));
    const runAll = async (knobs = {}): Promise<{ ms: number; time: number }[]> => {
      const runs = [];
      for (const input of inputs) {
        const problem = problemOf(study, input, knobs);
        const { lastMs, front } = await timeFronts(study, problem);
        const fitting = front.points.findLast(({ metrics }) => metrics.size <= Number(problem.knobs.budget));
        runs.push({ ms: lastMs, time: fitting?.metrics.time ?? NaN });
      }
      return runs;
    };
    const best = await runAll();
    yield noted(
      `${behaviours + variables} objects: the front`,
      sum(best, ({ ms }) => ms) / best.length,
      'ms',
    );
    for (const [name, knobs] of Object.entries(RIVALS)) {
      const runs = await runAll(knobs);
      const gain = sum(runs.keys(), (run) => 1 - best[run].time / runs[run].time) / runs.length;
      yield noted(
        `  time below ${name}, which takes ${Math.round(sum(runs, ({ ms }) => ms) / runs.length)} ms`,
        100 * gain,
        '%',
      );
    }
  }
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
