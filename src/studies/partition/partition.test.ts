import { describe, expect, it } from 'vitest';
import { range, sum } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import { timeOf } from '../../testing/programs';
import type { AccessGraphInput } from '../access-graph-input';
import type { Front } from '../front';
import type { ProgramInput } from '../program-input';
import type { Design } from './design';
import { partition as study } from './study';
import { randomAccessGraph, readDot } from './testing/graphs';

const pairs = ({ points }: Front) => points.map(({ metrics }) => [metrics.size, metrics.time]);

/** One process on a processor and an ASIC, worked out by recursion. */
function bruteForce({ graph: { nodes, channels } }: AccessGraphInput, pins: number) {
  const found = range(2 ** nodes.length).flatMap((set) => {
    const isHard = (node: number) => (set >> node) & 1;
    const crossing = channels.filter(({ from, to }) => isHard(from) !== isHard(to));
    const time = (node: number): number =>
      ((isHard(node) ? nodes[node].hardware : nodes[node].software) ?? 0) +
      sum(
        channels.filter(({ from }) => from === node),
        (channel) => channel.accesses * (time(channel.to) + (crossing.includes(channel) ? 2 : 0)),
      );
    const hard = nodes.filter((_, node) => isHard(node));
    const sizesOf = (unit: string) =>
      hard.flatMap(({ units }) => units.filter(([name]) => name === unit).map(([, size]) => size));
    const saved = sum(
      ['u0', 'u1', 'u2'],
      (unit) => sum(sizesOf(unit), Number) - Math.max(0, ...sizesOf(unit)),
    );
    return crossing.some(({ bits }) => bits > pins) ? [] : [[sum(hard, ({ size }) => size) - saved, time(0)]];
  });
  return nonDominated(found, (costs) => costs);
}

describe('partition', () => {
  it('equals brute force under a pin limit', async () => {
    for (const seed of range(12)) {
      const [input, pins] = [randomAccessGraph(seed, 5, 4), 12 + 3 * seed];
      const front = await solved(study, input, { memories: 0, pins });
      expect([front.status, pairs(front)]).toEqual(['optimal', bruteForce(input, pins)]);
    }
  });

  it.each(['migration', 'annealing'])(
    'comes within a tenth of it by %s without merging',
    async (algorithm) => {
      const input = randomAccessGraph(1, 6, 4);
      const fastest = (front: number[][]) => front.findLast(([size]) => size <= 12_000)![1];
      const front = await solved(study, input, {
        memories: 0,
        budget: 12_000,
        baseline: 'unmerged',
        algorithm,
      });
      expect(fastest(pairs(front))).toBeLessThanOrEqual(1.1 * fastest(bruteForce(input, 64)));
    },
  );

  it('counts what processes share, and the pins of buses and ports', async () => {
    const input =
      readDot(`p, q [software=10, hardware=1, size=5]; x [bits=8, words=256]; y [bits=4]; out [kind=port, bits=3]
      p -> x [accfreq=10]; q -> {y out} [accfreq=15]`);
    const problem = problemOf(study, input, { buses: 2, busWidth: 8, memories: 2 });
    const metricsOf = async (parts: Record<string, string>, buses: string[][] = []) => {
      const design: Design = {
        parts: Object.entries(parts).map(([component, names]) => ({ component, objects: names.split(' ') })),
        buses,
      };
      return (await study.load()).evaluate(problem, design).metrics;
    };
    expect(await metricsOf({ processor1: 'p q x y' })).toEqual({ size: 0, time: 20, pins: 0 });
    // p makes 10 accesses of two transfers, and q 15 of one; a transfer takes 2.
    const apart = { asic1: 'p q', memory1: 'x', memory2: 'y' };
    expect(await metricsOf(apart)).toEqual({ size: 10, time: 70, pins: 11 });
    expect(await metricsOf(apart, [[], ['q->y']])).toEqual({ size: 10, time: 41, pins: 15 });
    expect((await metricsOf({ asic1: 'p q', memory1: 'x y' }, [[], ['q->y']]))?.time).toBe(70);
  });

  it('names the limit that cannot be met, and honours a forced place', async () => {
    const input = readDot('p [software=10, hardware=4, size=5, deadline=3]');
    expect((await solved(study, input)).reason).toBe(
      'No partition meets the limits. In the nearest: p takes 4, over its limit of 3.',
    );
    const free = readDot('p [software=10, hardware=4, size=5]');
    expect(pairs(await solved(study, free, {}, { forced: ['on:asic1:p'] }))).toEqual([[5, 4]]);
  });

  it("accounts for all of a C program's cycles", async () => {
    const input = (await exampleInput(study, 'jpeg')) as AccessGraphInput & ProgramInput;
    const objects = input.graph.nodes.map(({ name }) => name);
    const design = { parts: [{ component: 'processor1', objects }], buses: [] };
    const { metrics } = (await study.load()).evaluate(problemOf(study, input), design);
    expect(metrics!.time).toBeCloseTo(timeOf(input.program).totalCycles, 0);
  });

  it.each([
    ['f [software=1]\nf -> x', /g.dot:3.*"x" is not described/],
    ['f [software=1]; x [bits=8]\nx -> f', /g.dot:3.*an edge runs from the accessor/],
    ['f, g [software=1]\nf -> g -> f', /g.dot:3.*f, g call each other/],
    ['f [hardware=1]', /hardware time, but no size/],
    ['f [hardware=1, size=3, units="alu:4"]', /more than its size/],
  ])('refuses %j', (body, message) => {
    expect(() => readDot(body)).toThrow(message);
  });
});
