import { isCommutative, type NamedNode } from '../../model/dataflow';
import { bitsOf } from '../../model/opcode';
import { formatShort } from '../../model/quantity';
import { cached, sum } from '../../search/collections';

/** A unit's result as it was `delay` cycles ago. The taps on one unit share one shift register. */
export interface Tap {
  unit: number;
  delay: number;
}

export interface Unit {
  /** Unique in its netlist. */
  name: string;
  /** A `constant` is a literal or a coefficient, which stays as it is while the circuit runs. */
  role: 'operator' | 'wiring' | 'register' | 'constant' | 'input' | 'output' | 'load' | 'store';
  /** What it does, for a picture. Units with one label are of one kind. */
  label: string;
  /** Cycles from its operands to its result; 0 if it is combinational. */
  latency: number;
  /** Between steps it keeps its last result. Any other unit gives zero then. */
  holds: boolean;
  /** Of its widest result. */
  bits: number;
  /** For each operand, the taps that it can take. More than one make a multiplexer. */
  ports: Tap[][];
}

/** A unit carries out `operation` in `cycle`, and again after every interval. */
export interface Step {
  unit: number;
  cycle: number;
  /** A register or a switch passes its operand on as a `freeze`. */
  operation: NamedNode;
  /** For each operand, the setting of its multiplexer. */
  selects: number[];
}

/** One function of the circuit: a counter modulo `interval`, and what it makes each unit do. */
export interface Mode {
  name: string;
  interval: number;
  steps: Step[];
}

/** A synchronous circuit of words, which runs one mode at a time. All its registers start at zero. */
export interface Netlist {
  units: Unit[];
  modes: Mode[];
}

const isSameTap = (a: Tap, b: Tap): boolean => a.unit === b.unit && a.delay === b.delay;

export class NetlistBuilder {
  readonly netlist: Netlist = { units: [], modes: [] };
  private readonly numbers = new Map<string, number>();

  /** The unit of this name, which is added if it is new. */
  unit(
    name: string,
    traits: Pick<Unit, 'role' | 'label'> & Partial<Pick<Unit, 'latency' | 'holds'>>,
  ): number {
    const unit = { name, latency: 0, holds: traits.role === 'constant', bits: 0, ports: [], ...traits };
    return cached(this.numbers, name, () => this.netlist.units.push(unit) - 1);
  }

  /** The steps that follow belong to this mode. */
  mode(name: string, interval: number): void {
    this.netlist.modes.push({ name, interval, steps: [] });
  }

  /** The operands, swapped if the operation allows it and that needs fewer new multiplexer inputs. */
  commuted(unit: number, operation: NamedNode, operands: Tap[]): Tap[] {
    const { ports } = this.netlist.units[unit];
    const known = (taps: Tap[]): number =>
      taps.filter((tap, port) => ports.at(port)?.some((other) => isSameTap(other, tap))).length;
    return isCommutative(operation) && known(operands.toReversed()) > known(operands)
      ? operands.toReversed()
      : operands;
  }

  /** Widens each multiplexer that lacks the operand's tap. */
  step(unit: number, cycle: number, operation: NamedNode, operands: readonly Tap[] = []): void {
    const { units, modes } = this.netlist;
    const selects = operands.map((tap, port) => {
      const taps = (units[unit].ports[port] ??= []);
      const known = taps.findIndex((other) => isSameTap(other, tap));
      return known >= 0 ? known : taps.push(tap) - 1;
    });
    units[unit].bits = Math.max(units[unit].bits, bitsOf(operation.type));
    modes[modes.length - 1].steps.push({ unit, cycle, operation, selects });
  }
}

/** The unit of an input, a constant or an output. */
export function terminalOf({ id, opcode, value }: NamedNode, isSteady = false): Pick<Unit, 'role' | 'label'> {
  const role = opcode === 'output' ? 'output' : opcode === 'constant' || isSteady ? 'constant' : 'input';
  return { role, label: value === undefined ? id : formatShort(value) };
}

/** The step of a register or a switch that carries a node's value. */
export const carrying = ({ id, type }: NamedNode): NamedNode => ({ id, opcode: 'freeze', type });

/** For each unit, the delays at which its shift register is tapped, in rising order. */
export function tapsOf({ units }: Netlist): number[][] {
  const delays = units.map(() => new Set<number>());
  for (const { ports } of units)
    for (const { unit, delay } of ports.flat()) if (delay > 0) delays[unit].add(delay);
  return delays.map((set) => [...set].sort((a, b) => a - b));
}

/** The words in all shift registers. */
export const delayWordsOf = (netlist: Netlist): number => sum(tapsOf(netlist), (taps) => taps.at(-1) ?? 0);

/** The number of inputs of each multiplexer. */
export const multiplexerSizes = ({ units }: Netlist): number[] =>
  units.flatMap(({ ports }) => ports.map(({ length }) => length)).filter((inputs) => inputs > 1);

/** A 4-input table of an FPGA is a shift register of 16 bits, and its flip-flop adds one. */
const SHIFT_DEPTH = 17;

/** The tables that each bit of a shift register needs, given its taps in rising order. */
export function shiftTablesFor(taps: ArrayLike<number>): number {
  let tables = 0;
  for (let at = 0; at < taps.length; at++)
    tables += Math.ceil((taps[at] - (at > 0 ? taps[at - 1] : 0)) / SHIFT_DEPTH);
  return tables;
}
