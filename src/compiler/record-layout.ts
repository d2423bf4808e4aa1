import { indicesOf, operationsIn } from '../model/program-queries';
import type { Structure } from './lower';

/**
 * Where a function keeps its counters. Each call context has a record of its own in the program's
 * memory; these are byte offsets into it, keyed by block, loop, access or operation.
 */
export interface RecordLayout {
  bytes: number;
  /** One i64: the count. */
  blocks: Map<number, number>;
  /** Three i64: the header's count at the last entry, the entries, the most header runs in one entry. */
  loops: Map<number, number>;
  /** One i64: the bytes moved. */
  copies: Map<number, number>;
  /** Two i32: the complement of the lowest address, so that zero means "never", and the highest. */
  accesses: Map<number, number>;
  /** Integers that may scale or bound a subscript: as for an access, with the sign bit flipped. */
  values: Map<number, number>;
  /** Two i32: the last callee's index plus one, and its record. */
  sites: Map<number, number>;
}

function watchedValues({ operations }: Structure, own: readonly number[], withPointers: boolean): number[] {
  const factors = own.flatMap((id) => {
    const { opcode, operands } = operations[id];
    return opcode === 'mul' && operands.every((operand) => typeof operand === 'number') ? operands : [];
  });
  const parameters = own.filter((id) => operations[id].opcode === 'argument');
  return [...new Set([...parameters, ...factors])].filter(
    (id) =>
      (operations[id].type === 'i32' || (withPointers && operations[id].type === 'ptr')) &&
      ['argument', 'load', 'call', 'opaque'].includes(operations[id].opcode),
  );
}

/** `withPointers` watches pointer arguments too, from which a kernel's arrays are measured. */
export function layOutRecord(structure: Structure, owner: number, withPointers: boolean): RecordLayout {
  const { blocks, loops, accesses } = structure.functions[owner];
  const own = operationsIn(structure, indicesOf(blocks));
  const withOpcode = (...opcodes: string[]): number[] =>
    own.filter((id) => opcodes.includes(structure.operations[id].opcode));
  let bytes = 0;
  const place = (ids: number[], size: number): Map<number, number> =>
    new Map(ids.map((id) => [id, (bytes += size) - size]));
  const offsets = {
    blocks: place(indicesOf(blocks), 8),
    loops: place(indicesOf(loops), 24),
    copies: place(withOpcode('copy'), 8),
    accesses: place(indicesOf(accesses), 8),
    values: place(watchedValues(structure, own, withPointers), 8),
    // Library calls too, since qsort and its kin call back.
    sites: place(withOpcode('call', 'opaque'), 8),
  };
  return { bytes, ...offsets };
}
