import { kernelOf } from '../../../hardware/accelerator/kernel';
import { ancestorsOf, nestingOf, selectionTree } from '../../../hardware/accelerator/selection-tree';
import { range, sum } from '../../../search/collections';
import { nonDominated } from '../../../search/pareto';
import { COARSE_TOLERANCE, solveTreeKnapsack } from '../../../search/tree-knapsack';
import { platformOf } from '../../program-platform';
import type { AcceleratorVersion } from '../candidates';
import type { AcceleratorProblem } from '../design';
import { type MergedArchive, type MergedSelection, type Selection, selectionOf } from './archive';
import { Forecast } from './forecast';

/** The merging that each stage may do, in units handled. */
const WORK = { front: 50_000, discounts: 40_000, moves: 25_000, gaps: 20_000 };
/** The stocks against which the knapsack is solved again, and the size past which its fronts are thinned. */
const MOST_HOSTS = 8;
const MOST_DISCOUNTED_POINTS = 150;
const MOST_ROUNDS = 3;
/** Neighbours forecast in one round of moves. */
const MOST_NEIGHBOURS = 60_000;
const VERSIONS_PER_PAUSE = 16;

interface Prospect {
  areaUm2: number;
  merit: number;
  selection(): Selection;
}

/** The last index, then ever finer strides back from it, so that any prefix covers the whole range. */
function coarseToFine(count: number): number[] {
  const order = new Set<number>();
  for (let stride = 2 ** Math.ceil(Math.log2(count + 1)); stride >= 1; stride /= 2)
    for (let index = count - 1; index >= 0; index -= stride) order.add(index);
  return [...order];
}

/** Looks for the selections that are best once merged. Each stage is bounded by work. */
export class MergingSearch {
  private readonly forecast: Forecast;

  constructor(
    private readonly problem: AcceleratorProblem,
    private readonly archive: MergedArchive,
    private readonly versions: ReadonlyMap<number, AcceleratorVersion[]>,
    private readonly forced: readonly number[],
  ) {
    this.forecast = new Forecast(problem);
  }

  /** Merges as many of a front's selections as the work allows, spread evenly over it. */
  *mergeFront(selections: readonly Selection[], work = WORK.front): Generator<null, void> {
    const limit = this.archive.work + work;
    for (const index of coarseToFine(selections.length)) {
      if (this.archive.work > limit) return;
      yield* this.archive.add(selections[index]);
    }
  }

  /** Solves the knapsack again, pricing each accelerator at what it adds to the units of a merged design. */
  *solveWithDiscounts(): Generator<null, void> {
    const { forecast, archive } = this;
    for (const [position, version] of [...this.versions.values()].flat().entries()) {
      forecast.demandOf(version);
      if (position % VERSIONS_PER_PAUSE === 0) yield null;
    }
    const { front } = archive;
    const hosts = coarseToFine(front.length).slice(0, MOST_HOSTS);
    const prospects: Prospect[] = [];
    for (const stock of [[], ...hosts.map((index) => front[index].selection)].map((host) =>
      forecast.stockOf(host),
    )) {
      const discount = (
        original: AcceleratorVersion,
      ): { cost: number; merit: number; original: AcceleratorVersion } => ({
        cost: Math.ceil(forecast.addedUm2(original, stock)),
        merit: original.merit,
        original,
      });
      const discounted = [...this.versions].map(
        ([region, list]) =>
          [region, nonDominated(list.map(discount), ({ cost, merit }) => [cost, -merit])] as const,
      );
      const tree = selectionTree(this.problem.input.program, new Map(discounted), this.forced);
      const solved = yield* solveTreeKnapsack(tree, {
        tolerance: COARSE_TOLERANCE,
        thinAbove: MOST_DISCOUNTED_POINTS,
      });
      for (const index of range(solved.costs.length)) {
        const versions = solved.selectionAt(index).map(({ original }) => original);
        const [areaUm2, merit] = [forecast.areaUm2(versions), solved.merits[index]];
        prospects.push({ areaUm2, merit, selection: () => selectionOf(versions) });
      }
      yield null;
    }
    const best = nonDominated(prospects, ({ areaUm2, merit }) => [areaUm2, -merit]);
    yield* this.mergeFront(
      best.map(({ selection }) => selection()),
      WORK.discounts,
    );
  }

