import type { Floorplan } from '../../../hardware/floorplan/cluster-growth';
import { centreDistance } from '../../../hardware/floorplan/geometry';
import { MovableFloorplan } from '../../../hardware/floorplan/movable-floorplan';
import type { Annealable } from '../../../search/anneal';
import type { Random } from '../../../search/random';
import type { Bus, RatedBus } from '../bus-model';
import type { Chip } from '../chip';
import type { Layout } from '../routed';
import { Architecture, type Rewiring } from './architecture';
import type { Goal } from './goals';

const WORK_PER_MOVE = 100;
const REWIRING_SHARES: Record<Freedom, number> = { free: 0.5, anchored: 0.75, 'cores-only': 0 };
/** A faint pull to the middle of the die, or to a core's anchor, which keeps order where no bus cares. */
const GRAVITY = 0.03;

/** `anchored` cores move only for a gain, so that neighbouring designs of a front look alike. */
export type Freedom = 'free' | 'anchored' | 'cores-only';

/** Anneals the placement and the buses together. Unlike a primary bus structure, a bus may take any links. */
export class JointAnnealer implements Annealable<Layout<RatedBus>> {
  cost: number;
  private readonly floorplan: MovableFloorplan;
  private readonly architecture: Architecture;
  private spreadNm: number;
  private proposed: { buses: readonly RatedBus[]; cost: number; spreadNm: number; movedCores: boolean };

  constructor(
    private readonly chip: Chip,
    private readonly start: Floorplan,
    buses: readonly Bus[],
    private readonly goal: Goal,
    private readonly freedom: Freedom,
  ) {
    this.floorplan = new MovableFloorplan(start, chip.traffic, chip.pins);
    this.architecture = new Architecture(chip, buses, this.floorplan.gapsNm);
    this.spreadNm = this.measureSpread();
    this.cost = this.price(this.architecture.buses, this.spreadNm);
    this.proposed = { buses: [], cost: this.cost, spreadNm: 0, movedCores: false };
  }

  get work(): number {
    return this.architecture.work;
  }

  propose(random: Random): number | null {
    const { architecture, floorplan } = this;
    const movedCores = random.next() >= REWIRING_SHARES[this.freedom];
    architecture.work += WORK_PER_MOVE + (movedCores ? 4 * floorplan.cells.length : 0);
    let buses: RatedBus[];
    if (movedCores) {
      const moved = floorplan.move(random);
      if (!moved) return null;
      architecture.work += 6 * floorplan.cells.length + 4 * architecture.buses.length;
      buses = architecture.afterMoving(moved);
    } else {
      const rewiring = this.randomRewiring(random);
      if (!rewiring) return null;
      buses = architecture.rewired(rewiring);
    }
    architecture.work += 4 * buses.length;
    const spreadNm = movedCores ? this.measureSpread() : this.spreadNm;
    this.proposed = { buses, cost: this.price(buses, spreadNm), spreadNm, movedCores };
    if (!movedCores || this.freedom !== 'anchored' || this.proposed.cost < this.cost)
      return this.proposed.cost;
    floorplan.undo();
    return null;
  }

  accept(): void {
    this.architecture.adopt(this.proposed.buses);
    this.cost = this.proposed.cost;
    this.spreadNm = this.proposed.spreadNm;
  }

  reject(): void {
    if (this.proposed.movedCores) this.floorplan.undo();
  }

  snapshot(): Layout<RatedBus> {
    return { cells: [...this.floorplan.cells], buses: this.architecture.buses, routing: 'nearest-first' };
  }

  proposal(): Layout<RatedBus> {
    return { ...this.snapshot(), buses: this.proposed.buses };
  }

  private measureSpread(): number {
    let spreadNm = 0;
    const { cells, die } = this.start;
    for (let cell = 0; cell < cells.length; cell++)
      spreadNm += centreDistance(this.floorplan.cells[cell], this.freedom === 'anchored' ? cells[cell] : die);
    return spreadNm;
  }

  private price(buses: readonly RatedBus[], spreadNm: number): number {
    const { width, height } = this.start.die;
    return this.goal(buses) + (GRAVITY * spreadNm) / (width + height) / this.chip.scales.buses;
  }

  /** Moves one link, all of a core's links or a whole bus's, to a bus nearby, any bus or a new one. */
  private randomRewiring(random: Random): Rewiring | null {
    const { freeLinks, busOf } = this.architecture;
    const { links, traffic } = this.chip;
    if (freeLinks.length === 0) return null;
    const link = random.pick(freeLinks);
    const core = random.next() < 0.5 ? links[link].a : links[link].b;
    const peers = traffic[random.next() < 0.5 ? links[link].a : links[link].b];
    const [where, what] = [random.next(), random.next()];
    const rival = where < 0.8 ? random.pick(peers).link : random.pick(freeLinks);
    const [from, to] = [busOf[link], where < 0.92 ? busOf[rival] : undefined];
    if (!from || from === to) return null;

    const [staying, arriving]: number[][] = [[], to ? [...to.links] : []];
    for (const other of from.links) {
      const isAtCore = links[other].a === core || links[other].b === core;
      (other === link || (what > 0.5 && isAtCore) || what > 0.92 ? arriving : staying).push(other);
    }
    // An exchange gets past a bus that is full, or one that must not fall empty.
    if (to && what < 0.15) staying.push(...arriving.splice(arriving.indexOf(rival), 1));
    return { removed: to ? [from, to] : [from], added: [staying, arriving] };
  }
}
