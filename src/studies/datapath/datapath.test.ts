import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../search/collections';
import { corpusFiles, corpusPath, itWithCorpus } from '../../testing/corpus';
import { dataflowAt, dataflowOf, expectSameAsGraph } from '../../testing/dataflow';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import type { DataflowInput } from '../dataflow-input';
import type { DatapathProblem, Design } from './design';
import { spill } from './extraction';
import { netlistOf } from './netlist';
import { datapath as study } from './study';

const fastest = async (input: DataflowInput, knobs = {}) =>
  (await solved(study, input, knobs)).points.at(-1)!;

async function expectWorking(input: DataflowInput, knobs = {}) {
  const { points } = await solved(study, input, knobs);
  for (const { design } of [points[0], points.at(-1)!]) {
    const netlist = netlistOf(problemOf(study, input, knobs) as DatapathProblem, design as Design);
    for (const graph of input.graphs) expectSameAsGraph(netlist, graph.name, graph);
    const count = (label: string) => netlist.units.filter((unit) => unit.label === label).length;
    const { alus, multipliers, readPorts, writePorts } = design as Design;
    expect(['ALU', 'multiplier', 'Source bus', 'Destination bus'].map(count)).toEqual([
      alus,
      multipliers,
      readPorts,
      writePorts,
    ]);
  }
}

it('Figure 4: usage 1, 1, 0, 3, 1, 3 on two adders spills one cycle', () => {
  expect([3, 2, 1].map((adders) => spill([1, 1, 0, 3, 1, 3], adders))).toEqual([0, 1, 4]);
});

it('finds the shortest schedule that brute force finds', async () => {
  const nodes = fc.array(fc.tuple(fc.boolean(), fc.nat(), fc.nat()), { minLength: 3, maxLength: 7 });
  const count = fc.integer({ min: 1, max: 2 });
  await fc.assert(
    fc.asyncProperty(nodes, count, count, async (all, alus, multipliers) => {
      const after = all.map(([, a, b], at) => [a % 7, b % 7].filter((other) => other < at));
      const cycles = all.map(([isProduct]) => (isProduct ? 3 : 1));
      const fits = (starts: number[], deadline: number): boolean => {
        const at = starts.length;
        if (at === all.length) return true;
        const isFree = (cycle: number) =>
          starts.filter(
            (start, other) => all[other][0] === all[at][0] && start <= cycle && cycle < start + cycles[other],
          ).length < (all[at][0] ? multipliers : alus);
        return range(Math.max(0, deadline - cycles[at] + 1)).some(
          (start) =>
            after[at].every((other) => starts[other] + cycles[other] <= start) &&
            range(cycles[at]).every((offset) => isFree(start + offset)) &&
            fits([...starts, start], deadline),
        );
      };
      const lines = all.map(
        ([isProduct], at) =>
          `n${at} [label=${isProduct ? 'MUL' : 'add'}]; ${after[at].map((other) => `n${other} -> n${at};`).join(' ')}`,
      );
      const { metrics } = await fastest(await dataflowOf({ 'g.dot': `digraph { ${lines.join('\n')} }` }), {
        alus,
        multipliers,
        multiplierCycles: 3,
      });
      expect([fits([], metrics.cycles), fits([], metrics.cycles - 1)]).toEqual([true, false]);
    }),
    { numRuns: 25 },
  );
});

itWithCorpus('reaches every ExPRESS optimum', async () => {
  const rows = readFileSync(corpusPath('express/optimal-latency.csv'), 'utf8').trim().split('\n').slice(1);
  expect(rows).toHaveLength(12);
  for (const [name, ...figures] of rows.map((row) => row.split(','))) {
    const [multipliers, alus, cycles] = figures.map(Number);
    const { metrics } = await fastest(await dataflowAt(corpusPath(`express/${name}.dot`)), {
      multipliers,
      alus,
    });
    expect(metrics.cycles, name).toBe(cycles);
  }
});

itWithCorpus('every public graph and model gets a netlist that computes it', async () => {
  for (const path of ['express', 'sbml', 'simulink']
    .flatMap(corpusFiles)
    .filter((each) => /\.(dot|xml|slx|mdl)$/.test(each)))
    await expectWorking(await dataflowAt(path), { method: 'paper' });
});

it.each([false, true])(
  'the netlist computes filters with state and the blocks of a program (pipelined: %s)',
  async (pipelined) => {
    const filters = 'w = x - a*w[n-1] + b*w[n-3] + x[n-2]\ny = 3*w + w[n-2]\n\nz = sqrt(p*p + q*q) / 2';
    await expectWorking(await dataflowOf({ 'f.formulas': filters }), { pipelined });
    await expectWorking((await exampleInput(study, 'fft')) as DataflowInput, { pipelined, method: 'paper' });
  },
);

it('names a bound that is too low, and a schedule that overbooks a unit', async () => {
  const input = (await exampleInput(study, 'euler-step')) as DataflowInput;
  expect(await solved(study, input, { multipliers: 0 })).toMatchObject({
    status: 'infeasible',
    reason: expect.stringMatching(/1 multiplier/),
  });
  const { design } = await fastest(input);
  expect(
    (await study.load()).evaluate(problemOf(study, input), { ...(design as Design), multipliers: 1 }),
  ).toEqual({
    violations: [expect.stringMatching(/Cycle \d+ of euler-step needs \d multipliers/)],
  });
});
