import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sourceFileOf } from '../../formats/decode';
import type { KnobValues } from '../../model/design-document';
import { NO_BUILD_OPTIONS } from '../../model/source-file';
import type { TaskGraph } from '../../model/task-graph';
import { range } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { corpusFiles, itWithCorpus } from '../../testing/corpus';
import { exampleInput, problemOf, services, solved, sourcesOfText } from '../../testing/problems';
import type { Choices, StudyInput } from '../contract';
import { goalOf, selectPoint } from '../front';
import { type Design, type MappingProblem, togetherKey } from './design';
import { evaluate } from './evaluate';
import { explain } from './explain';
import { withTaskOn } from './move';
import { multiprocessor as study } from './study';

const dot = (body: string) => study.input.read(sourcesOfText({ 'a.dot': `digraph { ${body} }` }), services);
const problemFor = (input: StudyInput, knobs: KnobValues = {}) =>
  problemOf(study, input, knobs) as unknown as MappingProblem;

async function selected(input: StudyInput, knobs: KnobValues, choices: Partial<Choices> = {}) {
  const { points } = await solved(study, input, knobs, choices);
  return points[
    selectPoint(points, goalOf(study.constraint, study.objectives(), problemOf(study, input, knobs).knobs)) ??
      -1
  ];
}

describe.each(['paper', 'best'])('%s', (method) => {
  it("needs 2 processors at probability 0.85 and 4 at 1, as in the paper's Table 1", async () => {
    const input = await exampleInput(study, 'diamond');
    const tolerant = await selected(input, { method, period: 15, probability: 0.85 });
    expect(tolerant.metrics).toEqual({ period: 15, processors: 2, stages: 2, latency: 30 });
    expect(
      explain(problemFor(input, { probability: 0.85 }), tolerant.design as Design).figures[0].value,
    ).toBe('90%, 81%');
    expect((await selected(input, { method, period: 15, probability: 1 })).metrics.processors).toBe(4);
  });

  it('cuts a cycle into no more stages than it has distance, as in Figure 5', async () => {
    const ring = (distance: number) => dot(`node [time=10]; a -> b -> c; c -> a [distance=${distance}]`);
    expect(await solved(study, await ring(1), { method, period: 20 })).toMatchObject({
      status: 'infeasible',
      reason: expect.stringMatching(/cycle through.*least period found is 30/),
    });
    expect((await selected(await ring(2), { method, period: 20 })).metrics).toMatchObject({
      processors: 2,
      stages: 2,
    });
    expect((await solved(study, await ring(2), { method, period: 10 })).status).toBe('infeasible');
  });

  it('names the task that is longer than the period', async () => {
    expect(await solved(study, await dot('a [time=3]; slow [time=9]'), { method, period: 8 })).toMatchObject({
      status: 'infeasible',
      reason: expect.stringContaining('slow takes 9'),
    });
  });

  it('keeps a forced pair together and a forbidden one apart', async () => {
    const input = await dot('node [time=5]; a -> b -> c -> d');
    const groupsUnder = async (choices: Partial<Choices>) =>
      ((await selected(input, { method, period: 15 }, choices)).design as Design).processors.map((slots) =>
        slots
          .map(({ task }) => task)
          .sort()
          .join(''),
      );
    expect((await groupsUnder({ forced: [togetherKey('a', 'd')] })).join(' ')).toMatch(/a\w*d/);
    expect((await groupsUnder({ forbidden: [togetherKey('a', 'b')] })).join(' ')).not.toMatch(/ab/);
  });
});

/** Tries every partition, and every outcome of each group's times. */
function fewestByBruteForce(
  { tasks, edges }: TaskGraph,
  { period, probability, commInit, commUnit }: Record<string, number>,
) {
  let partitions: number[][] = [[]];
  tasks.forEach(
    () =>
      (partitions = partitions.flatMap((taken) =>
        range(Math.max(-1, ...taken) + 2).map((group) => [...taken, group]),
      )),
  );
  const meets = (groupOf: number[], group: number) => {
    const sending = edges
      .filter(({ from, to }) => groupOf[from] === group && groupOf[to] !== group)
      .reduce((total, { volume }) => total + commInit + volume * commUnit, 0);
    const outcomes = tasks
      .filter((_, task) => groupOf[task] === group)
      .reduce(
        (all, { time }) => all.flatMap(([t, p]) => time.map(([u, q]) => [t + u, p * q])),
        [[sending, 1]],
      );
    return (
      outcomes.filter(([time]) => time <= period).reduce((total, [, share]) => total + share, 0) >=
      probability - 1e-9
    );
  };
  return Math.min(
    ...partitions
      .filter((groupOf) => groupOf.every((group) => meets(groupOf, group)))
      .map((groupOf) => Math.max(...groupOf) + 1),
  );
}

