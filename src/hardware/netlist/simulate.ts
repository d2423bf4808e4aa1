import type { NamedNode } from '../../model/dataflow';
import { cached, largest } from '../../search/collections';
import { interpretNode, type Value } from '../dataflow/interpret';
import type { Mode, Netlist, Step } from './netlist';

/** Gives the value of an input, a load or a call, and is told of each store. */
export type Outside = (operation: NamedNode, operands: readonly Value[], pass: number) => Value;

/**
 * Runs a mode cycle by cycle. Operands come only through the multiplexers and the registers, so it knows
 * nothing of a graph's edges. It gives each step's result in each pass.
 */
export function simulateNetlist(
  { units }: Netlist,
  mode: Mode,
  outside: Outside,
  passes: number,
): Map<Step, Value[]> {
  const { interval, steps } = mode;
  const control = units.map(() => new Map<number, Step>());
  for (const step of steps) {
    if (control[step.unit].has(step.cycle % interval))
      throw new Error(`${units[step.unit].name} has two steps in cycle ${step.cycle % interval}`);
    control[step.unit].set(step.cycle % interval, step);
  }
  const results = new Map<Step, Value[]>();
  const history = units.map((): (Value | null | undefined)[] => []);

  /** What a unit makes of the operands that it has in this cycle. */
  function resultOf(unit: number, cycle: number): Value {
    if (cycle < 0) return 0n;
    const known = history[unit][cycle];
    if (known === null) throw new Error(`There is a combinational loop through ${units[unit].name}`);
    if (known !== undefined) return known;
    const step = control[unit].get(cycle % interval);
    if (!step || cycle < step.cycle)
      return (history[unit][cycle] = units[unit].holds ? resultOf(unit, cycle - 1) : 0n);
    history[unit][cycle] = null;
    const operands = step.selects.map((select, port) => {
      const tap = units[unit].ports[port][select];
      return resultOf(tap.unit, cycle - tap.delay - units[tap.unit].latency);
    });
    const { operation } = step;
    const pass = (cycle - step.cycle) / interval;
    const value = interpretNode(
      { nodes: [operation], edges: [] },
      0,
      operands,
      () => outside(operation, operands, pass),
      pass,
    );
    if (pass < passes) cached(results, step, () => [])[pass] = value;
    return (history[unit][cycle] = value);
  }

  const end = largest(steps, ({ cycle }) => cycle) + (passes - 1) * interval;
  const used = new Set(steps.map(({ unit }) => unit));
  for (let cycle = 0; cycle <= end; cycle++) for (const unit of used) resultOf(unit, cycle);
  return results;
}
