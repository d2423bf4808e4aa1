import type { Router } from '../../../hardware/floorplan/router';
import { isAllowed, type RatedBus } from '../bus-model';
import type { Chip } from '../chip';
import { totalCost, type Totals, totalsOf } from '../cost';
import { cornerOf, type Design } from '../design';
import { endsOf } from '../network';
import { type Layout, routeAndRate, routerFor } from '../routed';
import { addRedundantBuses } from './redundancy';

/** A feasible design, with its buses routed. */
export interface Candidate extends Totals {
  layout: Layout<RatedBus>;
  /** Of the design before any redundant buses, which Section 4 adds to a finished architecture. */
  base: { buses: number; cost: number };
  design: Design;
}

function designOf(chip: Chip, { cells, buses, routing }: Layout): Design {
  const placement = chip.cores.map(({ name, widthUm, heightUm }, core) => {
    const [width, height] =
      cells[core].width === chip.cellSizes[core].width ? [widthUm, heightUm] : [heightUm, widthUm];
    return { core: name, ...cornerOf(cells[core], chip.knobs.channel), width, height };
  });
  // In the order of the input, so that a bus keeps its name and colour from one design to the next.
  const ordered = buses
    .map((bus) => ({ ...bus, order: [...bus.links.keys()].sort((a, b) => bus.links[a] - bus.links[b]) }))
    .sort((a, b) => a.links[a.order[0]] - b.links[b.order[0]]);
  return {
    placement,
    buses: ordered.map(({ cores, links, shares, order }) => ({
      cores: cores.map((core) => chip.names[core]),
      links: order.map((at) => endsOf(chip, links[at])),
      ...(shares?.some((share) => share < 1) ? { shares: order.map((at) => shares[at]) } : {}),
    })),
    routing,
  };
}

/** The cheapest design so far for each number of buses. */
export class Shortlist {
  private readonly cheapest = new Map<number, Candidate>();

  /** Designs for the front that need not be the cheapest of their size. */
  readonly extras: Candidate[] = [];

  constructor(private readonly chip: Chip) {}

  /** Routes a layout, and keeps it if it is the cheapest of its size. Returns it if it is feasible. */
  *offer(layout: Layout, router: Router = routerFor(layout.cells)): Generator<null, Candidate | null> {
    const { chip } = this;
    const routed: RatedBus[] = [];
    for (const bus of layout.buses) {
      routed.push(routeAndRate(chip, router, bus, layout.routing));
      yield null;
    }
    const buses = chip.knobs.redundant
      ? yield* addRedundantBuses(chip, router, layout.routing, routed)
      : routed;
    if (!buses.every((bus) => isAllowed(chip, bus))) return null;
    const totals = totalsOf(buses);
    const base = { buses: routed.length, cost: totalCost(chip, totalsOf(routed)) };
    const finished = { ...layout, buses };
    const candidate = {
      ...totals,
      layout: finished,
      base,
      design: designOf(chip, finished),
    };
    this.keep(candidate);
    return candidate;
  }

  keep(candidate: Candidate): void {
    const { buses, cost } = candidate.base;
    if (cost < (this.withCount(buses)?.base.cost ?? Infinity)) this.cheapest.set(buses, candidate);
  }

  withCount(count: number): Candidate | undefined {
    return this.cheapest.get(count);
  }

  /** Those that cost less than any with fewer buses, so the last is the weights' choice; or else all. */
  get candidates(): Candidate[] {
    const all = [...this.cheapest.values()].sort((a, b) => a.base.buses - b.base.buses);
    return all.filter(
      ({ base }, index) =>
        this.chip.knobs.wholeFront || all.slice(0, index).every((fewer) => fewer.base.cost > base.cost),
    );
  }
}