it('finds the fewest processors that brute force finds; so does the ILP where times are fixed', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer(),
      fc.integer({ min: 1, max: 7 }),
      fc.boolean(),
      async (seed, size, isFixed) => {
        const random = seededRandom(seed);
        const graph: TaskGraph = {
          tasks: range(size).map((task) => ({
            name: `t${task}`,
            time: isFixed
              ? [[1 + random.below(9), 1]]
              : [
                  [1 + random.below(5), 0.75],
                  [6 + random.below(4), 0.25],
                ],
          })),
          edges: range(size).flatMap((to) =>
            range(to).flatMap((from) =>
              random.next() < 0.3 ? { from, to, volume: random.below(3), distance: 0 } : [],
            ),
          ),
        };
        const knobs = {
          period: 9 + random.below(10),
          probability: [1, 0.9, 0.7][random.below(3)],
          commInit: random.below(2),
          commUnit: random.below(2),
        };
        const [input, expected] = [{ graph, warnings: [] }, fewestByBruteForce(graph, knobs)];
        expect((await selected(input, knobs))?.metrics.processors ?? Infinity).toBe(expected);
        if (isFixed)
          expect((await selected(input, { ...knobs, baseline: 'ilp' }))?.metrics.processors ?? Infinity).toBe(
            expected,
          );
      },
    ),
    { numRuns: 80 },
  );
});

it('charges waiting and transfers to a design edited by hand, and names a deadlock', async () => {
  const problem = problemFor(await dot('a [time=4]; b [time=5]; a -> b [volume=3]'), {
    commInit: 1,
    commUnit: 2,
  });
  const slot = (task: string, stage: number) => ({ task, stage });
  expect(evaluate(problem, { processors: [[slot('a', 0)], [slot('b', 1)]] })).toEqual({
    metrics: { period: 11, processors: 2, stages: 2, latency: 22 },
  });
  expect(evaluate(problem, { processors: [[slot('a', 0)], [slot('b', 0)]] }).metrics).toMatchObject({
    period: 16,
    stages: 1,
  });
  expect(evaluate(problem, { processors: [[slot('b', 0), slot('a', 0)]] })).toEqual({
    violations: [expect.stringContaining('wait for each other')],
  });
  expect(evaluate(problem, { processors: [[slot('a', 1), slot('b', 0)]] })).toEqual({
    violations: ['b would run before a has made its input.'],
  });
  expect(evaluate(problem, { processors: [[slot('a', 0)]] })).toEqual({
    violations: ['b is on no processor.'],
  });
});

it('moves a task by hand: into a later stage, or on a cycle into waiting', async () => {
  for (const [back, metrics] of [
    ['', { period: 5, stages: 2 }],
    ['b -> a [distance=1]', { period: 9, stages: 1 }],
  ] as const) {
    const problem = problemFor(await dot(`a [time=4]; b [time=5]; a -> b; ${back}`));
    const together = { processors: [['a', 'b'].map((task) => ({ task, stage: 0 }))] };
    const apart = withTaskOn(problem, together, 'b', 1);
    expect(evaluate(problem, apart).metrics).toMatchObject({ ...metrics, processors: 2 });
    expect(withTaskOn(problem, apart, 'b', 0)).toEqual(together);
  }
});

itWithCorpus('every public task graph gives a design at its default period', async () => {
  for (const path of ['tgff', 'stg', 'sdf3'].flatMap(corpusFiles)) {
    const input = await study.input.read(
      { files: [sourceFileOf(path, new Uint8Array(readFileSync(path)))], build: NO_BUILD_OPTIONS },
      services,
    );
    expect((await selected(input, {}))?.metrics.processors, path).toBeGreaterThan(1);
  }
});