  /** Adds, drops or reconfigures one accelerator of a merged design, where the forecast beats the front. */
  *moveLocally(): Generator<null, void> {
    const { archive } = this;
    const limit = archive.work + WORK.moves;
    const versionCount = sum(this.versions.values(), ({ length }) => length);
    const visited = new Set<MergedSelection>();
    for (let round = 0; round < MOST_ROUNDS && archive.work < limit; round++) {
      const fresh = archive.front.filter((point) => !visited.has(point));
      const prospects: Prospect[] = [];
      for (const index of coarseToFine(fresh.length).slice(0, Math.ceil(MOST_NEIGHBOURS / versionCount))) {
        visited.add(fresh[index]);
        prospects.push(...this.promisingNeighbours(fresh[index]));
        yield null;
      }
      const best = nonDominated(prospects, ({ areaUm2, merit }) => [areaUm2, -merit]);
      yield* this.mergeFront(
        best.map(({ selection }) => selection()),
        (limit - archive.work) / (MOST_ROUNDS - round),
      );
    }
  }

  /** Merges the selections that no merged design beats yet, the small ones first since they are quick. */
  *fillGaps(selections: readonly Selection[]): Generator<null, void> {
    const { archive } = this;
    const limit = archive.work + WORK.gaps;
    for (const selection of selections) {
      if (archive.work > limit) return;
      const [areaUm2, merit] = [sum(selection, ({ cost }) => cost), sum(selection, (each) => each.merit)];
      if (areaUm2 < archive.areaFor(merit)) yield* archive.add(selection);
    }
  }

  private promisingNeighbours({ selection, areaUm2, merit }: MergedSelection): Prospect[] {
    const { forecast, archive } = this;
    const prospects: Prospect[] = [];
    const consider = (
      kept: Selection,
      added: readonly AcceleratorVersion[],
      keptUm2: number,
      keptMerit: number,
    ): void => {
      const stock = kept === selection ? whole : forecast.stockOf(kept);
      for (const version of added) {
        const [newUm2, newMerit] = [keptUm2 + forecast.addedUm2(version, stock), keptMerit + version.merit];
        if (newUm2 < archive.areaFor(newMerit))
          prospects.push({
            areaUm2: newUm2,
            merit: newMerit,
            selection: () => selectionOf([...kept, version]),
          });
      }
    };
    const whole = forecast.stockOf(selection);
    // The forecast is trusted only for the change; the design's own area is known.
    const errorUm2 = areaUm2 - forecast.areaUm2(selection);
    for (const dropped of selection) {
      const { region } = dropped.configuration;
      const kept = selection.filter((version) => version !== dropped);
      const [keptUm2, keptMerit] = [forecast.areaUm2(kept) + errorUm2, merit - dropped.merit];
      if (!this.forced.includes(region) && keptUm2 < archive.areaFor(keptMerit))
        prospects.push({ areaUm2: keptUm2, merit: keptMerit, selection: () => kept });
      const others = this.versions.get(region)?.filter((version) => version.merit !== dropped.merit);
      consider(kept, others ?? [], keptUm2, keptMerit);
    }
    const isCompatible = this.compatibleWith(selection);
    for (const [region, versions] of this.versions)
      if (isCompatible(region)) consider(selection, versions, areaUm2, merit);
    return nonDominated(prospects, (prospect) => [prospect.areaUm2, -prospect.merit]);
  }

  /** Tells the regions that could be added: not around a chosen one or inside it, directly or through a call. */
  private compatibleWith(selection: Selection): (region: number) => boolean {
    const { program } = this.problem.input;
    const { time } = platformOf(this.problem);
    const lineageOf = (region: number): number[] => ancestorsOf(nestingOf(program), region);
    const chosen = new Set(selection.map(({ configuration }) => configuration.region));
    const around = new Set([...chosen].flatMap(lineageOf));
    const occupied = new Set([...chosen].map((region) => program.regions[region].function));
    const absorbed = new Set([...chosen].flatMap((region) => kernelOf(time, region).callees));
    return (region) =>
      !around.has(region) &&
      !absorbed.has(program.regions[region].function) &&
      !lineageOf(region).some((above) => chosen.has(above)) &&
      !kernelOf(time, region).callees.some((callee) => occupied.has(callee));
  }
}
