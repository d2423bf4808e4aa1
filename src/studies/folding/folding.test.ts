import { describe, expect, it } from 'vitest';
import { parseDot } from '../../formats/dot';
import { multiplexerSizes } from '../../hardware/netlist/netlist';
import type { KnobValues } from '../../model/design-document';
import { corpusPath, itWithCorpus } from '../../testing/corpus';
import { corpusGraphFiles, dataflowAt, dataflowOf, expectSameAsGraph } from '../../testing/dataflow';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import { randomDot } from '../../testing/random-graphs';
import type { StudyInput } from '../contract';
import type { Design, FoldingProblem } from './design';
import { engine } from './engine';
import { circuitOf } from './explain';
import { modelOf } from './model';
import { folding } from './study';

const problemFor = (input: StudyInput, knobs: KnobValues = {}) =>
  problemOf(folding, input, knobs) as unknown as FoldingProblem;

async function expectFrontToCompute(input: StudyInput, knobs: KnobValues = {}, most = 8) {
  const problem = problemFor(input, knobs);
  const { original } = modelOf(problem);
  const { points } = await solved(folding, input, knobs);
  expect(points.length).toBeGreaterThan(0);
  for (const { design } of points.filter(
    (_, at) => (points.length - 1 - at) % Math.ceil(points.length / most) === 0,
  ))
    expectSameAsGraph(circuitOf(problem, design as Design).netlist, original.name, original);
  return points;
}

describe('a folded circuit gives the outputs of its graph', () => {
  it.each(['iir-biquad', 'triple-pid', 'park-clarke'])('on %s', async (id) => {
    await expectFrontToCompute(await exampleInput(folding, id));
  });

  it('on random graphs with feedback', async () => {
    for (let seed = 1; seed <= 12; seed++)
      await expectFrontToCompute(
        await dataflowOf({ 'g.dot': randomDot(seed, 6 + (seed % 8), { delays: true }) }),
      );
  });

  it('where an operation on zero is not zero, and a constant is delayed', async () => {
    const text = 'f(x) = cos(x + 1) + f[n-1]/2\ngraph g\ny = f(f(delay(f(x)))) + delay(3, 2)';
    await expectFrontToCompute(await dataflowOf({ 'f.txt': text }));
  });

  itWithCorpus('on the public graphs', async () => {
    for (const path of corpusGraphFiles('express', 'sbml', 'simulink'))
      await expectFrontToCompute(
        await dataflowAt(path),
        { method: path.endsWith('.slx') ? 'best' : 'paper' },
        1,
      );
    const large = await solved(folding, await dataflowAt(corpusPath('express/dag_500.dot')), {
      method: 'paper',
      cores: '{mul}',
    });
    expect(large.points.map(({ metrics }) => metrics.multipliers)).toEqual([1]);
  });
});

describe("the paper's method", () => {
  it('folds the FIR filter on cores of its Table I, of which subcircuits beat single operations', async () => {
    const input = await exampleInput(folding, 'fir16');
    const fold = async (cores: string) =>
      (await expectFrontToCompute(input, { method: 'paper', cores }))[0].metrics;
    const [whole, single, halves] = [
      await fold('14{prod,add,delay}'),
      await fold('15{prod}'),
      await fold('2{3delay,3prod,3add}'),
    ];
    const [original] = (await solved(folding, input, { baseline: 'original' })).points;
    expect(
      [whole, single, halves].map(({ foldingFactor, multipliers }) => [foldingFactor, multipliers]),
    ).toEqual([
      [14, 3],
      [15, 2],
      [2, 13],
    ]);
    expect(whole.logic).toBeLessThan(original.metrics.logic);
    expect(single.logic).toBeGreaterThan(original.metrics.logic);
  });

  it('takes calls as cores, and interleaves their state on N registers with no multiplexer', async () => {
    const input = await exampleInput(folding, 'triple-pid');
    const design = (await solved(folding, input, { method: 'paper' })).points.find(
      ({ metrics }) => metrics.foldingFactor === 3,
    )!.design as Design;
    const { netlist } = circuitOf(problemFor(input), design);
    expect(design.cores.map((instances) => instances.map(({ nodes }) => nodes.length))).toEqual([[8, 8, 8]]);
    // Two signals and three gains come in; the integral and the last error stay inside.
    expect(multiplexerSizes(netlist)).toEqual([3, 3, 3, 3, 3]);
    expect(
      netlist.units.flatMap(({ ports }) => ports.flat()).filter(({ delay }) => delay === 3),
    ).toHaveLength(2);
  });

  it.each([
    ['{prod', /not a list of cores/],
    ['2{sin}', /has no sin/],
    ['9{prod}', /only 4 instances/],
  ])('says what is wrong with the cores %s', async (cores, reason) => {
    const front = await solved(folding, await exampleInput(folding, 'iir-biquad'), {
      method: 'paper',
      cores,
    });
    expect([front.status, front.reason]).toEqual(['infeasible', expect.stringMatching(reason)]);
  });
});

