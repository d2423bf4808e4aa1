import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { DataflowEdge } from '../model/dataflow';
import { range } from '../search/collections';
import { seededRandom } from '../search/random';
import { listSchedule } from './list-scheduler';
import { moduloSchedule } from './modulo-scheduler';
import type { Schedule, SchedulingProblem, Timing } from './placement';

const PERIOD = 1000;
const add: Timing = { cycles: 0, delayPs: 400, occupancy: 1 };
const multiply: Timing = { cycles: 3, delayPs: 0, resource: 'multiplier', occupancy: 1 };
const divide: Timing = { cycles: 5, delayPs: 0, resource: 'divider', occupancy: 5 };
const load: Timing = { cycles: 2, delayPs: 0, resource: 'port', occupancy: 2 };

function problemOf(timings: Timing[], edges: number[][], ports = 1): SchedulingProblem {
  const graph = {
    nodes: timings.map(() => ({ opcode: 'add' as const, type: 'i32' })),
    edges: edges.map(([from, to, distance = 0]): DataflowEdge => ({ from, to, distance, port: 0 })),
  };
  return { graph, timings, periodPs: PERIOD, limits: new Map([['port', ports]]) };
}

const problems = fc.tuple(fc.integer(), fc.integer({ min: 1, max: 18 })).map(([seed, size]) => {
  const random = seededRandom(seed);
  const forward = range(size)
    .slice(1)
    .flatMap((to) => range(random.below(3)).map(() => [random.below(to), to]));
  const carried = range(random.below(4)).map(() => [
    random.below(size),
    random.below(size),
    1 + random.below(2),
  ]);
  return problemOf(
    range(size).map(() => [add, add, multiply, divide, load][random.below(5)]),
    [...forward, ...carried],
    1 + random.below(2),
  );
});

/** Plays many overlapping iterations, cycle by cycle. */
function expectValid(
  { graph, timings, limits }: SchedulingProblem,
  { startPs, finishPs, units, length }: Schedule,
  interval: number,
) {
  for (const { from, to, distance } of graph.edges)
    expect(startPs[to] + distance * interval * PERIOD).toBeGreaterThanOrEqual(finishPs[from]);
  const busy = new Map<string, number>();
  timings.forEach(({ cycles, delayPs, resource, occupancy }, node) => {
    expect(finishPs[node] - startPs[node]).toBe(cycles * PERIOD || delayPs);
    expect(finishPs[node]).toBeLessThanOrEqual(length * PERIOD);
    if (cycles > 0) expect(startPs[node] % PERIOD).toBe(0);
    else expect((startPs[node] % PERIOD) + delayPs).toBeLessThanOrEqual(PERIOD);
    if (!resource) return;
    expect(units.get(resource)).toBeLessThanOrEqual(limits.get(resource) ?? Infinity);
    for (const cycle of range(40).flatMap((iteration) =>
      range(occupancy).map((offset) => startPs[node] / PERIOD + iteration * interval + offset),
    )) {
      busy.set(`${resource} ${cycle}`, (busy.get(`${resource} ${cycle}`) ?? 0) + 1);
    }
  });
  expect([...busy].filter(([slot, count]) => count > units.get(slot.split(' ')[0])!)).toEqual([]);
}

it('list schedules meet every dependence, clock edge and port limit', () => {
  fc.assert(
    fc.property(problems, (problem) =>
      expectValid(problem, listSchedule(problem), listSchedule(problem).length),
    ),
    { numRuns: 200 },
  );
});

it('modulo schedules do too, across overlapping iterations', () => {
  fc.assert(
    fc.property(problems, (problem) => {
      const schedule = moduloSchedule(problem);
      expectValid(problem, schedule, schedule.initiationInterval);
      expect(schedule.initiationInterval).toBeLessThanOrEqual(listSchedule(problem).length);
    }),
    { numRuns: 300 },
  );
});

it('chains two additions in a cycle but not three', () => {
  expect(listSchedule(problemOf([add, add], [[0, 1]])).length).toBe(1);
  expect(
    listSchedule(
      problemOf(
        [add, add, add],
        [
          [0, 1],
          [1, 2],
        ],
      ),
    ).length,
  ).toBe(2);
});

it('divides a recurrence by its distance, however deep the work that feeds it', () => {
  const intervalAt = (distance: number) =>
    moduloSchedule(
      problemOf(
        [divide, multiply, multiply],
        [
          [0, 1],
          [1, 2],
          [2, 1, distance],
        ],
      ),
    ).initiationInterval;
  expect([1, 2, 4].map(intervalAt)).toEqual([6, 3, 2]);
});

it('is bound by its ports, and shares multipliers over the interval', () => {
  const schedule = moduloSchedule(
    problemOf(
      [load, load, multiply, multiply, multiply],
      [
        [0, 2],
        [1, 3],
        [1, 4],
      ],
    ),
  );
  expect(schedule).toMatchObject({ initiationInterval: 4, scarcestResource: 'port' });
  expect(schedule.units.get('multiplier')).toBe(1);
});
