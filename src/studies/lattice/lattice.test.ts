import { describe, expect, it } from 'vitest';
import type { KnobValues } from '../../model/design-document';
import { finish, range } from '../../search/collections';
import { itWithCorpus } from '../../testing/corpus';
import { corpusGraphFiles, dataflowAt, dataflowOf, expectSameAsGraph } from '../../testing/dataflow';
import { exampleInput, exampleSources, problemOf, services, solved } from '../../testing/problems';
import { randomDot } from '../../testing/random-graphs';
import type { StudyInput } from '../contract';
import { accelerators } from '../accelerators/study';
import { configuredArray } from './circuit';
import { type ArrayDesign, type Design, isRefusal, type LatticeProblem, type MergedDesign } from './design';
import { domainOf } from './domain';
import { evaluate, kernelNamed, mergedNetlist } from './evaluate';
import { dedicatedNetlist } from './explain';
import { fusePaths } from './fusion';
import { Router } from './router';
import { fusedShape } from './shapes';
import { lattice } from './study';

const problemFor = (input: StudyInput, knobs: KnobValues = {}) =>
  problemOf(lattice, input, knobs) as unknown as LatticeProblem;
const randomInput = (seed: number) =>
  dataflowOf(
    Object.fromEntries(
      range(3).map((at) => [
        `g${at}.dot`,
        randomDot(10 * seed + at, 5 + 3 * at, { delays: seed % 2 === 0, operations: 'add add sub mul' }),
      ]),
    ),
  );
const designsOf = async (input: StudyInput, knobs: KnobValues = {}) =>
  (await solved(lattice, input, knobs)).points.map(({ design }) => design as Design);

async function expectFrontToCompute(input: StudyInput, knobs: KnobValues = {}) {
  const domain = domainOf(problemFor(input, knobs));
  const designs = (await designsOf(input, knobs)) as ArrayDesign[];
  const outcomes = new Set(
    designs.flatMap(({ mappings, trials, guests }) => [
      ...mappings,
      ...trials.map(({ outcome }) => outcome),
      ...guests,
    ]),
  );
  expect(outcomes.size).toBeGreaterThan(0);
  for (const outcome of outcomes) {
    const kernel = kernelNamed(domain, outcome.graph)!;
    if (!isRefusal(outcome))
      expectSameAsGraph(configuredArray(kernel, outcome), kernel.name, kernel.original, 1, 1e-5);
  }
}

describe('a mapped graph gives its outputs through the switches of the array', () => {
  it.each(['signal-kernels', 'sad-butterfly'])('on %s', async (id) =>
    expectFrontToCompute(await exampleInput(lattice, id)),
  );

  it('on the blocks of a program', async () =>
    expectFrontToCompute(await lattice.input.read(await exampleSources(accelerators, 'jpeg'), services), {
      method: 'paper',
    }));

  it('on random graphs with delays, and so do the baselines', async () => {
    for (const seed of range(6)) {
      const input = await randomInput(seed);
      await expectFrontToCompute(input, { method: seed < 2 ? 'best' : 'paper', addSubtract: seed % 3 > 0 });
      const domain = domainOf(problemFor(input));
      const [{ bindings }] = (await designsOf(input, { baseline: 'merged' })) as MergedDesign[];
      for (const netlist of [mergedNetlist(domain, bindings), dedicatedNetlist(domain)])
        for (const { name, original } of domain.kernels) expectSameAsGraph(netlist, name, original);
    }
  });

  itWithCorpus('on the public graphs', async () => {
    for (const path of corpusGraphFiles('express', 'sbml', 'simulink'))
      await expectFrontToCompute(await dataflowAt(path), { method: 'paper', oversize: 0 });
  });
});

describe('path fusion', () => {
  const areaOf = (kind: string) => ({ M: 3, S: 2, A: 1 })[kind] ?? 0;
  const paths = ['SAA', 'MSA', 'MSS', 'MAA', 'MAS'];

  it("gives the superpaths of the paper's Figure 3", () => {
    const superpath = fusePaths(
      paths.map((path) => [...path]),
      areaOf,
    ).join('');
    expect(superpath).toBe('MSASA');
    for (const path of paths) expect(superpath).toMatch(new RegExp([...path].join('.*')));
    expect(
      fusePaths(
        paths.map((path) => [...path.replaceAll('S', 'A')]),
        areaOf,
      ).join(''),
    ).toBe('MAAA');
  });

  it('gives them from the graphs of Figure 1 too', async () => {
    const input = await exampleInput(lattice, 'sad-butterfly');
    const rowsOf = async (addSubtract: boolean) =>
      ((await designsOf(input, { method: 'paper', addSubtract, rebalance: false }))[0] as ArrayDesign).array
        .rows;
    expect(await rowsOf(true)).toEqual(['mul', 'add', 'add', 'add']);
    expect(await rowsOf(false)).toHaveLength(5);
  });

  it('needs three rows for a sum of eight once it is a tree', async () => {
    const input = await dataflowOf({ 'f.txt': 'y = a+b+c+d+e+f+g+h' });
    const shapes = [true, false]
      .map((rebalance) => domainOf(problemFor(input, { rebalance })))
      .map((domain) => fusedShape(domain, domain.kernels));
    expect(shapes.map(({ rows, columns }) => [rows.length, columns])).toEqual([
      [3, 4],
      [7, 1],
    ]);
  });
});

