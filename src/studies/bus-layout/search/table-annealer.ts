import type { Annealable } from '../../../search/anneal';
import type { Random } from '../../../search/random';
import type { Bus, RatedBus } from '../bus-model';
import type { Architecture, Rewiring } from './architecture';
import type { Goal } from './goals';

const WORK_PER_MOVE = 150;

/**
 * Section 3's annealing over the synthesis table, which is too large to write out. A move selects a random
 * primary bus structure in a random row, eliminates the buses that clash, and covers the rows they leave.
 */
export class TableAnnealer implements Annealable<readonly Bus[]> {
  cost: number;
  private proposed: { buses: readonly RatedBus[]; cost: number };
  /** Marks are set by writing the current stamp, so that none needs clearing. */
  private readonly coreMarks: Uint32Array;
  private stamp = 0;
  private readonly isOpen: Uint8Array;

  constructor(
    private readonly architecture: Architecture,
    private readonly goal: Goal,
  ) {
    this.cost = goal(architecture.buses);
    this.proposed = { buses: architecture.buses, cost: this.cost };
    this.coreMarks = new Uint32Array(architecture.chip.names.length);
    this.isOpen = new Uint8Array(architecture.chip.links.length);
  }

  get work(): number {
    return this.architecture.work;
  }

  propose(random: Random): number | null {
    const { architecture } = this;
    architecture.work += WORK_PER_MOVE + 4 * architecture.buses.length;
    if (architecture.freeLinks.length === 0) return null;
    const row = random.pick(architecture.freeLinks);
    const buses = architecture.rewired(this.eliminate(this.select(row, random), random));
    this.proposed = { buses, cost: this.goal(buses) };
    return this.proposed.cost;
  }

  accept(): void {
    this.architecture.adopt(this.proposed.buses);
    this.cost = this.proposed.cost;
  }

  reject(): void {
    // A proposal changes nothing until it is accepted.
  }

  snapshot(): readonly Bus[] {
    return this.architecture.buses;
  }

  proposal(): readonly Bus[] {
    return this.proposed.buses;
  }

  /** The links of a structure in this row: its bus with a neighbouring one, with more cores, or with fewer. */
  private select(row: number, random: Random): number[] {
    const { busOf, chip } = this.architecture;
    const own = busOf[row]?.cores ?? [];
    const kind = random.next();
    let cores = kind < 0.2 ? [chip.links[row].a, chip.links[row].b] : [...own];
    if (kind < 0.65) {
      for (let more = random.below(4); more > 0; more--) cores.push(this.peerOf(cores, random).other);
    } else if (kind < 0.85) {
      cores.push(...(busOf[this.peerOf(own, random).link]?.cores ?? []));
    } else {
      const dropped = random.pick(own);
      cores = cores.filter((core) => core !== dropped);
    }
    return this.grow(row, (core) => cores.includes(core));
  }

  private peerOf(cores: readonly number[], random: Random): { link: number; other: number } {
    const peers = this.architecture.chip.traffic[random.pick(cores)];
    return random.pick(peers);
  }

  private eliminate(selected: number[], random: Random): Rewiring {
    const { isOpen, architecture } = this;
    const removed: RatedBus[] = [];
    for (const link of selected) {
      const bus = architecture.busOf[link];
      if (bus && !removed.includes(bus)) removed.push(bus);
    }
    const rows: number[] = [];
    for (const bus of removed) rows.push(...bus.links);
    for (const link of rows) isOpen[link] = 1;
    for (const link of selected) isOpen[link] = 0;
    const added = [selected];
    for (let left = rows.length, at = random.below(left); left > 0; left--, at = (at + 1) % rows.length) {
      if (!isOpen[rows[at]]) continue;
      const links = this.grow(rows[at], (core) => this.needsOnlyOpenRows(core));
      for (const link of links) isOpen[link] = 0;
      added.push(links);
    }
    return { removed, added };
  }

  private needsOnlyOpenRows(core: number): boolean {
    const { busOf, chip } = this.architecture;
    for (const { link, other } of chip.traffic[core]) {
      this.architecture.work++;
      if (this.coreMarks[other] === this.stamp && busOf[link] && !this.isOpen[link]) return false;
    }
    return true;
  }

  /** The links of the structure that grows from a row's two cores over every core that `admits`. */
  private grow(row: number, admits: (core: number) => boolean): number[] {
    const { busOf, chip } = this.architecture;
    const { coreMarks } = this;
    const stamp = ++this.stamp;
    const cores = [chip.links[row].a, chip.links[row].b];
    for (const core of cores) coreMarks[core] = stamp;
    const links: number[] = [];
    for (const core of cores) {
      this.architecture.work += 4 * chip.traffic[core].length;
      for (const { link, other } of chip.traffic[core]) {
        if (!busOf[link]) continue;
        if (coreMarks[other] !== stamp && admits(other)) {
          coreMarks[other] = stamp;
          cores.push(other);
        }
        if (coreMarks[other] === stamp && core < other) links.push(link);
      }
    }
    return links;
  }
}
