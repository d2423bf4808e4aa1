import { describe, expect, it } from 'vitest';
import type { DataflowGraph, DataflowOpcode } from '../../model/dataflow';
import { DEFAULT_TECHNOLOGY } from '../../model/technology';
import { finish, range, sum } from '../../search/collections';
import { type Random, seededRandom } from '../../search/random';
import { computesItsGraph, hasCombinationalLoop } from '../../testing/datapaths';
import { bindOperators } from '../accelerator/synthesis';
import { GraphBuilder } from '../dataflow/graph-builder';
import { listSchedule } from '../list-scheduler';
import { moduloSchedule } from '../modulo-scheduler';
import { OperatorLibrary } from '../operators';
import { BestPairSearch } from './best-pairs';
import { bindGraph } from './bind';
import { configurationWord, feedsTakenBy, multiplexersOf } from './configuration';
import type { Datapath } from './datapath';
import { DatapathMerger } from './merge';
import { schematicOf, summariseSchematic } from './schematic';

const library = new OperatorLibrary(DEFAULT_TECHNOLOGY, 500);
const OPCODES: Record<string, DataflowOpcode[]> = {
  i32: ['add', 'add', 'sub', 'xor', 'shl', 'lshr', 'mul', 'smax', 'udiv'],
  f32: ['fadd', 'fsub', 'fmul', 'fdiv'],
};

function randomGraph(random: Random): DataflowGraph {
  const builder = new GraphBuilder();
  const pick = <T>(items: T[]) => items[items.length - 1 - random.below(Math.min(5, items.length))];
  for (const [type, opcodes] of Object.entries(OPCODES)) {
    const carried = builder.add({ opcode: 'input', type });
    const values = [
      carried,
      builder.constant(3 + random.below(2), type),
      builder.add({ opcode: 'load', type }),
    ];
    values.push(builder.add({ opcode: 'input', type }));
    for (let left = 1 + random.below(9); left > 0; left--) {
      const opcode = opcodes[random.below(opcodes.length)];
      values.push(builder.add({ opcode, type }, [pick(values), pick(values)]));
      if (left === 1 || random.below(4) === 0) builder.output(values.at(-1)!);
    }
    builder.carry(carried, values.at(-1)!);
  }
  return builder.finish();
}

function datapathOf(graph: DataflowGraph, leastInterval?: number): Datapath {
  const operators = bindOperators(graph, library);
  const timings = operators.map(
    (operator, node) =>
      operator ?? { cycles: Number(graph.nodes[node].opcode === 'load'), delayPs: 0, occupancy: 1 },
  );
  const problem = { graph, timings, periodPs: library.periodPs, limits: new Map() };
  const pipeline = leastInterval === undefined ? null : moduloSchedule(problem, leastInterval);
  const schedule = pipeline ?? listSchedule(problem);
  const interval = pipeline?.initiationInterval ?? schedule.length;
  return bindGraph({ graph, operators, schedule, interval, registersUm2: 1e6 }, library);
}

function randomDatapaths(seed: number, count: number): Datapath[] {
  const random = seededRandom(seed);
  return range(count).map(() =>
    datapathOf(randomGraph(random), random.below(2) ? 1 + random.below(3) : undefined),
  );
}

function chain(...opcodes: DataflowOpcode[]): Datapath {
  const builder = new GraphBuilder();
  const type = opcodes[0][0] === 'f' ? 'f32' : 'i32';
  const input = () => builder.add({ opcode: 'input', type });
  builder.output(opcodes.reduce((value, opcode) => builder.add({ opcode, type }, [value, input()]), input()));
  return datapathOf(builder.finish());
}

const merger = new DatapathMerger(library);
const mergeAll = (datapaths: Datapath[]) => datapaths.reduce((a, b) => merger.merge(a, b).datapath);
const areaUm2 = ({ units }: Datapath) => sum(units, (unit) => merger.prices.unitUm2(unit));
const countOf = ({ units }: Datapath, label: string) => units.filter((unit) => unit.label === label).length;