it('finds the three controllers without being told of them', async () => {
  const lines = [1, 2, 3].flatMap((k) => [
    `e${k} = r${k} - y${k}`,
    `i${k} = i${k}[n-1] + ki${k}*e${k}`,
    `u${k} = kp${k}*e${k} + i${k} + kd${k}*(e${k} - e${k}[n-1])`,
  ]);
  const points = await expectFrontToCompute(await dataflowOf({ 'f.txt': lines.join('\n') }), {}, 1);
  const sizes = points.map(({ design }) =>
    (design as Design).cores.map((instances) => [instances.length, instances[0].nodes.length >= 8]),
  );
  expect(sizes).toContainEqual([[3, true]]);
});

it('checks a design by hand against the folding equation, isomorphism and overlap', async () => {
  const problem = problemFor(await dataflowOf({ 'f.txt': 'y = (a*x + b)*c + y[n-1]' }));
  const core = (...instances: [number, ...string[]][]) =>
    instances.map(([step, ...nodes]) => ({ step, nodes }));
  const check = (foldingFactor: number, ...cores: Design['cores']) =>
    engine.evaluate(problem, { foldingFactor, cores });
  // A multiplier, an adder, three two-way multiplexers, two registers and a counter.
  expect(check(2, core([0, 'mul', 'add'], [1, 'mul#2', 'add#2']))).toEqual({
    metrics: {
      foldingFactor: 2,
      multipliers: 1,
      logic: 11 + 16 + 3 * 16 + 2 * 16 + 1,
      period: 2 * (1 + 0.7 + 10 + 2.5),
    },
  });
  expect(check(2, core([1, 'mul'], [0, 'mul#2']))).toEqual({
    violations: ['The folding equation gives -2 registers from add to mul#2.'],
  });
  expect(check(2, core([0, 'mul'], [2, 'mul#2']))).toEqual({
    violations: ['Two instances need core A in the same cycle.'],
  });
  expect(check(2, core([0, 'mul', 'add#2'], [1, 'mul#2', 'add']))).toEqual({
    violations: ['The instances of core A are not isomorphic.'],
  });
  expect(check(2, core([0, 'mul'], [1, 'mul']))).toEqual({ violations: ['mul is in two instances.'] });
});

it('honours choices, and exports the folded graph with its multiplexers, registers and counter', async () => {
  const input = await exampleInput(folding, 'iir-biquad');
  const { points } = await solved(
    folding,
    input,
    {},
    { forced: ['fold:mul'], forbidden: ['fold:add', 'fold:delay'] },
  );
  expect(points.map(({ metrics }) => metrics.multipliers)).toEqual([2, 1]);
  const { nodes, edges } = parseDot(
    'folded.dot',
    engine.exportDesign!(problemFor(input), points[1].design as Design, 'dot'),
  );
  const labels = nodes.map(({ attributes }) => attributes.get('label'));
  expect(
    ['mul', 'mux', 'counter mod 4'].map((label) => labels.filter((own) => own === label).length),
  ).toEqual([1, 2, 1]);
  expect(edges.some(({ attributes }) => Number(attributes.get('delay')) > 4)).toBe(true);
});
