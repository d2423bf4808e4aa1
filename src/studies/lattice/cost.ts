import { selectorLevels } from '../../hardware/netlist/timing';
import { sum } from '../../search/collections';
import type { OperatorArray } from './design';
import type { Domain, OperatorCost } from './domain';

/** A track of a segment is driven from the same track of six neighbours, or by an operator or a pad. */
export const SWITCH_INPUTS = 7;

export const operatorCost = ({ costs }: Domain, kind: string): OperatorCost =>
  costs.get(kind) ?? { areaUm2: 0, delayPs: 0, ports: 0 };

/** With the flip-flops that set it. */
export const multiplexerUm2 = ({ library, wordBits }: Domain, inputs: number): number =>
  library.multiplexerUm2(inputs, wordBits) + library.registerUm2(selectorLevels(inputs));

export const multiplexerPs = ({ library }: Domain, inputs: number): number =>
  selectorLevels(inputs) * library.operator({ kind: 'select', bits: 1, count: 1 }).delayPs;

export function arrayUm2(
  domain: Domain,
  { rows, columns, tracks }: OperatorArray,
): { operators: number; routing: number } {
  const segments = (rows.length + 1) * columns + rows.length * (columns + 1);
  const ports = columns * sum(rows, (kind) => operatorCost(domain, kind).ports);
  return {
    operators: columns * sum(rows, (kind) => operatorCost(domain, kind).areaUm2),
    routing:
      segments * tracks * multiplexerUm2(domain, SWITCH_INPUTS) + ports * multiplexerUm2(domain, tracks),
  };
}
