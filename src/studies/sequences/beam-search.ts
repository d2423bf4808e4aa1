import { cached, groupBy, sum } from '../../search/collections';
import { scoreWithNops } from './algorithm-one';
import type { Design } from './design';
import { embed, extend } from './embedding';
import type { ExecutionTrees, Sequence } from './trees';

const LONGEST = 48;
const BEAM_WIDTH = 3;
/** How many sequences are tried as an extension of each merged one. */
const EXTENSIONS = 20;

interface State {
  merged: string[];
  /** Executed instructions that it covers. */
  covered: number;
  used: Sequence[];
  /** For each run, which steps are covered. */
  taken: Map<number, Uint8Array>;
}

/**
 * Searches over merged sequences and not over sets to merge: whatever fits a merged sequence runs on it at no
 * further cost. It keeps the best few of each length, and grows them by the sequences that would gain most.
 */
export class BeamSearch {
  private readonly beams: State[][] = [];
  private readonly seen = new Set<string>();
  private readonly designs = new WeakMap<State, Design>();
  private readonly longest: number;

  constructor(
    private readonly trees: ExecutionTrees,
    private readonly candidates: readonly Sequence[],
    private readonly forced: readonly Sequence[],
    private readonly nopCost: number,
    starts: readonly string[][],
  ) {
    this.longest = Math.max(LONGEST, ...forced.map(({ instructions }) => LONGEST + instructions.length));
    this.offer(forced.reduce<string[]>((merged, sequence) => extend(sequence, merged), []));
    for (const merged of starts) this.offer(merged);
  }

  *run(): Generator<null, void> {
    for (let length = 0; length <= this.longest; length++) {
      for (const state of [...(this.beams[length] ?? [])]) {
        for (const sequence of this.promising(state)) this.offer(extend(sequence, state.merged));
        yield null;
      }
    }
    // Growing only adds, so a slot that later ones made needless is dropped on the way back.
    for (let length = this.longest; length > 1; length--) {
      const merged = this.beams[length]?.[0].merged ?? [];
      merged.forEach((_, slot) => this.offer(merged.toSpliced(slot, 1)));
      yield null;
    }
  }

  best(): Design[] {
    return this.beams.flatMap(([state]) =>
      state.used.length === 0
        ? []
        : cached(this.designs, state, () => ({
            merged: state.merged,
            sequences: state.used.map((sequence) => ({
              instructions: sequence.instructions,
              slots: embed(sequence, state.merged) ?? [],
            })),
          })),
    );
  }

  /** By the instructions that they would newly cover, for each slot that they need at least. */
  private promising({ merged, taken }: State): Sequence[] {
    const slots = groupBy(merged, String);
    const rated = this.candidates.map((sequence) => {
      const { occurrences, length } = sequence.node;
      let gain = 0;
      for (let at = 0; at < occurrences.length; at += 2) {
        const [run, start] = [occurrences[at], occurrences[at + 1]];
        const flags = taken.get(run);
        let open = length;
        if (flags) for (let step = start; step < start + length; step++) open -= flags[step];
        gain += open * this.trees.runs[run].count;
      }
      const lacking = sum(opcodeCounts(sequence), ([opcode, count]) =>
        Math.max(0, count - (slots.get(opcode)?.length ?? 0)),
      );
      return { sequence, rate: gain / (1 + lacking) };
    });
    return rated
      .filter(({ rate }) => rate > 0)
      .sort((a, b) => b.rate - a.rate)
      .slice(0, merged.length === 0 ? 4 * EXTENSIONS : EXTENSIONS)
      .map(({ sequence }) => sequence);
  }

  private offer(merged: string[]): void {
    const key = merged.join();
    if (merged.length > this.longest || this.seen.has(key)) return;
    this.seen.add(key);
    if (!this.forced.every((sequence) => embed(sequence, merged))) return;
    const fitting = this.candidates.filter(
      (sequence) =>
        sequence.node.length <= merged.length &&
        scoreWithNops(sequence.node.length, 1, merged.length, this.nopCost) > 0 &&
        embed(sequence, merged),
    );
    const state = this.cover(merged, [...this.forced, ...fitting]);
    const beam = [...(this.beams[merged.length] ?? []), state].sort((a, b) => b.covered - a.covered);
    // Equal coverage mostly means the same design in another order, which would crowd the beam.
    this.beams[merged.length] = beam
      .filter(({ covered }, rank) => covered !== beam[rank - 1]?.covered)
      .slice(0, BEAM_WIDTH);
  }

  /** Weighted interval scheduling in each run, preferring few calls. */
  private cover(merged: string[], fitting: readonly Sequence[]): State {
    const endingIn = new Map<number, Sequence[][]>();
    for (const sequence of fitting) {
      const { occurrences, length } = sequence.node;
      for (let at = 0; at < occurrences.length; at += 2)
        (cached(endingIn, occurrences[at], () => [])[occurrences[at + 1] + length] ??= []).push(sequence);
    }
    const gains = new Map(this.forced.map((sequence) => [sequence, 0]));
    const taken = new Map<number, Uint8Array>();
    for (const [run, ending] of endingIn) {
      const values = [0];
      const last: Sequence[] = [];
      for (let end = 1; end < ending.length; end++) {
        values[end] = values[end - 1];
        for (const sequence of ending[end] ?? []) {
          const value = values[end - sequence.node.length] + sequence.node.length - 1 / ending.length;
          if (value > values[end]) [values[end], last[end]] = [value, sequence];
        }
      }
      const flags = new Uint8Array(this.trees.runs[run].steps.length);
      for (let end = ending.length - 1; end > 0; end -= last[end]?.node.length ?? 1) {
        if (!last[end]) continue;
        flags.fill(1, end - last[end].node.length, end);
        gains.set(
          last[end],
          (gains.get(last[end]) ?? 0) + last[end].node.length * this.trees.runs[run].count,
        );
      }
      taken.set(run, flags);
    }
    const used = [...gains].sort((a, b) => b[1] - a[1]).map(([sequence]) => sequence);
    return { merged, covered: sum(gains.values(), Number), taken, used };
  }
}

const counts = new WeakMap<Sequence, [string, number][]>();

function opcodeCounts(sequence: Sequence): [string, number][] {
  return cached(counts, sequence, () =>
    [...groupBy(sequence.instructions, String)].map(([opcode, all]): [string, number] => [
      opcode,
      all.length,
    ]),
  );
}
