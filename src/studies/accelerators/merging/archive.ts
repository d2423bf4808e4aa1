import type { Configuration } from '../../../hardware/accelerator/configuration';
import { BestPairSearch } from '../../../hardware/merging/best-pairs';
import { sum } from '../../../search/collections';
import { nonDominated } from '../../../search/pareto';
import type { AcceleratorVersion } from '../candidates';
import type { AcceleratorProblem, Design } from '../design';
import { mergerOf, piecesOf } from '../pieces';

/** Accelerators that do not conflict, in the order of their regions. */
export type Selection = readonly AcceleratorVersion[];

export interface MergedSelection {
  selection: Selection;
  design: Design;
  areaUm2: number;
  merit: number;
}

export const selectionOf = (versions: readonly AcceleratorVersion[]): Selection =>
  versions.toSorted((a, b) => a.configuration.region - b.configuration.region);

export const designOf = (selection: Selection): Design => ({
  accelerators: selection.map(({ configuration }) => configuration),
});

/** The selections that have been merged so far. */
export class MergedArchive {
  private readonly search: BestPairSearch;
  private readonly numbers = new Map<Configuration, number>();
  private readonly tried = new Set<string>();
  private kept: MergedSelection[] = [];
  private added: MergedSelection[] = [];

  constructor(private readonly problem: AcceleratorProblem) {
    this.search = new BestPairSearch(mergerOf(problem));
  }

  get work(): number {
    return this.search.work;
  }

  get count(): number {
    return this.tried.size;
  }

  /** Those that no other beats, by rising area. */
  get front(): MergedSelection[] {
    if (this.added.length > 0)
      this.kept = nonDominated(this.kept.concat(this.added), ({ areaUm2, merit }) => [areaUm2, -merit]);
    this.added = [];
    return this.kept;
  }

  /** The least area at which a merged selection saves this many cycles. */
  areaFor(merit: number): number {
    const { front } = this;
    let [low, high] = [0, front.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (front[middle].merit >= merit) high = middle;
      else low = middle + 1;
    }
    return front.at(low)?.areaUm2 ?? Infinity;
  }

  /** Merges a selection, unless that has been done. */
  *add(selection: Selection): Generator<null, void> {
    for (const { configuration } of selection) {
      if (this.numbers.has(configuration)) continue;
      this.numbers.set(configuration, this.numbers.size);
      // Binding an accelerator for the first time is worth a pause.
      piecesOf(this.problem, configuration);
      yield null;
    }
    const key = selection.map(({ configuration }) => this.numbers.get(configuration)).join();
    if (this.tried.has(key)) return;
    this.tried.add(key);
    const pieces = selection.flatMap(({ configuration }, owner) =>
      piecesOf(this.problem, configuration).map(({ place, datapath }) => ({ place, datapath, owner })),
    );
    const { pairs, savedUm2 } = yield* this.search.plan(pieces);
    const design = designOf(selection);
    if (pairs.length > 0) design.merges = pairs.map(([a, b]) => [pieces[a].place, pieces[b].place]);
    this.added.push({
      selection,
      design,
      areaUm2: sum(selection, ({ cost }) => cost) - Math.floor(savedUm2),
      merit: sum(selection, ({ merit }) => merit),
    });
  }
}
