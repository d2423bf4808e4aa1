import { NM_PER_MM } from '../../../hardware/floorplan/geometry';
import { type Bus, rateBus, type RatedBus } from '../bus-model';
import type { Chip } from '../chip';
import { busFor, freeLinks } from './starts';

/** Takes buses out of an architecture, and puts their links on new ones. An empty list makes no bus. */
export interface Rewiring {
  removed: readonly RatedBus[];
  added: readonly (readonly number[])[];
}

/** In units of work, each about one step of an inner loop. */
const WORK_PER_BUS = 40;

/**
 * The buses under an annealer. A change rates only the buses that it touches. A bus's wiring between
 * cores is estimated by a minimum spanning tree over `gapsNm`, the distances between pairs of cells.
 */
export class Architecture {
  buses: readonly RatedBus[];
  readonly freeLinks: readonly number[];
  /** The bus of each free link. */
  readonly busOf: (RatedBus | undefined)[];
  work = 0;
  private readonly isFree: Uint8Array;
  private readonly reach: Float64Array;
  private readonly waiting: Int32Array;

  constructor(
    readonly chip: Chip,
    start: readonly Bus[],
    private readonly gapsNm: Float64Array,
  ) {
    this.reach = new Float64Array(chip.names.length);
    this.waiting = new Int32Array(chip.names.length);
    this.freeLinks = freeLinks(chip);
    this.isFree = new Uint8Array(chip.links.length);
    for (const link of this.freeLinks) this.isFree[link] = 1;
    this.busOf = chip.links.map(() => undefined);
    this.buses = start.map((bus) => this.rate(bus));
    this.adopt(this.buses);
  }

  rewired({ removed, added }: Rewiring): RatedBus[] {
    const buses: RatedBus[] = [];
    for (const bus of this.buses) if (!removed.includes(bus)) buses.push(bus);
    for (const links of added) if (links.length > 0) buses.push(this.rate(busFor(this.chip, links)));
    return buses;
  }

  /** The buses, once the distances of these cores have changed. */
  afterMoving(cores: readonly number[]): RatedBus[] {
    const buses: RatedBus[] = [];
    for (const bus of this.buses) {
      let isTouched = false;
      for (const core of cores) isTouched ||= bus.cores.includes(core);
      buses.push(isTouched ? this.rate(bus) : bus);
    }
    return buses;
  }

  adopt(buses: readonly RatedBus[]): void {
    this.buses = buses;
    for (const bus of buses) {
      if (!this.isFree[bus.links[0]] || this.busOf[bus.links[0]] === bus) continue;
      for (const link of bus.links) this.busOf[link] = bus;
    }
  }

  private rate(bus: Bus): RatedBus {
    const { cores, links } = bus;
    this.work += WORK_PER_BUS + (cores.length * cores.length) / 2 + links.length * (4 + cores.length / 2);
    let ringsMm = 0;
    for (const core of cores) ringsMm += this.chip.ringsMm[core];
    return rateBus(this.chip, bus, ringsMm + this.spanningTreeNm(cores) / NM_PER_MM);
  }

  /** Prim's algorithm. */
  private spanningTreeNm(cores: readonly number[]): number {
    const { reach, waiting, gapsNm } = this;
    for (let at = 1; at < cores.length; at++) {
      waiting[at - 1] = cores[at];
      reach[at - 1] = Infinity;
    }
    let lengthNm = 0;
    let joined = cores[0];
    for (let left = cores.length - 1; left > 0; left--) {
      let nearest = 0;
      for (let at = 0; at < left; at++) {
        const gapNm = gapsNm[joined * waiting.length + waiting[at]];
        if (gapNm < reach[at]) reach[at] = gapNm;
        if (reach[at] < reach[nearest]) nearest = at;
      }
      lengthNm += reach[nearest];
      joined = waiting[nearest];
      waiting[nearest] = waiting[left - 1];
      reach[nearest] = reach[left - 1];
    }
    return lengthNm;
  }
}
