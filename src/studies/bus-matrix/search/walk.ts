import type { Annealable } from '../../../search/anneal';
import { sum } from '../../../search/collections';
import type { Random } from '../../../search/random';
import { areaOf } from '../bus';
import type { Archive } from './archive';
import type { BestMapping } from './best-mapping';
import type { Clustering } from './clustering';
import type { Trials } from './trials';

/** A set of units on one bus. Its area is an estimate until it is simulated, and the simulator may refuse it. */
interface Group {
  members: number[];
  load: number;
  buses: number;
  areaMm2: number;
  verdict: 'untried' | 'kept-up' | 'refused';
}

const EMPTY: Group = { members: [], load: 0, buses: 0, areaMm2: 0, verdict: 'kept-up' };

/** What a refused group costs beyond its buses: enough that the walk soon leaves it. */
const REFUSAL_BUSES = 3;
/** Work is counted in moves; these cost about as much time as one. */
const BURSTS_PER_MOVE = 10;
const MOVES_PER_NEW_MEMBER = 1.5;
const MOST_REMEMBERED = 50_000;

export interface WalkContext {
  trials: Trials;
  /** Over all units, the local ones too. */
  problem: Clustering;
  mapping: BestMapping;
  archive: Archive;
}

/**
 * Moves and swaps units between buses, pricing each by arithmetic. Only a state that would join the front is
 * simulated, and what the simulator finds replaces the estimate from then on.
 */
export class ClusterWalk implements Annealable<null> {
  private readonly known = new Map<string, Group | null>();
  private groups: Group[] = [];
  private readonly slotOf: number[] = [];
  private readonly seenAt: number[] = [];
  private pending: [slot: number, group: Group][] = [];
  private busesPerMm2 = 0;
  private moves = 0;
  cost = 0;

  constructor(
    private readonly context: WalkContext,
    private readonly movable: readonly number[],
  ) {}

  get work(): number {
    return this.moves + this.context.trials.bursts / BURSTS_PER_MOVE;
  }

  startFrom(start: readonly number[][], busesPerMm2: number): void {
    const placed = new Set(start.flat());
    const rest = this.movable.filter((unit) => !placed.has(unit)).map((unit) => [unit]);
    this.groups = [...start, ...rest].flatMap((members) => this.groupOf(members) ?? []);
    this.groups.forEach(({ members }, slot) => members.forEach((unit) => (this.slotOf[unit] = slot)));
    this.busesPerMm2 = busesPerMm2;
    this.review();
  }

  private groupOf(members: number[]): Group | null {
    if (members.length === 0) return EMPTY;
    if (this.known.size > MOST_REMEMBERED) this.known.clear();
    const key = String.fromCharCode(...members);
    let group = this.known.get(key);
    if (group === undefined) this.known.set(key, (group = this.estimate(members)));
    return group;
  }

  private estimate(members: number[]): Group | null {
    const { problem, mapping } = this.context;
    const stamp = (this.moves += MOVES_PER_NEW_MEMBER * members.length);
    if (problem.allows && !problem.allows(members)) return null;
    let [load, masters] = [0, 0];
    for (const unit of members) {
      load += problem.items[unit].load;
      for (const master of problem.items[unit].masters) {
        if (this.seenAt[master] !== stamp) masters++;
        this.seenAt[master] = stamp;
      }
    }
    return {
      members,
      load,
      buses: masters > 1 ? masters : 0,
      areaMm2: mapping.estimateArea(members),
      verdict: 'untried',
    };
  }

  private priceOf({ buses, areaMm2, verdict }: Group): number {
    return buses + this.busesPerMm2 * areaMm2 + (verdict === 'refused' ? REFUSAL_BUSES : 0);
  }

  propose(random: Random): number | null {
    const { movable, slotOf, groups } = this;
    const { items, capacity } = this.context.problem;
    this.moves++;
    const [unit, other] = [random.pick(movable), random.pick(movable)];
    const kind = random.next();
    const from = slotOf[unit];
    const isAlone = slotOf[other] === from || kind < 0.04;
    if (isAlone && (kind > 0.3 || groups[from].members.length === 1)) return null;
    const vacant = groups.indexOf(EMPTY);
    const to = !isAlone ? slotOf[other] : vacant >= 0 ? vacant : groups.push(EMPTY) - 1;
    const going = !isAlone && kind > 0.92 ? groups[from].members : [unit];
    const coming = !isAlone && kind > 0.55 && kind <= 0.92 ? [other] : [];

    const shift = sum(going, (member) => items[member].load) - sum(coming, (member) => items[member].load);
    if (groups[to].load + shift > capacity || groups[from].load - shift > capacity) return null;
    const changed = (slot: number, out: number[], added: number[]): Group | null =>
      this.groupOf(
        [...groups[slot].members.filter((member) => !out.includes(member)), ...added].sort((a, b) => a - b),
      );
    const [source, target] = [changed(from, going, coming), changed(to, coming, going)];
    if (!source || !target || target.verdict === 'refused' || source.verdict === 'refused') return null;
    this.pending = [
      [from, source],
      [to, target],
    ];
    return (
      this.cost +
      this.priceOf(source) +
      this.priceOf(target) -
      this.priceOf(groups[from]) -
      this.priceOf(groups[to])
    );
  }

  accept(): void {
    for (const [slot, group] of this.pending) {
      this.groups[slot] = group;
      for (const unit of group.members) this.slotOf[unit] = slot;
    }
    this.review();
  }

  reject(): void {
    this.pending = [];
  }

  /** The archive keeps what is worth keeping. */
  snapshot(): null {
    return null;
  }

  private isPromising(): boolean {
    let [buses, areaMm2] = [0, 0];
    for (const group of this.groups) {
      if (group.verdict === 'refused') return false;
      buses += group.buses;
      areaMm2 += group.areaMm2;
    }
    return this.context.archive.wouldKeep(buses, areaMm2);
  }

  private review(): void {
    const { mapping, archive } = this.context;
    while (this.isPromising()) {
      const untried = this.groups
        .filter(({ verdict }) => verdict === 'untried')
        .sort((a, b) => b.load - a.load)[0];
      if (!untried) {
        archive.offer(
          this.groups.filter((group) => group !== EMPTY).map(({ members }) => members),
          mapping.map,
        );
        break;
      }
      const bus = mapping.map(untried.members);
      untried.verdict = bus ? 'kept-up' : 'refused';
      if (bus) untried.areaMm2 = areaOf(bus.devices);
    }
    this.cost = 0;
    for (const group of this.groups) this.cost += this.priceOf(group);
  }
}