it('negotiates a detour where two nets want one wire, and fails where there is none', () => {
  // In an array of 2 × 3 cells, both nets would run through the middle of the middle channel.
  const at = (x: number, y: number) => 7 * y + x;
  const crossing = [
    { source: at(1, 2), sinks: [at(5, 2)] },
    { source: at(3, 2), sinks: [at(3, 4)] },
  ];
  const router = new Router(crossing, 7, 5, 1);
  expect(finish(router.negotiate(1))).toBe(true);
  expect(new Set(router.routes.flat(2)).size).toBe(router.routes.flat(2).length);
  expect(router.routes[0][0].length).toBeGreaterThan(3);
  expect(
    finish(new Router([...crossing, { source: at(1, 0), sinks: [at(5, 2)] }], 7, 5, 1).negotiate(1)),
  ).toBe(false);
});

it('says why a new graph does not map, and widens the array for one that must', async () => {
  const text = ['y = a*b + c*d', 'new_root = sqrt(a) + b', 'new_deep = (a + b)*c', 'other = a*b + c'].join(
    '\n',
  );
  const input = await dataflowOf({
    'f.txt': `type i32\n${text}`,
    'new-wide.txt': 'type i32\ngraph wide\nu = a*b\nv = c*d\nw = e*f',
  });
  const [{ guests }] = (await designsOf(input, {
    method: 'paper',
    oversize: 0,
    newGraphs: 'other',
  })) as ArrayDesign[];
  expect(guests.map((guest) => (isRefusal(guest) ? guest.obstacle : 'maps'))).toEqual([
    'it needs an operator sqrt, and the array has none',
    'its path add → mul is not in the superpath',
    'maps',
    'mul#3 finds no free mul in 2 columns; 3 would do',
  ]);
  const [{ design }] = (await solved(lattice, input, { method: 'paper' }, { forced: ['shapes:wide'] }))
    .points;
  expect((design as ArrayDesign).array.columns).toBe(3);
});

it('counts generality by leaving each graph out, with and without a spare column', async () => {
  const input = await dataflowOf({ 'f.txt': 'type i32\np = a*b + c\nq = a*b + c*d' });
  const generalities = async (knobs: KnobValues) =>
    (await solved(lattice, input, knobs)).points.map(({ metrics }) => metrics.generality);
  expect(await generalities({ method: 'paper', oversize: 1 })).toEqual([50, 100]);
  expect(await generalities({ baseline: 'dedicated' })).toEqual([0]);
  // Each of the two sums has an operand that the other's datapath has no wire for.
  expect(await generalities({ baseline: 'merged' })).toEqual([0]);
});

it('finds the faults of an edited design', async () => {
  const input = await exampleInput(lattice, 'sad-butterfly');
  const [design] = (await designsOf(input, { method: 'paper' })) as ArrayDesign[];
  const faultAfter = (edit: (copy: ArrayDesign) => unknown) => {
    const copy = structuredClone(design);
    edit(copy);
    return (evaluate(problemFor(input), copy) as { violations: string[] }).violations.join();
  };
  expect(faultAfter(({ array }) => array.tracks--)).toMatch(/leaves the channels/);
  expect(faultAfter(({ array }) => array.rows.reverse())).toMatch(/needs a cell in a row of mul/);
  expect(faultAfter(({ mappings }) => mappings[1].wires.forEach((wire) => (wire.track = 0)))).toMatch(
    /meets another on track 0/,
  );
  expect(faultAfter(({ mappings }) => (mappings[1].wires[0].path += ' 1,6'))).toMatch(/is broken/);
  expect(faultAfter(({ mappings }) => mappings.pop())).toMatch(/butterfly is missing/);
  expect(faultAfter(({ trials, mappings }) => (trials[1].outcome = mappings[1]))).toMatch(
    /of butterfly needs a cell/,
  );
});
