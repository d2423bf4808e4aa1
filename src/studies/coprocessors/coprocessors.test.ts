import { describe, expect, it } from 'vitest';
import { separatePrograms } from '../../compiler/separate-programs';
import { type JobTable, readJobTable } from '../../formats/job-table';
import { finish, range } from '../../search/collections';
import { loadLinearSolver } from '../../search/linear-program';
import { nonDominated } from '../../search/pareto';
import { exampleInput, problemOf, solved, sourcesOfText } from '../../testing/problems';
import type { Front } from '../front';
import type { JobsProblem } from './design';
import { areaOf, instanceOf, makespanOf } from './instance';
import { publishedPlan } from './solve';
import { coprocessors as study } from './study';
import { randomJobs } from './testing/jobs';

const pairs = ({ points }: Front) => points.map(({ metrics }) => [metrics.area, metrics.makespan]);
const within = (front: number[][], budget: number) => front.findLast(([area]) => area <= budget)![1];
const table = (text: string) => readJobTable([{ name: 'jobs.csv', content: text }]);

function bruteForce({ jobs, kinds }: JobTable, processors: number, only?: number[]) {
  const found: number[][] = [];
  const visit = (job: number, loads: number[], area: number) => {
    if (job === jobs.length) return void found.push([area, Math.max(...loads)]);
    for (const processor of only ? [only[job]] : range(processors)) {
      const { software, configurations } = jobs[job].timings[processor % kinds.length]!;
      for (const offer of [{ saved: 0, area: 0 }, ...configurations])
        visit(job + 1, loads.with(processor, loads[processor] + software - offer.saved), area + offer.area);
    }
  };
  visit(0, range(processors).fill(0), 0);
  return nonDominated(found, (costs) => costs);
}

describe('coprocessors', () => {
  it('equals brute force, on like and on unrelated processors', async () => {
    for (const seed of range(30)) {
      const [input, processors] = [randomJobs(seed, 2 + (seed % 4), 1 + (seed % 3), 3), 1 + ((seed % 5) % 4)];
      const front = await solved(study, input, { processors });
      expect([front.status, pairs(front)]).toEqual(['optimal', bruteForce(input, processors)]);
    }
  });

  it('rounds the LP to within 2T and the budget, and then selects as well as can be', async () => {
    const solveLinear = await loadLinearSolver();
    for (const seed of range(36)) {
      const [input, processors, budget] = [randomJobs(seed, 5, 1 + (seed % 3), 3), 2 + (seed % 2), seed % 40];
      const instance = instanceOf(problemOf(study, input, { processors }) as JobsProblem, input);
      const { plan, rounded, bound } = finish(publishedPlan(instance, budget, solveLinear))!;
      expect(bound).toBeLessThanOrEqual(within(bruteForce(input, processors), budget) + 1e-6);
      expect(makespanOf(rounded)).toBeLessThanOrEqual(2 * bound + 1e-6);
      expect(Math.max(areaOf(rounded), areaOf(plan))).toBeLessThanOrEqual(budget);
      const assignment = range(5).map((job) =>
        rounded.findIndex((own) => own.some((option) => option.job === job)),
      );
      expect(makespanOf(plan)).toBe(within(bruteForce(input, processors, assignment), budget));
    }
  });

  it('gives 11 by greed and 8 at best on the three jobs', async () => {
    const input = await exampleInput(study, 'three-jobs');
    expect(within(pairs(await solved(study, input, { budget: 6, baseline: 'greedy' })), 6)).toBe(11);
    expect(within(pairs(await solved(study, input)), 6)).toBe(8);
  });

  it('beyond ten jobs shows the gap, and is no worse than the paper', async () => {
    const [input, knobs] = [randomJobs(3, 16, 1, 3, 100), { processors: 4, budget: 150 }];
    const [best, paper] = [
      await solved(study, input, knobs),
      await solved(study, input, { ...knobs, method: 'paper' }),
    ];
    expect([best.status, best.gap! < paper.gap!, best.gap! < 0.05]).toEqual(['heuristic', true, true]);
    for (const [area, makespan] of pairs(paper))
      expect(within(pairs(best), area)).toBeLessThanOrEqual(makespan);
  });

  it('honours forced and forbidden coprocessors', async () => {
    const input = table('job,software,saved,area\na,10,4,3\nb,8,5,2\nc,1,,');
    const choices = { forced: ['coprocessor:b'], forbidden: ['coprocessor:a'] };
    expect(pairs(await solved(study, input, {}, choices))).toEqual([[2, 10]]);
    expect((await solved(study, input, {}, { forced: ['coprocessor:c'] })).reason).toMatch(/^c is forced/);
  });

  it('names what is wrong with an edited design', async () => {
    const problem = problemOf(study, table('job,software,saved,area\na,10,4,3\nb,8,5,2'));
    const design = { processors: [[{ job: 'a', configuration: '2' }, { job: 'a' }]] };
    expect((await study.load()).evaluate(problem, design)).toEqual({
      violations: ['a has no configuration 2 on P1.', 'a is listed twice.', 'b is on no processor.'],
    });
  });

  it('keeps a job off a kind of processor that it has no row for', async () => {
    const input = table('job,processor,software,saved,area\na,big,4,,\nb,dsp,9,,\nc,,1,,');
    expect(pairs(await solved(study, input))).toEqual([[0, 9]]);
    expect((await solved(study, input, { processors: 1 })).reason).toMatch(
      /Allow 2 processors, to have a dsp/,
    );
  });

  it.each([
    ['a,10,4,3\na,12,5,4', /jobs.csv:3.*takes 12 in software here, but 10 on line 2/],
    ['a,10,14,3', /jobs.csv:2.*saves 14, more than/],
    ['a,10,4,-3', /jobs.csv:2.*area of a is negative/],
    ['a,10,4,', /jobs.csv:2.*area of a/],
  ])('refuses %j', (rows, message) => {
    expect(() => table(`job,software,saved,area\n${rows}`)).toThrow(message);
  });

  it('takes each main as a job, with the files of its folder and the shared ones', () => {
    const main = 'int main(void) { return 0; }';
    const { files } = sourcesOfText({
      'a/main.c': main,
      'a/x.c': 'int main(void);',
      'b/fir.c': main,
      'lib/y.c': '',
    });
    expect(separatePrograms(files).map((job) => [job.name, ...job.files.map(({ name }) => name)])).toEqual([
      ['a', 'a/main.c', 'a/x.c', 'lib/y.c'],
      ['fir', 'b/fir.c', 'lib/y.c'],
    ]);
  });
});
