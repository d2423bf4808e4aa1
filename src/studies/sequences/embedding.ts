import type { Sequence } from './trees';

/** Puts each instruction in the first free slot after all that it depends on; null where one finds none. */
export function embed({ instructions, dependences }: Sequence, merged: readonly string[]): number[] | null {
  const slots: number[] = [];
  for (let at = 0; at < instructions.length; at++) {
    let slot = -1;
    for (const earlier of dependences[at]) slot = Math.max(slot, slots[earlier]);
    do slot = merged.indexOf(instructions[at], slot + 1);
    while (slot >= 0 && slots.includes(slot));
    if (slot < 0) return null;
    slots.push(slot);
  }
  return slots;
}

/**
 * A short extension of `merged` in which the sequence fits. An instruction takes a free slot no more than
 * `reach` past its earliest, since a far one would push its successors to the end, and otherwise a new one.
 */
function extendWithin(
  { instructions, dependences }: Sequence,
  merged: readonly string[],
  reach: number,
): string[] {
  const slots = merged.map((opcode) => ({ opcode, holds: -1 }));
  instructions.forEach((opcode, at) => {
    const earliest = slots.findLastIndex(({ holds }) => dependences[at].includes(holds)) + 1;
    const free = slots.findIndex(
      (slot, index) => index >= earliest && slot.holds < 0 && slot.opcode === opcode,
    );
    if (free >= 0 && free - earliest <= reach) slots[free].holds = at;
    else slots.splice(earliest, 0, { opcode, holds: at });
  });
  return slots.map(({ opcode }) => opcode);
}

export function extend(sequence: Sequence, merged: readonly string[]): string[] {
  const [far, near] = [Infinity, merged.length / 2].map((reach) => extendWithin(sequence, merged, reach));
  return near.length < far.length ? near : far;
}
