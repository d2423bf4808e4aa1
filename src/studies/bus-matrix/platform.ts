import { BUILT_IN_LIBRARY } from '../../model/memory-library';
import {
  type Arbitration,
  ARBITRATIONS,
  constraintsOf,
  type DataBlock,
  type MemoryModule,
  type MemorySystem,
  type MemoryType,
  memoryTypesOf,
  PLAIN_SYSTEM,
} from '../../model/memory-system';
import { cached, groupBy, sum } from '../../search/collections';
import { type MatrixProblem, slavesOfKey } from './design';
import { throughputKey } from './knobs';
import { type Transfer, transfersOf } from './traffic';

/** A link, at the load that the path knobs give it. */
export interface Flow extends Transfer {
  link: number;
  burstWords: number;
}

export interface Slave {
  core: number;
  flows: Flow[];
  masters: number[];
  mbps: number;
  block: DataBlock | null;
  memoryTypes: readonly MemoryType[];
  latencyNs: number;
  /** What its constraint set allows; clocks ascend. */
  clocksMhz: number[];
  arbitration: readonly Arbitration[];
  bufferDepth: number;
}

/** The input under the knobs: what is asked and what is allowed. It holds no decisions. */
export interface Platform {
  names: string[];
  widthBits: number;
  simulate: boolean;
  /** By link. */
  flows: Flow[];
  masters: number[];
  /** By core; only those that some link reaches. */
  slaves: Record<number, Slave>;
  /** Smallest area first. */
  library: MemoryModule[];
  fixedAreaMm2: number;
  forced: number[][];
  forbidden: number[][];
}

const USUAL_CLOCKS_MHZ = [25, 50, 100, 200, 300, 400, 600, 800, 1000, 1500, 2000];
const USUAL_BUFFER_DEPTH = 8;

export const ascending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);

/** Ascending. It is on the search's hot path, where flatMap and sort are slow. */
export function unionOf(keys: readonly number[], valuesOf: (key: number) => readonly number[]): number[] {
  const union: number[] = [];
  for (const key of keys) {
    for (const value of valuesOf(key)) {
      if (union.includes(value)) continue;
      let at = union.length;
      for (; at > 0 && union[at - 1] > value; at--) union[at] = union[at - 1];
      union[at] = value;
    }
  }
  return union;
}

/** The highest clock cuts a set short. It joins the global set if it lies outside every set, so that the knob always acts. */
function globalClocks({ global, local }: MemorySystem, maxClock: number): number[] {
  const listed = global.clocksMhz;
  if (!listed) return [...USUAL_CLOCKS_MHZ, maxClock];
  const highest = Math.max(...listed, ...local.flatMap(({ clocksMhz = [] }) => clocksMhz));
  return maxClock > highest || maxClock < Math.min(...listed) ? [...listed, maxClock] : listed;
}

function flowsOf({ input, knobs }: MatrixProblem, system: MemorySystem): Flow[] {
  const bursts = new Map(system.masters.map(({ core, burstWords }) => [core, burstWords]));
  return transfersOf(input.graph).map(({ master, slave, mbps: nominal }, link) => {
    const paths = system.paths.filter(({ links }) => links.includes(link));
    const scale =
      paths.length > 0
        ? sum(paths, (path) => knobs[throughputKey(path)]) / sum(paths, ({ mbps }) => mbps)
        : 1;
    const burstWords = bursts.get(master) ?? system.burstWords;
    return { master, slave, mbps: nominal * scale, link, burstWords };
  });
}

function buildPlatform(problem: MatrixProblem): Platform {
  const { input, knobs, choices } = problem;
  const { cores } = input.graph;
  const system = input.system ?? PLAIN_SYSTEM;
  const flows = flowsOf(problem, system);
  const usualClocks = globalClocks(system, knobs.maxClock);
  const slaves: Record<number, Slave> = {};
  for (const [core, own] of groupBy(flows, ({ slave }) => slave)) {
    const allowed = constraintsOf({ ...system, global: { ...system.global, clocksMhz: usualClocks } }, core);
    const block = system.blocks.find((other) => other.core === core) ?? null;
    const timing = system.slaves.find((other) => other.core === core);
    slaves[core] = {
      core,
      flows: own,
      masters: ascending(own.map(({ master }) => master)),
      mbps: sum(own, ({ mbps }) => mbps),
      block,
      memoryTypes: block ? memoryTypesOf(system, block) : [],
      latencyNs: timing?.latencyNs ?? 0,
      clocksMhz: ascending(allowed.clocksMhz ?? []).filter((clock) => clock <= knobs.maxClock),
      arbitration: allowed.arbitration ?? ARBITRATIONS,
      bufferDepth: (timing?.outOfOrder ?? block !== null) ? (allowed.bufferDepth ?? USUAL_BUFFER_DEPTH) : 0,
    };
  }
  const names = cores.map(({ name }) => name);
  const groupsOf = (keys: string[]): number[][] =>
    keys
      .map((key) => (slavesOfKey(key) ?? []).map((name) => names.indexOf(name)))
      .filter((group) => group.length > 0 && group.every((core) => core in slaves));
  const macros = cores.filter(
    ({ role }, core) => role === 'memory' && !system.blocks.some((block) => block.core === core),
  );
  return {
    names,
    widthBits: knobs.width,
    simulate: knobs.simulate,
    flows,
    masters: ascending(flows.map(({ master }) => master)),
    slaves,
    library: (system.library ?? BUILT_IN_LIBRARY).toSorted((a, b) => a.areaMm2 - b.areaMm2),
    fixedAreaMm2: system.fixedAreaMm2 + sum(macros, ({ widthUm, heightUm }) => (widthUm * heightUm) / 1e6),
    forced: groupsOf(choices.forced),
    forbidden: groupsOf(choices.forbidden),
  };
}

const platforms = new WeakMap<MatrixProblem, Platform>();

export const platformOf = (problem: MatrixProblem): Platform =>
  cached(platforms, problem, () => buildPlatform(problem));

export const mastersOf = ({ slaves }: Platform, cores: readonly number[]): number[] =>
  unionOf(cores, (core) => slaves[core].masters);

export const mbpsOf = ({ slaves }: Platform, cores: readonly number[]): number =>
  sum(cores, (core) => slaves[core].mbps);

/** The values that the constraint sets of all these slaves allow. */
export function allowedToAll<Value>(
  { slaves }: Platform,
  cores: readonly number[],
  allowed: (slave: Slave) => readonly Value[],
): Value[] {
  return allowed(slaves[cores[0]]).filter((value) =>
    cores.every((core) => allowed(slaves[core]).includes(value)),
  );
}

export const clocksOf = (platform: Platform, cores: readonly number[]): number[] =>
  allowedToAll(platform, cores, ({ clocksMhz }) => clocksMhz);

/** Dearest first. */
export function arbitrationsOf(platform: Platform, cores: readonly number[]): Arbitration[] {
  if (mastersOf(platform, cores).length === 1) return ['static'];
  const allowed = allowedToAll(platform, cores, ({ arbitration }) => arbitration);
  return ARBITRATIONS.filter((scheme) => allowed.includes(scheme)).reverse();
}

export const deepestBuffer = ({ slaves }: Platform, cores: readonly number[]): number =>
  Math.min(...cores.map((core) => slaves[core].bufferDepth));

/** Loads that fill a bus exactly still fit it, whatever the rounding of their sum. */
export const withSlack = (capacity: number): number => capacity * (1 + 1e-12);
