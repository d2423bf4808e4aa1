import { describe, expect, it } from 'vitest';
import { readLoopGraph } from '../../formats/loop-graph';
import type { LoopGraph } from '../../model/loop-graph';
import { range, sum } from '../../search/collections';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import type { Front } from '../front';
import type { LoopGraphInput } from '../loop-graph-input';
import type { Design, StreamProblem } from './design';
import { explain } from './explain';
import { callsPerSecond } from './rate';
import { instanceOf, lowerBound } from './search/instance';
import { stream as study } from './study';
import { randomLoops } from './testing/graphs';

const within = ({ points }: Front, period: number) =>
  points.findLast(({ metrics }) => metrics.period <= period)!;
const dot = (body: string) => readLoopGraph([{ name: 'g.dot', content: `digraph {\n${body}\n}` }]);

/** Every interval and every grouping, with equation 4 over every path. */
function bruteForce({ loops, arrays }: LoopGraph, period: number, sharing: boolean) {
  const edges = arrays.flatMap((array) => array.edges);
  const paths = (from: number, to: number): number[][] =>
    from === to
      ? [[to]]
      : edges
          .filter((edge) => edge.from === from)
          .flatMap((edge) => paths(edge.to, to).map((rest) => [from, ...rest]));
  const routes = arrays.map((array) => array.edges.flatMap(({ from, to }) => paths(from, to)));
  type Version = LoopGraph['loops'][number]['versions'][number];
  const visit = (taken: Version[], groups: Version[][]): number => {
    if (groups.some((group) => sum(group, ({ cycles }) => cycles) > period)) return Infinity;
    if (taken.length < loops.length)
      return Math.min(
        ...loops[taken.length].versions.flatMap((version) =>
          [
            [...groups, [version]],
            ...(sharing ? groups.map((group, at) => groups.with(at, [...group, version])) : []),
          ].map((next) => visit([...taken, version], next)),
        ),
      );
    const buffers = routes.map((own) =>
      Math.max(...own.map((path) => Math.ceil(sum(path, (loop) => taken[loop].cycles) / period))),
    );
    return (
      sum(
        groups,
        (group) => (Math.max(...group.map(({ cost }) => cost)) + sum(group, ({ cost }) => cost)) / 2,
      ) + sum(arrays.keys(), (array) => buffers[array] * arrays[array].cost)
    );
  };
  return visit([], []);
}

describe('stream', () => {
  it('equals brute force at every period, and its lower bound holds', async () => {
    for (const seed of range(15)) {
      const [input, sharing] = [randomLoops(seed, 1 + (seed % 5), [1, 2, 3]), seed % 7 > 0];
      const front = await solved(study, input, { sharing });
      expect(front.status).toBe('optimal');
      const instance = instanceOf(problemOf(study, input, { sharing }) as StreamProblem);
      for (const period of [100, 130, 160, 219, 300, 460]) {
        const least = bruteForce(input.graph, period, sharing);
        expect(within(front, period).metrics.cost).toBe(least);
        expect(lowerBound(instance, period)).toBeLessThanOrEqual(least + 1e-9);
      }
    }
  });

  it("reaches the same costs by the paper's ILP", async () => {
    for (const seed of range(2)) {
      const [input, sharing] = [randomLoops(seed, 3, [1, 2, 4]), seed > 0];
      const front = await solved(study, input, { method: 'paper', period: 200, sharing, seconds: 60 });
      expect(within(front, 200).metrics.cost).toBe(bruteForce(input.graph, 200, sharing));
    }
  });

  it.each(['best', 'paper'])('gives Figures 3 and 4 by %s', async (method) => {
    const input = await exampleInput(study, 'three-loops');
    const describeAt = async (period: number) => {
      const { accelerators, buffers } = within(await solved(study, input, { method, period }), period)
        .design as Design;
      return [
        accelerators.map((own) => own.map(({ loop, interval }) => `${loop}:${interval}`).join()),
        buffers.map(({ count }) => count),
      ];
    };
    expect(await describeAt(100)).toEqual([
      ['K1:1', 'K2:1', 'K3:1'],
      [2, 2],
    ]);
    expect(await describeAt(200)).toEqual([
      ['K1:2', 'K2:1,K3:1'],
      [2, 1],
    ]);
  });

  it('turns 128 Mbps in 8192-bit packets into 16384 calls a second', async () => {
    expect(callsPerSecond(128, 8192)).toBe(16384);
    expect(problemOf(study, await exampleInput(study, 'three-loops'), { rate: 128 }).knobs.period).toBe(
      12207,
    );
  });

  it('overlaps packets as in Figure 3, and waits where there is one buffer', async () => {
    const problem = problemOf(study, await exampleInput(study, 'three-loops')) as StreamProblem;
    const startsWith = (count: number) =>
      explain(problem, {
        accelerators: ['K1', 'K2', 'K3'].map((loop) => [{ loop, interval: 1 }]),
        buffers: ['tmp1', 'tmp2'].map((array) => ({ array, count })),
      }).detail.starts.map((own) => own.slice(0, 2));
    expect(startsWith(2)).toEqual([
      [0, 100],
      [100, 200],
      [200, 300],
    ]);
    expect(startsWith(1)).toEqual([
      [0, 200],
      [100, 300],
      [200, 400],
    ]);
  });

  it('finds the loop graph of a C system function', async () => {
    const { graph } = (await exampleInput(study, 'receiver')) as LoopGraphInput;
    const name = (loop: number) => graph.loops[loop].name;
    expect(
      graph.arrays.flatMap((array) =>
        array.edges.map(({ from, to }) => `${name(from)} ${array.name} ${name(to)}`),
      ),
    ).toEqual([
      'mix#1 i0 filter#1',
      'mix#2 q0 filter#2',
      'filter#1 i1 demodulate',
      'filter#2 q1 demodulate',
      'demodulate tone soften',
      'soften audio decimate',
    ]);
    expect(graph.loops.map(({ trip }) => trip)).toEqual([262, 262, 257, 257, 256, 256, 128]);
    // Six reads of one array through two ports.
    expect(graph.loops[2].versions[0].interval).toBe(3);
    expect(graph.packetBits).toBe(262 * 16);
  });

  it('names the loop that a period is too short for, and honours a forced interval', async () => {
    const input = await exampleInput(study, 'three-loops');
    const choices = { forced: ['interval:K2:2'] };
    expect((await solved(study, input, {}, choices)).reason).toMatch(/K2 takes 200 cycles.*period of 100/);
    expect((await solved(study, input, { period: 200 }, choices)).points[0].metrics.period).toBe(200);
  });

  it.each([
    ['a [trip=4]', /g.dot:2.*"a" has no cost/],
    ['a [trip=4, cost="1:5,1:6"]', /two costs for interval 1/],
    ['a [trip=0, cost=5]', /trip count of a is 0/],
    ['node [trip=4, cost=5]\na -> b\nb -> a', /g.dot:4.*cycle through a, b/],
    [
      'node [trip=4, cost=5]\na -> b [array=t, cost=1]\na -> c [array=t, cost=2]',
      /g.dot:4.*costs 2 here, but 1 on line 3/,
    ],
  ])('refuses %j', (body, message) => {
    expect(() => dot(body)).toThrow(message);
  });
});
