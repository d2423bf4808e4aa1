import { describe, expect, it } from 'vitest';
import type { KnobValues } from '../../model/design-document';
import { finish, range, sum } from '../../search/collections';
import { stronglyConnectedComponents } from '../../search/graph';
import { seededRandom } from '../../search/random';
import { itWithCorpus } from '../../testing/corpus';
import { corpusGraphFiles, dataflowAt, dataflowOf, expectSameAsGraph } from '../../testing/dataflow';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import { randomDot } from '../../testing/random-graphs';
import type { StudyInput } from '../contract';
import type { DataflowInput } from '../dataflow-input';
import { buildCore, type Circuit, slicesOf } from './circuit';
import { clusterBySize, clusterBySubgraph, subgraphDistance } from './clustering';
import { graphOf } from './combine';
import { commonSubgraphs, type OperationGraph, type Subgraph } from './common-subgraphs';
import { CoreBuilder } from './cores';
import type { Design, LawProblem } from './design';
import { circuitsOf, evaluate } from './evaluate';
import { lawsOf } from './laws';
import { multiplexerSlices } from './modules';
import { Pipeline } from './pipeline';
import { searchSelectionTree } from './selection';
import { rateLaws } from './study';

const PAPER = { isConnected: true, threshold: 2, depth: 30, sharesTheRest: false };
const lawsIn = async (text: string) => lawsOf(await dataflowOf({ 'f.txt': text }));
const problemFor = (input: StudyInput) => problemOf(rateLaws, input) as unknown as LawProblem;
const randomInput = (seed: number, count: number, size: number) =>
  dataflowOf(
    Object.fromEntries(
      range(count).map((at) => [
        `g${at}.dot`,
        randomDot(10 * seed + at, size + at, { operations: 'add sub mul div' }),
      ]),
    ),
  );

async function expectFrontToCompute(input: StudyInput, knobs: KnobValues = {}) {
  const { points } = await solved(rateLaws, input, knobs);
  expect(points.length).toBeGreaterThan(0);
  const circuits = new Set(
    points.flatMap(({ design }) => circuitsOf(problemFor(input), design as Design) as Circuit[]),
  );
  for (const { laws, netlist } of circuits)
    for (const { name, graph } of laws) expectSameAsGraph(netlist, name, graph);
  return points;
}

describe('every core gives the outputs of its laws', () => {
  it.each(['two-inhibitions', 'circadian-clock'])('on %s', async (id) => {
    await expectFrontToCompute(await exampleInput(rateLaws, id));
  });

  it('on random graphs, by each variant of the method', async () => {
    for (const seed of range(8))
      await expectFrontToCompute(await randomInput(seed, 3, 4), {
        method: seed < 2 ? 'best' : 'paper',
        threshold: seed % 3,
        subgraphs: seed % 2 ? 'connected' : 'unconnected',
        clustering: seed % 4 < 2 ? 'subgraph' : 'k-means',
      });
  });

  itWithCorpus('on the public graphs', async () => {
    for (const path of corpusGraphFiles('sbml', 'express'))
      await expectFrontToCompute(await dataflowAt(path), { method: 'paper' });
    const filter = await solved(rateLaws, await dataflowAt(corpusGraphFiles('simulink')[0]));
    expect([filter.status, filter.reason]).toEqual(['infeasible', expect.stringMatching(/has no delays/)]);
  });
});

it('takes laws that differ only in names as one, and gives each its pitch', async () => {
  const laws = await lawsIn('a = V*S/(K+S)\nb = P*V2/(P+K2)\nc = V*S/(K+P)\nd = k1*S + k2 + k3 + k4 + k5');
  expect(laws.map(({ name, count, pitch }) => [name, count, pitch])).toEqual([
    ['a', 2, 1],
    ['c', 1, 2],
    ['d', 1, 3],
  ]);
});

it('prices a pipeline by Table 1, and names what is wrong with an edited one', async () => {
  const problem = problemFor(await dataflowOf({ 'f.txt': 'f = k*A*B' }));
  const steps = (second: number, unit = 'mul 1', port = 'X'): Design => {
    const rows: [string, string, number][] = [
      ['k', 'k1', 0],
      ['A', 'X', 0],
      ['B', port, 1],
      ['mul', 'mul 1', 0],
      ['mul#2', unit, second],
      ['f', 'v 1', second + 5],
    ];
    return { cores: [[{ law: 'f', steps: rows.map(([node, unit, cycle]) => ({ node, unit, cycle })) }]] };
  };
  // One multiplier with two 2-input multiplexers, and B waits four cycles in a shift register.
  expect(evaluate(problem, steps(5))).toEqual({
    metrics: { throughput: 0.5, slices: 230 + 2 * 19 + 16, latency: 10, cores: 1 },
  });
  expect(evaluate(problem, steps(6))).toEqual({ violations: [expect.stringMatching(/collides on mul 1/)] });
  expect(evaluate(problem, steps(3))).toEqual({ violations: ['mul#2 of f starts before mul is ready.'] });
  expect(evaluate(problem, steps(5, 'add 1', 'k2'))).toHaveProperty('violations.length', 2);
  expect([1, 5, 8, 9, 15, 16].map(multiplexerSlices)).toEqual([0, 55, 180, 199, 360, 379]);
});

