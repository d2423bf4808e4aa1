import { groupBy, sum } from '../../search/collections';
import type { Design } from './design';
import type { Sequence } from './trees';

type Base = Omit<Sequence, 'node'>;

const scoreOf = ({ weight, instructions }: Base): number => weight * instructions.length;

/** One term of equation 2. */
export const scoreWithNops = (
  length: number,
  weight: number,
  mergedLength: number,
  nopCost: number,
): number => weight * (length - (mergedLength - length) * nopCost);

/** Line 1: the highest score first, then always the one that has most instructions in common with those before. */
function* sortByMappings(candidates: readonly Base[], first: readonly Base[] = []): Generator<Base> {
  const textOf = ({ instructions }: Base): string => ` ${instructions.join(' ')} `;
  let left = candidates.toSorted((a, b) => scoreOf(b) - scoreOf(a));
  const present = new Map<string, number>();
  const tally = ({ instructions }: Base): [string, number][] =>
    [...groupBy(instructions, String)].map(([opcode, all]) => [opcode, all.length]);
  for (const waiting = [...first]; waiting.length + left.length > 0;) {
    const matches = left.map((base) =>
      sum(tally(base), ([opcode, count]) => Math.min(count, present.get(opcode) ?? 0)),
    );
    const next = waiting.shift() ?? left[matches.indexOf(Math.max(...matches))];
    // Footnote 9: what a base sequence contains is discarded.
    left = left.filter((base) => !textOf(next).includes(textOf(base)));
    for (const [opcode, count] of tally(next)) present.set(opcode, Math.max(count, present.get(opcode) ?? 0));
    yield next;
  }
}

/** An instruction of one base sequence, which stands in some slot of the concatenation. */
interface Token {
  base: number;
  slot: number;
  after: Token[];
  before: Token[];
}

/** The vector M: the base sequences end to end, with the slots that merging has emptied. */
export class Concatenation {
  private readonly slots: { opcode: string; tokens: Token[] }[] = [];
  private readonly bases: { instructions: string[]; tokens: Token[] }[] = [];

  /** Lines 7 to 38. */
  add({ instructions, dependences }: Omit<Base, 'weight'>, followsDependences = true): void {
    const [start, base] = [this.slots.length, this.bases.length];
    const tokens = instructions.map((_, at): Token => ({ base, slot: start + at, after: [], before: [] }));
    tokens.forEach((token, at) => {
      token.after = dependences[at].map((earlier) => tokens[earlier]);
      for (const earlier of token.after) earlier.before.push(token);
      this.slots.push({ opcode: instructions[at], tokens: [token] });
    });
    this.bases.push({ instructions, tokens });

    const all = [...this.slots.keys()].filter((slot) => this.slots[slot].tokens.length > 0);
    const [merged, added] = [all.filter((slot) => slot < start), all.filter((slot) => slot >= start)];
    const having = (side: 'after' | 'before') => (slot: number) =>
      this.slots[slot].tokens.some((token) => token[side].length > 0);
    const bottomUp = (sources: number[]): void => this.pass(sources.toReversed(), added.toReversed());
    const topDown = (sources: number[]): void => this.pass(sources, merged);
    if (followsDependences) {
      bottomUp(merged.filter(having('after')));
      topDown(added.filter(having('before')));
    }
    bottomUp(merged);
    topDown(added);
  }

  private pass(sources: number[], targets: number[]): void {
    for (const from of sources) {
      const source = this.slots[from];
      const to = targets.find((slot) => {
        const { opcode, tokens } = this.slots[slot];
        const fits = ({ base, after, before }: Token): boolean =>
          tokens.every((other) => other.base !== base) &&
          after.every((earlier) => earlier.slot < slot) &&
          before.every((later) => later.slot > slot);
        return opcode === source.opcode && tokens.length > 0 && source.tokens.every(fits);
      });
      if (to === undefined) continue;
      for (const token of source.tokens) token.slot = to;
      this.slots[to].tokens.push(...source.tokens.splice(0));
    }
  }

  design(): Design {
    const used = [...this.slots.keys()].filter((slot) => this.slots[slot].tokens.length > 0);
    return {
      merged: used.map((slot) => this.slots[slot].opcode),
      sequences: this.bases.map(({ instructions, tokens }) => ({
        instructions,
        slots: tokens.map(({ slot }) => used.indexOf(slot)),
      })),
    };
  }
}

/** Algorithm 1. Each step is a design, once all the forced sequences are in. */
export function mergeSequences(
  candidates: readonly Base[],
  forced: readonly Base[],
  nopCost: number,
): Design[] {
  const vector = new Concatenation();
  const designs: Design[] = [];
  for (const base of sortByMappings(candidates, forced)) {
    vector.add(base);
    const design = vector.design();
    const gain = scoreWithNops(base.instructions.length, base.weight, design.merged.length, nopCost);
    if (gain <= 0 && design.sequences.length > forced.length) break;
    if (design.sequences.length >= forced.length) designs.push(design);
  }
  return designs;
}