describe('random graphs, merged', () => {
  const cases = range(60).map((seed) => {
    const parts = randomDatapaths(seed, 5);
    return { seed, parts, merged: mergeAll([mergeAll(parts.slice(0, 2)), mergeAll(parts.slice(2))]) };
  });

  it('compute what each graph computes, with no combinational loop', () => {
    for (const { seed, merged } of cases) {
      expect(merged.routes.map((route) => computesItsGraph(merged, route, seed))).toEqual(
        Array(5).fill(true),
      );
      expect(hasCombinationalLoop(merged)).toBe(false);
    }
  });

  it('go wrong when a configuration bit on the route is flipped, and only then', () => {
    let [flipped, noticed] = [0, 0];
    for (const { seed, merged } of cases.slice(0, 12)) {
      const route = merged.routes[seed % 5];
      const taken = feedsTakenBy(merged, route);
      for (const { unit, firstBit } of multiplexersOf(merged)) {
        const word = configurationWord(merged, route);
        word[firstBit] = !word[firstBit];
        const isRight = computesItsGraph(merged, route, seed, word);
        if (!taken.has(unit)) expect(isRight).toBe(true);
        else [flipped, noticed] = [flipped + 1, noticed + Number(!isRight)];
      }
    }
    // A few wrong operands change nothing, as in a shift of zero.
    expect(flipped).toBeGreaterThan(100);
    expect(noticed / flipped).toBeGreaterThan(0.9);
  });

  it('never give a unit two operations in one cycle', () => {
    for (const { steps, interval } of cases.flatMap(({ parts }) =>
      parts.map(({ routes }) => routes[0].binding),
    ))
      expect(new Set(steps.map(({ unit, startCycle }) => `${unit} ${startCycle % interval}`)).size).toBe(
        steps.length,
      );
  });

  it('save what the units of the result add up to, and never less than nothing', () => {
    for (const { parts } of cases) {
      const [first, second] = [mergeAll(parts.slice(0, 3)), mergeAll(parts.slice(3))];
      const { savedUm2, datapath } = merger.merge(first, second);
      expect(savedUm2).toBeGreaterThanOrEqual(0);
      expect(areaUm2(first) + areaUm2(second) - areaUm2(datapath)).toBeCloseTo(savedUm2, 6);
    }
  });

  it('are paired as if every pair were priced at every step', () => {
    for (const { parts } of cases.slice(0, 25)) {
      let [left, expectedUm2] = [parts, 0];
      const plan = finish(new BestPairSearch(merger).plan(parts.map((datapath) => ({ datapath, owner: 0 }))));
      const holders = [...parts];
      for (const [first, second] of plan.pairs) {
        const made = merger.merge(holders[first], holders[second]);
        // Two datapaths of one size can be merged either way round, and the search tries one way.
        const savings = left.flatMap((a, index) =>
          left.slice(0, index).map((b) => Math.min(merger.merge(a, b).savedUm2, merger.merge(b, a).savedUm2)),
        );
        expect(made.savedUm2).toBeGreaterThanOrEqual(Math.max(...savings));
        left = [...left.filter((each) => each !== made.host && each !== made.guest), made.datapath];
        holders.forEach((each, index) => left.includes(each) || (holders[index] = made.datapath));
        expectedUm2 += made.savedUm2;
      }
      expect([left.length, plan.savedUm2]).toEqual([1, expectedUm2]);
    }
  });
});

describe('small cases', () => {
  it('need multiplexers only where the sources differ', () => {
    const merged = mergeAll([chain('fmul', 'fadd'), chain('fmul', 'fadd')]);
    expect(
      multiplexersOf(merged).map(({ unit, port }) => `${merged.units[unit].label}, port ${port}`),
    ).toEqual(['fmul 32, port 0', 'fmul 32, port 1', 'fadd 32, port 1']);
    expect(merged.routes.map((route) => configurationWord(merged, route).map(Number).join(''))).toEqual([
      '000',
      '111',
    ]);
    const { boxes, wires } = summariseSchematic(schematicOf(merged));
    expect(boxes.map(({ label, count, ports }) => [label, count, ports])).toEqual([
      ['input', 6, []],
      ['fmul 32', 1, [2, 2]],
      ['fadd 32', 1, [1, 2]],
      ['output', 2, [1]],
    ]);
    expect(wires).toContainEqual({ from: 1, to: 2, port: 0, feed: 0, routes: [0, 1] });
  });

  it('share only one of two operators that are chained in opposite orders', () => {
    const merged = mergeAll([chain('add', 'shl'), chain('shl', 'add')]);
    expect(countOf(merged, 'add 32') + countOf(merged, 'shl 32')).toBe(3);
    expect(hasCombinationalLoop(merged)).toBe(false);
  });

  it('leave apart what is cheaper than its multiplexers', () => {
    expect(countOf(mergeAll([chain('xor'), chain('xor')]), 'xor 32')).toBe(2);
  });

  it('pay for a controller between owners, and not within one', () => {
    const savedBetween = (...owners: number[]) =>
      finish(new BestPairSearch(merger).plan(owners.map((owner) => ({ datapath: chain('fmul'), owner }))))
        .savedUm2;
    expect(savedBetween(0, 0) - savedBetween(0, 1)).toBeCloseTo(merger.prices.controllerUm2);
    expect(merger.prices.controllerUm2).toBeGreaterThan(0);
  });
});
