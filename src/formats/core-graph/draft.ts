import {
  type Core,
  CORE_ROLES,
  type CoreGraph,
  type CoreRole,
  DEFAULT_MBPS,
  DEFAULT_SIDE_UM,
  type Link,
} from '../../model/core-graph';
import { type Diagnostic, InputError, type Place, warning } from '../../model/input-error';
import { formatCount, formatNumber } from '../../model/quantity';
import { MOST_CORES, MOST_LINKS } from '../limits';
import { quoted } from '../numbers';

export interface DraftCore extends Partial<Core> {
  name: string;
  place: Place;
}

export interface DraftLink {
  source: string;
  target: string;
  mbps?: number;
  place: Place;
}

/** What a file says, before it is checked and its gaps are filled. Every core-graph reader makes one. */
export interface Draft {
  file: string;
  /** Null where the format names cores only by using them. */
  cores: DraftCore[] | null;
  links: DraftLink[];
  /** The reader's own assumptions. */
  warnings: Diagnostic[];
}

export const assumedUnit = (file: string): Diagnostic =>
  warning('loads have no unit, so Mbps is assumed', { file });

/** Where every link is listed in both directions with one load, the graph is undirected, and each counts once. */
export function withoutMirrors(links: DraftLink[], file: string, warnings: Diagnostic[]): DraftLink[] {
  const keyOf = (source: string, target: string): string => JSON.stringify([source, target]);
  const positions = new Map(links.map(({ source, target }, index) => [keyOf(source, target), index]));
  const mirrors = links.map(({ source, target }) => positions.get(keyOf(target, source)) ?? -1);
  if (
    positions.size < links.length ||
    mirrors.some((mirror, index) => links[mirror]?.mbps !== links[index].mbps)
  )
    return links;
  const once = links.filter((_, index) => index <= mirrors[index]);
  if (once.length < links.length)
    warnings.push(
      warning(
        'every load is listed in both directions, so each is counted once, in the direction listed first',
        { file },
      ),
    );
  return once;
}

const ROLE_WORDS = new Map<string, CoreRole>([
  ...CORE_ROLES.map((role) => [role, role] as const),
  ['initiator', 'master'],
  ['manager', 'master'],
  ['target', 'slave'],
  ['subordinate', 'slave'],
]);

export function readRole(text: string, place: Place): CoreRole {
  const role = ROLE_WORDS.get(text.trim().toLowerCase());
  if (!role) throw new InputError(`${quoted(text)} is not a role; use master, slave, memory or both`, place);
  return role;
}

const MOST_SIDE_UM = 1e9;
const MOST_MBPS = 1e12;

/** The cores that links mention: by number if all are numbers, otherwise as they come. */
export function coresOfLinks(links: DraftLink[]): DraftCore[] {
  const cores = new Map<string, DraftCore>();
  for (const { source, target, place } of links)
    for (const name of [source, target]) if (!cores.has(name)) cores.set(name, { name, place });
  const found = [...cores.values()];
  return found.every(({ name }) => /^\d+$/.test(name))
    ? found.sort((a, b) => Number(a.name) - Number(b.name))
    : found;
}

function indexCores(cores: DraftCore[], file: string): Map<string, number> {
  if (cores.length === 0) throw new InputError('there are no cores in it', { file });
  if (cores.length > MOST_CORES)
    throw new InputError(`there are more cores than the limit of ${MOST_CORES}`, cores[MOST_CORES].place);
  const indices = new Map<string, number>();
  cores.forEach(({ name, widthUm, heightUm, place }, index) => {
    if (name === '') throw new InputError('a core has no name', place);
    if (/\p{Cc}/u.test(name))
      throw new InputError(`the name ${quoted(name)} holds a control character`, place);
    if (indices.has(name)) throw new InputError(`there are two cores named ${quoted(name)}`, place);
    const bad = [widthUm, heightUm].find((side) => side !== undefined && !(side > 0 && side <= MOST_SIDE_UM));
    if (bad !== undefined)
      throw new InputError(
        `core ${quoted(name)} has a side of ${bad} µm; it must be above 0 and at most ${formatCount(MOST_SIDE_UM)}`,
        place,
      );
    indices.set(name, index);
  });
  return indices;
}

export function unknownCore(name: string, known: string[], place: Place): InputError {
  const near = known.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  const listed = known.slice(0, 8).join(', ') + (known.length > 8 ? ` and ${known.length - 8} more` : '');
  const hint = near ? `did you mean ${quoted(near)}?` : `the cores are ${listed}`;
  return new InputError(`unknown core ${quoted(name)}; ${hint}`, place);
}

