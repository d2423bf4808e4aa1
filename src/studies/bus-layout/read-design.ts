import { overlaps, type Rect } from '../../hardware/floorplan/geometry';
import { formatPercent, formatQuantity } from '../../model/quantity';
import { groupBy, sum } from '../../search/collections';
import type { Bus } from './bus-model';
import type { Chip } from './chip';
import { busName, cellOf, type Design } from './design';
import { ascending, linkName } from './network';
import type { Layout } from './routed';

const SHARE_TOLERANCE = 1e-6;

function readCells(chip: Chip, { placement }: Design, faults: string[]): Rect[] {
  const places = groupBy(placement, ({ core }) => core);
  for (const name of places.keys())
    if (chip.coreNamed(name) === undefined) faults.push(`There is no core ${name}.`);
  const cells = chip.cores.flatMap(({ name, widthUm, heightUm }) => {
    const [place, ...others] = places.get(name) ?? [];
    if (!place || others.length > 0)
      faults.push(`${name} is ${place ? 'placed more than once' : 'not placed'}.`);
    if (!place) return [];
    const { width, height } = place;
    if (!(width === widthUm && height === heightUm) && !(width === heightUm && height === widthUm))
      faults.push(`${name} is ${widthUm} × ${heightUm} µm, not ${width} × ${height} µm.`);
    return [cellOf(place, chip.knobs.channel)];
  });
  if (faults.length > 0) return cells;
  const macro = (core: number): Rect => cellOf(places.get(chip.names[core])?.[0] ?? cells[core], 0);
  for (let a = 0; a < cells.length; a++) {
    for (let b = a + 1; b < cells.length; b++) {
      if (!overlaps(cells[a], cells[b])) continue;
      const fault = overlaps(macro(a), macro(b))
        ? 'overlap'
        : `leave no room for a channel of ${formatQuantity(chip.knobs.channel, 'µm')}`;
      faults.push(`${chip.names[a]} and ${chip.names[b]} ${fault}.`);
    }
  }
  return cells;
}

function readBus(
  chip: Chip,
  { cores, links, shares }: Design['buses'][number],
  name: string,
  faults: string[],
): Bus {
  const refuse = (fault: string): never[] => (faults.push(`${name} ${fault}.`), []);
  const bus = {
    cores: cores.flatMap((core) => chip.coreNamed(core) ?? refuse(`joins ${core}, which is no core`)),
    links: links.flatMap((ends) => {
      const missing = ends.find((end) => !cores.includes(end));
      if (missing !== undefined) return refuse(`carries ${ends.join('–')} but does not reach ${missing}`);
      return chip.linkNamed(ends) ?? refuse(`carries ${ends.join('–')}, which is no link`);
    }),
  };
  if (links.length === 0) refuse('carries no link');
  if (new Set(bus.cores).size < bus.cores.length) refuse('lists a core twice');
  if (new Set(bus.links).size < bus.links.length) refuse('lists a link twice');
  if (shares && shares.length !== links.length) refuse('needs one share for each of its links');
  return { cores: bus.cores.sort(ascending), links: bus.links, shares };
}

/** Looks up a design's names. `faults` are what keeps it from being routed at all. */
export function readDesign(chip: Chip, design: Design): { layout: Layout; faults: string[] } {
  const faults: string[] = [];
  const cells = readCells(chip, design, faults);
  const read = design.buses.map((bus, index) => readBus(chip, bus, busName(index), faults));
  const carriers = groupBy(
    read.flatMap(({ links }) => links),
    (link) => link,
  );
  const buses = read.map((bus) => ({
    ...bus,
    shares: bus.shares ?? bus.links.map((link) => 1 / (carriers.get(link)?.length ?? 1)),
  }));
  return { layout: { cells, buses, routing: design.routing ?? 'nearest-first' }, faults };
}

/** Every link is carried in full, and by one bus unless the architecture may be redundant. */
export function coverageFaults(chip: Chip, buses: readonly Bus[]): string[] {
  const carried = groupBy(
    buses.flatMap(({ links, shares }, bus) =>
      links.map((link, at) => ({ link, bus, share: shares?.[at] ?? 1 })),
    ),
    ({ link }) => link,
  );
  return [...chip.links.keys()].flatMap((link) => {
    const parts = carried.get(link) ?? [];
    const total = sum(parts, ({ share }) => share);
    if (parts.length === 0) return `No bus carries ${linkName(chip, link)}.`;
    if (parts.length > 1 && !chip.knobs.redundant)
      return `${linkName(chip, link)} is on ${parts.map(({ bus }) => busName(bus)).join(' and ')}, but redundant buses are off.`;
    return Math.abs(total - 1) > SHARE_TOLERANCE
      ? `The shares of ${linkName(chip, link)} add up to ${formatPercent(total)}.`
      : [];
  });
}
