import type { SoftwareTime } from '../../../hardware/software-time';
import { sum } from '../../../search/collections';

export interface Row {
  key: string;
  /** For a row that stands for a region's cold children: that region. */
  region: number;
  /** Those children. */
  folded?: number[];
  depth: number;
  share: number;
  parentRow: number | null;
  /** Undefined for a leaf. */
  isOpen?: boolean;
}

/** Regions with less of the time than this are folded into one row. */
const COLD_SHARE = 0.005;
const FIRST_ROWS = 30;
/** More children than this are revealed in batches. */
const BATCH = 200;

const shareOf = (time: SoftwareTime, region: number): number => time.regionCycles(region) / time.totalCycles;

const foldKey = (region: number, batch: number): string => `${region} more ${batch}`;

/** Functions go by their time. A loop's test is too small to be worth a row of its own. */
function splitChildren(time: SoftwareTime, region: number): { hot: number[]; cold: number[] } {
  const { regions, loops } = time.program;
  const { children, loop } = regions[region];
  const ordered = region === 0 ? children.toSorted((a, b) => shareOf(time, b) - shareOf(time, a)) : children;
  const isTest = (child: number): boolean =>
    loop !== undefined &&
    children.length > 1 &&
    regions[child].kind === 'block' &&
    regions[child].blocks[0] === loops[loop].header;
  const isHot = (child: number): boolean => shareOf(time, child) >= COLD_SHARE && !isTest(child);
  return { hot: ordered.filter(isHot), cold: ordered.filter((child) => !isHot(child)) };
}

/** The hottest regions are opened first, until the outline is long enough. It does not depend on the design. */
export function initiallyOpen(time: SoftwareTime): Set<string> {
  const { regions } = time.program;
  const open = new Set<string>();
  const frontier = [0];
  const isWorthOpening = (region: number): boolean =>
    regions[region].kind === 'function' ||
    regions[region].children.some(
      (child) => regions[child].kind !== 'block' || time.program.blocks[regions[child].blocks[0]].forbidden,
    );
  for (let rows = 0; frontier.length > 0 && rows < FIRST_ROWS;) {
    const [region] = frontier.sort((a, b) => shareOf(time, b) - shareOf(time, a)).splice(0, 1);
    const { hot } = splitChildren(time, region);
    open.add(String(region));
    rows += hot.length;
    frontier.push(...hot.filter(isWorthOpening));
  }
  return open;
}

export function outlineOf(time: SoftwareTime, open: ReadonlySet<string>): Row[] {
  const rows: Row[] = [];
  const addChildren = (region: number, depth: number, parentRow: number | null): void => {
    const { hot, cold } = splitChildren(time, region);
    let batch = 0;
    while (open.has(foldKey(region, batch))) batch++;
    const shown = new Set([...hot, ...cold.slice(0, batch * BATCH)]);
    const folded = cold.slice(batch * BATCH);
    const order =
      region === 0 ? [...shown] : time.program.regions[region].children.filter((child) => shown.has(child));
    for (const child of order) {
      const isOpen = time.program.regions[child].children.length > 0 ? open.has(String(child)) : undefined;
      rows.push({ key: String(child), region: child, depth, share: shareOf(time, child), parentRow, isOpen });
      if (isOpen) addChildren(child, depth + 1, rows.length - 1);
    }
    const share = sum(folded, (child) => shareOf(time, child));
    // Cold blocks are glue; they get a row only where the user has asked for them, or where nothing else shows.
    const isGlue =
      folded.every((child) => time.program.regions[child].kind === 'block') &&
      hot.length > 0 &&
      !open.has('glue');
    if (folded.length > 0 && !isGlue)
      rows.push({ key: foldKey(region, batch), region, folded, depth, share, parentRow, isOpen: false });
  };
  addChildren(0, 0, null);
  return rows;
}

/** The row that stands for each region: its own, or the nearest one that hides it. */
export function rowFinder(time: SoftwareTime, rows: readonly Row[]): (region: number) => number | undefined {
  const direct = new Map(
    rows.flatMap((row, index) => (row.folded ?? [row.region]).map((region) => [region, index] as const)),
  );
  return (region) => {
    let at: number | null = region;
    while (at !== null && !direct.has(at)) at = time.program.regions[at].parent;
    return at === null ? undefined : direct.get(at);
  };
}