/** One warning for all the items, at the first. */
function summary(items: { place: Place }[], noun: string, text: string): Diagnostic[] {
  return items.length > 0 ? [warning(`${text} (${formatCount(items.length, noun)})`, items[0].place)] : [];
}

function resolveLinks(drafts: DraftLink[], indices: Map<string, number>, warnings: Diagnostic[]): Link[] {
  const links = new Map<number, Link>();
  const [repeated, looped, idle]: DraftLink[][] = [[], [], []];
  for (const draft of drafts) {
    const { mbps = DEFAULT_MBPS, place } = draft;
    const [source, target] = [draft.source, draft.target].map((name) => {
      const index = indices.get(name);
      if (index === undefined) throw unknownCore(name, [...indices.keys()], place);
      return index;
    });
    if (!(mbps >= 0 && mbps <= MOST_MBPS)) {
      const fault = mbps < 0 ? 'negative' : `above the limit of ${formatCount(MOST_MBPS)} Mbps`;
      throw new InputError(`the load from ${draft.source} to ${draft.target} is ${fault} (${mbps})`, place);
    }
    const key = source * indices.size + target;
    const earlier = links.get(key);
    if (mbps === 0) idle.push(draft);
    else if (source === target) looped.push(draft);
    else if (earlier) {
      earlier.mbps = Number((earlier.mbps + mbps).toPrecision(15));
      repeated.push(draft);
    } else links.set(key, { source, target, mbps });
    if (links.size > MOST_LINKS)
      throw new InputError(`there are more links than the limit of ${formatCount(MOST_LINKS)}`, place);
  }
  const unloaded = drafts.filter(({ mbps }) => mbps === undefined);
  warnings.push(
    ...summary(unloaded, 'link', `no load is given, so ${DEFAULT_MBPS} Mbps is assumed`),
    ...summary(repeated, 'link', 'a link is listed again, so its loads are added'),
    ...summary(looped, 'link', 'traffic from a core to itself needs no bus and is left out'),
    ...summary(idle, 'link', 'a link with a load of 0 is left out'),
  );
  return [...links.values()];
}

/** A square of the median area among the cores that have a size. */
function typicalSideUm(cores: DraftCore[]): number {
  const areas = cores.flatMap(({ widthUm, heightUm }) => (widthUm && heightUm ? widthUm * heightUm : []));
  if (areas.length === 0) return DEFAULT_SIDE_UM;
  return Number(Math.sqrt(areas.sort((a, b) => a - b)[areas.length >> 1]).toPrecision(3));
}

/** Checks a draft and fills its gaps, with a warning for each kind of assumption. */
export function completeGraph(draft: Draft): { graph: CoreGraph; warnings: Diagnostic[] } {
  const drafts = draft.cores ?? coresOfLinks(draft.links);
  const warnings = [...draft.warnings];
  const links = resolveLinks(draft.links, indexCores(drafts, draft.file), warnings);
  const senders = new Set(links.map(({ source }) => source));
  const receivers = new Set(links.map(({ target }) => target));
  const roleOf = (index: number): CoreRole =>
    senders.has(index) === receivers.has(index) ? 'both' : senders.has(index) ? 'master' : 'slave';
  const side = typicalSideUm(drafts);
  const cores = drafts.map(({ name, role, widthUm, heightUm }, index) => ({
    name,
    role: role ?? roleOf(index),
    widthUm: widthUm ?? heightUm ?? side,
    heightUm: heightUm ?? widthUm ?? side,
  }));

  const assume = (lacks: (core: DraftCore) => boolean, text: string): void => {
    const lacking = drafts.filter(lacks);
    if (lacking.length === drafts.length) warnings.push(warning(text, { file: draft.file }));
    else warnings.push(...summary(lacking, 'core', text));
  };
  assume(
    ({ widthUm, heightUm }) => !widthUm && !heightUm,
    `no size is given, so a core is assumed to be ${formatNumber(side)} × ${formatNumber(side)} µm`,
  );
  assume(({ widthUm, heightUm }) => !widthUm !== !heightUm, 'only one side is given, so a square is assumed');
  assume(
    ({ role }) => !role,
    'no role is given, so a core that only sends is assumed to be a master, one that only receives a slave, and any other both',
  );
  return { graph: { cores, links }, warnings };
}
