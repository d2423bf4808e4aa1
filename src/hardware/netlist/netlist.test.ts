import { expect, it } from 'vitest';
import { dataflowOf, expectSameAsGraph } from '../../testing/dataflow';
import { exampleSources, services } from '../../testing/problems';
import { accelerators } from '../../studies/accelerators/study';
import { dataflowInput } from '../../studies/dataflow-input';
import { pureGraph } from '../dataflow/pure-graph';
import { multiplexerSizes, NetlistBuilder } from './netlist';

/** a·b·c on one multiplier that takes a cycle, with c read `wait` cycles late. */
async function twoProducts(wait: number) {
  const [graph] = (await dataflowOf({ 'f.txt': 'y = a*b*c' })).graphs;
  const node = (name: string) => graph.nodes.find(({ id }) => id === name)!;
  const builder = new NetlistBuilder();
  builder.mode('y', 2);
  const [a, b, c] = ['a', 'b', 'c'].map((name) => {
    const unit = builder.unit(name, { role: 'input', label: name });
    builder.step(unit, 0, node(name));
    return { unit, delay: 0 };
  });
  const unit = builder.unit('multiplier', { role: 'operator', label: 'mul', latency: 1 });
  builder.step(unit, 0, node('mul'), [a, b]);
  builder.step(unit, 1, node('mul#2'), [
    { unit, delay: 0 },
    { ...c, delay: wait },
  ]);
  builder.step(builder.unit('y', { role: 'output', label: 'y' }), 2, graph.nodes.at(-1)!, [
    { unit, delay: 0 },
  ]);
  return { netlist: builder.netlist, graph };
}

it('simulates multiplexers, latencies and shift registers, and notices one register too many', async () => {
  const [right, wrong] = [await twoProducts(1), await twoProducts(3)];
  expect(multiplexerSizes(right.netlist)).toEqual([2, 2]);
  expectSameAsGraph(right.netlist, 'y', right.graph);
  expect(() => expectSameAsGraph(wrong.netlist, 'y', wrong.graph)).toThrow(/y#2 of y|y of y/);
});

it('takes the blocks of a program with their counts, and can leave their memory to a host', async () => {
  const { graphs, program } = await dataflowInput.read(await exampleSources(accelerators, '3mm'), services);
  const [hottest] = graphs;
  const counted = program!.lines.find(
    ({ line }) => line === hottest.nodes.find(({ opcode }) => opcode === 'fmul')!.line,
  )!;
  expect([hottest.origin, hottest.weight]).toEqual(['program', counted.count]);
  const count = (opcode: string) => pureGraph(hottest).nodes.filter((node) => node.opcode === opcode).length;
  expect([count('load'), count('store'), count('fmul'), count('output')]).toEqual([0, 0, 1, 1]);
});
