import type { Random } from '../../search/random';
import type { Floorplan, Traffic } from './cluster-growth';
import { beside, contains, gapBetween, overlaps, type Rect, SIDES, type Size, turned } from './geometry';

const NOTHING = -1;
const BLOCKED = -2;
const EVICTION_TRIES = 6;

/** A legal floorplan for an annealer. A move shifts one or two cells, so only their distances change. */
export class MovableFloorplan {
  readonly cells: Rect[];
  /** The gap between cells a and b is at `a * cells.length + b`. */
  readonly gapsNm: Float64Array;
  private readonly die: Rect;
  private readonly movable: number[];
  private before: [number, Rect][] = [];

  constructor(
    { cells, die }: Floorplan,
    private readonly traffic: Traffic,
    private readonly pins: ReadonlyMap<number, Rect>,
  ) {
    this.cells = [...cells];
    this.die = die;
    this.movable = [...cells.keys()].filter((cell) => !pins.has(cell));
    this.gapsNm = new Float64Array(cells.length ** 2);
    cells.forEach((rect, cell) => this.put(cell, rect));
  }

  /** Moves a cell against another, and finds room for any one that is in the way. Returns the cells moved. */
  move(random: Random): number[] | null {
    if (this.movable.length === 0) return null;
    const cell = random.pick(this.movable);
    const vacated = this.cells[cell];
    const shape = random.next() < 0.3 ? turned(vacated) : vacated;
    const kind = random.next();
    const place =
      kind < 0.15
        ? this.slid(cell, random)
        : kind < 0.4
          ? inCornerOf(random.pick(this.cells), shape, random)
          : this.nearPeer(cell, shape, random);
    const evicted = this.occupant(place, cell, cell);
    if (evicted === NOTHING) return this.apply([[cell, place]]);
    if (evicted === BLOCKED) return null;
    for (let attempt = 0; attempt < EVICTION_TRIES; attempt++) {
      const size = random.next() < 0.5 ? turned(this.cells[evicted]) : this.cells[evicted];
      const refuge =
        attempt < EVICTION_TRIES / 2
          ? inCornerOf(vacated, size, random)
          : this.nearPeer(evicted, size, random);
      if (overlaps(refuge, place) || this.occupant(refuge, cell, evicted) !== NOTHING) continue;
      return this.apply([
        [cell, place],
        [evicted, refuge],
      ]);
    }
    return null;
  }

  undo(): void {
    for (const [cell, rect] of this.before) this.put(cell, rect);
  }

  private apply(changes: [number, Rect][]): number[] {
    this.before = changes.map(([cell]) => [cell, this.cells[cell]]);
    for (const [cell, rect] of changes) this.put(cell, rect);
    return changes.map(([cell]) => cell);
  }

  private put(cell: number, rect: Rect): void {
    const { cells, gapsNm } = this;
    cells[cell] = rect;
    for (let other = 0; other < cells.length; other++)
      gapsNm[cell * cells.length + other] = gapsNm[other * cells.length + cell] = gapBetween(
        rect,
        cells[other],
      );
  }

  /** The one movable cell under `place`, leaving two out of account. */
  private occupant(place: Rect, ignored: number, alsoIgnored: number): number {
    if (!contains(this.die, place)) return BLOCKED;
    let found = NOTHING;
    for (let other = 0; other < this.cells.length; other++) {
      if (other === ignored || other === alsoIgnored || !overlaps(place, this.cells[other])) continue;
      if (found !== NOTHING || this.pins.has(other)) return BLOCKED;
      found = other;
    }
    return found;
  }

  private nearPeer(cell: number, size: Size, random: Random): Rect {
    const peers = this.traffic[cell];
    const anchor =
      peers.length > 0 && random.next() < 0.6 ? random.pick(peers).other : random.below(this.cells.length);
    const along = random.next() < 0.8 ? random.below(2) : random.next();
    return beside(this.cells[anchor], size, random.below(SIDES), along);
  }

  /** The cell, pushed in one direction until it meets another or the edge of the die. */
  private slid(cell: number, random: Random): Rect {
    const [rect, isAcross, isForward] = [this.cells[cell], random.next() < 0.5, random.next() < 0.5];
    const [axis, extent] = isAcross ? (['x', 'width'] as const) : (['y', 'height'] as const);
    const lane = { ...rect, [axis]: this.die[axis], [extent]: this.die[extent] };
    let [low, high] = [lane[axis], lane[axis] + lane[extent]];
    for (const other of this.cells) {
      if (other === rect || !overlaps(lane, other)) continue;
      if (other[axis] < rect[axis]) low = Math.max(low, other[axis] + other[extent]);
      else high = Math.min(high, other[axis]);
    }
    const [at, { x, y, width, height }] = [isForward ? high - rect[extent] : low, rect];
    return isAcross ? { x: at, y, width, height } : { x, y: at, width, height };
  }
}

function inCornerOf(room: Rect, { width, height }: Size, random: Random): Rect {
  const x = room.x + random.below(2) * (room.width - width);
  return { x, y: room.y + random.below(2) * (room.height - height), width, height };
}
