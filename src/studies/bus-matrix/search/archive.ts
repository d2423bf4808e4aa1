import { sum } from '../../../search/collections';
import { areaOf, type Bus } from '../bus';
import type { Mapper, Unit } from './trials';
import { countBuses, withLocalBuses } from './units';

export interface Entry {
  groups: number[][];
  matrix: Bus[];
  buses: number;
  areaMm2: number;
}

const SAME_AREA_MM2 = 1e-9;

type Costs = Pick<Entry, 'buses' | 'areaMm2'>;

/** Whether `a` is at least as good in both. */
const matches = (a: Costs, b: Costs): boolean => a.buses <= b.buses && a.areaMm2 <= b.areaMm2 + SAME_AREA_MM2;

/** The verified designs that no other beats, fewest buses first. */
export class Archive {
  entries: Entry[] = [];

  constructor(private readonly units: readonly Unit[]) {}

  get fewestBuses(): number {
    return this.entries.at(0)?.buses ?? Infinity;
  }

  wouldKeep(buses: number, areaMm2: number): boolean {
    return !this.entries.some((entry) => matches(entry, { buses, areaMm2 }));
  }

  private build(groups: number[][], map: Mapper): Entry | null {
    const matrix = withLocalBuses(this.units, groups, map);
    return (
      matrix && {
        groups,
        matrix,
        buses: countBuses(matrix),
        areaMm2: sum(matrix, ({ devices }) => areaOf(devices)),
      }
    );
  }

  private insert(entry: Entry): void {
    this.entries = [...this.entries.filter((other) => !matches(entry, other)), entry].sort(
      (a, b) => a.buses - b.buses,
    );
  }

  /** Units that are in no group go on local buses. */
  offer(groups: number[][], map: Mapper): 'invalid' | 'beaten' | 'kept' {
    const entry = this.build(groups, map);
    if (!entry) return 'invalid';
    if (!this.wouldKeep(entry.buses, entry.areaMm2)) return 'beaten';
    this.insert(entry);
    return 'kept';
  }

  /** Takes the new groups if they are no worse, and returns whichever entry stands. */
  replace(old: Entry, groups: number[][], map: Mapper): Entry {
    const entry = this.build(groups, map);
    if (!entry || !matches(entry, old) || !this.entries.includes(old)) return old;
    this.insert(entry);
    return entry;
  }
}
