import { type Netlist, shiftTablesFor, tapsOf, type Unit } from '../../hardware/netlist/netlist';
import { longestPath, selectorLevels } from '../../hardware/netlist/timing';
import { sum } from '../../search/collections';

/** Estimates for 32-bit fixed point on slices of two 4-input tables and two flip-flops. See the manual. */
const OPERATORS: [operations: string, slices: number, delayNs: number][] = [
  ['delay trunc zext sext bitcast ptrtoint inttoptr freeze bswap bitreverse fpext fptrunc floor', 0, 0],
  ['and or xor select', 16, 0.7],
  ['add sub neg abs copysign ceil round lt le gt ge eq ne ord uno sitofp uitofp fptosi fptoui', 16, 2.5],
  ['min max umin umax ctpop ctlz cttz', 32, 3.2],
  ['shl lshr ashr fshl fshr', 80, 3.5],
  ['mul', 11, 10],
  ['div udiv rem urem sqrt', 560, 80],
];
const TABLE = { slices: 2000, delayNs: 20 };
const WIRING = { slices: 0, delayNs: 0 };
const COSTS = new Map(
  OPERATORS.flatMap(([names, slices, delayNs]) =>
    names.split(' ').map((name) => [name, { slices, delayNs }]),
  ),
);

const SELECTOR_NS = 0.7;
const REGISTER_NS = 1;

/** Any function that is not listed is looked up in a table. */
export const operatorCost = (operation: string): typeof TABLE => COSTS.get(operation) ?? TABLE;

export interface Cost {
  operators: number;
  multiplexers: number;
  registers: number;
  counter: number;
  multipliers: number;
  clockNs: number;
}

export const logicOf = (cost: Cost): number =>
  cost.operators + cost.multiplexers + cost.registers + cost.counter;

export function costOf(netlist: Netlist): Cost {
  const { units, modes } = netlist;
  const wordSlices = (unit: number): number => (units[unit].bits === 1 ? 1 : 16);
  const isFixedShift = ({ label, ports: [, amount] }: Unit): boolean =>
    /^(shl|[al]shr)$/.test(label) && amount.length === 1 && units[amount[0].unit].role === 'constant';
  const own = (unit: Unit): typeof TABLE =>
    unit.role !== 'operator' || isFixedShift(unit) ? WIRING : operatorCost(unit.label);
  const delayNs = longestPath(
    netlist,
    (unit) => own(unit).delayNs,
    (inputs) => SELECTOR_NS * selectorLevels(inputs),
  );
  return {
    operators: sum(units, (unit) => own(unit).slices),
    multiplexers: sum(units, ({ ports }) =>
      sum(ports, (feeds) => (feeds.length > 1 ? Math.ceil(feeds.length / 2) * wordSlices(feeds[0].unit) : 0)),
    ),
    registers: sum(tapsOf(netlist).entries(), ([unit, taps]) => wordSlices(unit) * shiftTablesFor(taps)),
    counter: selectorLevels(modes[0].interval),
    multipliers: units.filter(({ role, label }) => role === 'operator' && label === 'mul').length,
    clockNs: REGISTER_NS + delayNs,
  };
}
