import { fixed } from '../../src/model/distribution';
import { range } from '../../src/search/collections';
import type { LinearProgram } from '../../src/search/linear-program';
import { seededRandom } from '../../src/search/random';
import { coprocessors } from '../../src/studies/coprocessors/study';
import { randomJobs } from '../../src/studies/coprocessors/testing/jobs';
import type { MappingProblem } from '../../src/studies/multiprocessor/design';
import { solveIntegerProgram } from '../../src/studies/multiprocessor/integer-program';
import { multiprocessor } from '../../src/studies/multiprocessor/study';
import { systemOf } from '../../src/studies/multiprocessor/system';
import type { TaskGraphInput } from '../../src/studies/task-graph-input';
import { problemOf } from '../../src/testing/problems';
import { type Contest, ProgramBuilder } from './contest';

/** Each task takes 1 to 100, and needs two of the 30 before it. */
export function randomTasks(count: number): TaskGraphInput {
  const random = seededRandom(1);
  const tasks = range(count).map((task) => ({ name: `t${task}`, time: fixed(1 + random.below(100)) }));
  const edges = range(count)
    .slice(1)
    .flatMap((to) =>
      range(2).map(() => ({ from: to - 1 - random.below(Math.min(to, 30)), to, volume: 1, distance: 0 })),
    );
  return { graph: { tasks, edges }, warnings: [] };
}

export function multiprocessorContest(): Contest {
  const [count, period] = [20, 200];
  const problem = problemOf(multiprocessor, randomTasks(count), { period, commUnit: 5 });
  return {
    study: multiprocessor,
    what: `${count} random tasks, with transfers`,
    problem,
    program() {
      let program: LinearProgram = new ProgramBuilder();
      solveIntegerProgram(systemOf(problem as MappingProblem), period, count / 2, (given) => {
        program = given;
        return { status: 'no-solution' };
      });
      return program;
    },
    costOf: (metrics) => (metrics.period <= period ? metrics.processors : Infinity),
  };
}

export function coprocessorsContest(): Contest {
  const [count, processors, budget] = [10, 4, 1500];
  const input = randomJobs(0, count, 1, 8, 1000);
  return {
    study: coprocessors,
    what: `${count} random jobs on ${processors} processors`,
    problem: problemOf(coprocessors, input, { processors, budget }),
    program() {
      const program = new ProgramBuilder();
      const makespan = program.real({ cost: 1 });
      // The processors are alike, so a job never needs one with a higher number than its own.
      const options = input.jobs.map(({ timings: [timing] }, job) =>
        [{ saved: 0, area: 0 }, ...(timing?.configurations ?? [])].flatMap(({ saved, area }) =>
          range(Math.min(job + 1, processors)).map((processor) => ({
            processor,
            area,
            time: (timing?.software ?? 0) - saved,
            taken: program.binary(),
          })),
        ),
      );
      for (const own of options) program.exactlyOne(own.map(({ taken }) => taken));
      program.atMost(budget, ...options.flat().map(({ taken, area }) => [taken, area] as const));
      for (const processor of range(processors)) {
        const here = options.flat().filter((option) => option.processor === processor);
        program.atMost(0, [makespan, -1], ...here.map(({ taken, time }) => [taken, time] as const));
      }
      return program;
    },
    costOf: ({ area, makespan }) => (area <= budget ? makespan : Infinity),
  };
}
