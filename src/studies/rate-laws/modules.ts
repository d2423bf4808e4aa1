import { type NamedNode, operationName } from '../../model/dataflow';
import { isCast } from '../../model/opcode';

export interface Module {
  slices: number;
  cycles: number;
}

/** Slices are from Table 1. The paper gives no depths for its pipelines, so those are assumed. */
const ADDER = { slices: 605, cycles: 5 };
const MULTIPLIER = { slices: 230, cycles: 5 };
const DIVIDER = { slices: 1684, cycles: 27 };
const EXPONENTIATOR = { slices: 5406, cycles: 60 };
const MULTIPLEXERS = [0, 0, 19, 37, 82, 55, 92, 144, 180];
const SELECTOR = { slices: MULTIPLEXERS[2], cycles: 1 };
const PORT = { slices: 0, cycles: 0 };

/** For a word of 32 bits, at two tables to a slice. */
export const SHIFT_TABLE_SLICES = 16;

export const [CONCENTRATION, COEFFICIENT, OUTPUT] = ['X', 'k', 'v'];
/** A core's inputs: one port for concentrations and two for coefficients. */
export const INPUT_PORTS = ['X', 'k1', 'k2'];

const GROUPS: [string, Module][] = [
  [`${CONCENTRATION} ${COEFFICIENT} ${OUTPUT}`, PORT],
  [
    'add lt le gt ge eq ne min max umin umax floor ceil round shl lshr ashr sitofp uitofp fptosi fptoui fpext fptrunc',
    ADDER,
  ],
  ['mul', MULTIPLIER],
  ['div udiv rem urem fmod sqrt', DIVIDER],
  ['select neg abs and or xor cast', SELECTOR],
];
const MODULES = new Map(GROUPS.flatMap(([kinds, module]) => kinds.split(' ').map((kind) => [kind, module])));

/** What Table 1 lacks is priced as its nearest kin, and any other function as a power. */
export const moduleFor = (kind: string): Module => MODULES.get(kind) ?? EXPONENTIATOR;

/** Nodes of one kind are sharable (definition 4.1): an adder subtracts too. Null for a literal, which needs no unit. */
export function kindOf(node: NamedNode): string | null {
  if (node.opcode === 'constant') return null;
  if (node.opcode === 'input') return node.isCoefficient ? COEFFICIENT : CONCENTRATION;
  if (node.opcode === 'output') return OUTPUT;
  return isCast(node.opcode) ? 'cast' : operationName(node).replace(/^sub$/, 'add');
}

export const isInputKind = (kind: string | null): boolean => kind === CONCENTRATION || kind === COEFFICIENT;

/** Beyond the table's eight inputs, one multiplexer feeds the next. */
export function multiplexerSlices(inputs: number): number {
  const whole = Math.max(0, Math.floor((inputs - 2) / 7));
  return whole * MULTIPLEXERS[8] + MULTIPLEXERS[inputs - 7 * whole];
}