it('anneals on the same slices that the circuit has', async () => {
  const laws = lawsOf((await exampleInput(rateLaws, 'enzyme-kinetics')) as DataflowInput);
  const { layout } = new CoreBuilder(PAPER).build(laws);
  const [pipeline, random] = [new Pipeline(layout), seededRandom(1)];
  for (let move = 0; move < 60; move++) {
    if (pipeline.propose(random) !== null) pipeline.accept();
    const circuit = buildCore(layout.laws, pipeline.core()) as Circuit;
    expect(slicesOf(circuit) + 3 * circuit.latency).toBe(pipeline.cost);
  }
});

describe('the selection tree', () => {
  function isLegal(first: OperationGraph, second: OperationGraph, pairs: Subgraph) {
    if ([0, 1].some((side) => new Set(pairs.map((pair) => pair[side])).size < pairs.length)) return false;
    const placeOf = (j: number) => pairs.find((pair) => pair[1] === j)?.[0] ?? first.kinds.length + j;
    const children = [...first.children.map((own) => [...own]), ...second.kinds.map((): number[] => [])];
    second.children.forEach((own, j) => children[placeOf(j)].push(...own.map(placeOf)));
    return stronglyConnectedComponents(children).every(({ length }) => length === 1);
  }

  it('finds the best legal choice within its depth, as brute force does', async () => {
    for (const seed of range(12)) {
      const [first, second] = lawsOf(await randomInput(seed, 2, 9)).map(graphOf);
      const candidates = commonSubgraphs(first, second, seed % 2 === 0, 0);
      const choices = range(2 ** 8).map((mask) =>
        candidates
          .slice(0, 8)
          .filter((_, at) => (mask >> at) & 1)
          .flat(),
      );
      const chosen = searchSelectionTree(first, second, candidates, 8).flat();
      expect(isLegal(first, second, chosen)).toBe(true);
      expect(chosen).toHaveLength(
        Math.max(...choices.filter((pairs) => isLegal(first, second, pairs)).map(({ length }) => length)),
      );
    }
  });

  it('refuses two subgraphs that would depend on each other (Figure 10)', async () => {
    const [first, second] = (await lawsIn('f = ((a*b*c)/d)/e\ng = (a/b/c)*d*e')).map(graphOf);
    const candidates = commonSubgraphs(first, second, true, 1);
    expect([candidates.length, searchSelectionTree(first, second, candidates, 30).length]).toEqual([2, 1]);
  });

  it('finds a subgraph in pieces only when asked to', async () => {
    const [wide, narrow] = (await lawsIn('f = (a*b) + (c/d)*e\ng = (a/b)*c + d')).map(graphOf);
    expect(
      [true, false].map((isConnected) => commonSubgraphs(wide, narrow, isConnected, 0)[0].length),
    ).toEqual([2, 3]);
  });
});

it('clusters by size, and by equation 6', async () => {
  const laws = await lawsIn('f = a*b*c*d\ng = a/b/c/d\nh = a*b*c*d*e*i*j*l*m*o');
  const names = (partition: (typeof laws)[]) =>
    partition.map((cluster) => cluster.map(({ name }) => name).join(''));
  expect(subgraphDistance(laws[0], laws[2], PAPER)).toBeCloseTo(1 - (3 / 3 + 3 / 9) / 2);
  expect(names(clusterBySize(laws, 2))).toEqual(['fg', 'h']);
  expect(finish(clusterBySubgraph(laws, PAPER)).map(names)).toEqual([['fh', 'g'], ['fgh']]);
});

it('runs from uncombined to all combined, and honours choices', async () => {
  const input = await exampleInput(rateLaws, 'circadian-clock');
  const coresOf = async (knobs: KnobValues, forced: string[] = []) =>
    (await solved(rateLaws, input, knobs, { forced })).points.map(({ design }) =>
      (design as Design).cores.map(({ length }) => length),
    );
  expect(sum(lawsOf(input as DataflowInput), ({ count }) => count)).toBe(24);
  expect(await coresOf({ baseline: 'uncombined' })).toEqual([[1, 1, 1, 1, 1, 1]]);
  expect(await coresOf({ baseline: 'combined' })).toEqual([[6]]);
  expect(await coresOf({ baseline: 'combined' }, ['alone:transport'])).toEqual([[5, 1]]);
});
