import type { MemoryModule } from '../../../model/memory-system';
import { cached } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import type { Bus, Device } from '../bus';
import type { Knobs } from '../knobs';
import { joinTraces, overlapBetween, selfOverlap, type Trace, traceOf } from './overlap';
import { contentsOf, type Mapper, portBandwidth, type Trials, type Unit } from './trials';
import { memoised } from './units';

interface VirtualMemory {
  blocks: number[];
  trace: Trace;
}

const fastestFirst = (modules: MemoryModule[]): MemoryModule[] =>
  modules.sort((a, b) => portBandwidth(b) - portBandwidth(a));

/** Line 4 of Figure 7. The memories have no module yet, so they answer at once. */
function traceAccesses(trials: Trials, slaves: number[], memories: number[][]): VirtualMemory[] {
  if (memories.length === 0) return [];
  const logs = memories.map(() => ({ starts: [] as number[], ends: [] as number[] }));
  const logOf = new Map(memories.flatMap((blocks, index) => blocks.map((core) => [core, logs[index]])));
  const ideal = memories.map((blocks) => trials.device(blocks, null));
  trials.simulate(trials.busWith(slaves, ideal), ({ slave }, requestedAt, finishedAt) => {
    const log = logOf.get(slave);
    log?.starts.push(requestedAt);
    log?.ends.push(finishedAt);
  });
  return memories.map((blocks, index) => ({ blocks, trace: traceOf(logs[index].starts, logs[index].ends) }));
}

/** Lines 5 and 6, least overlap first. Two merge only if the library has a memory for both. */
function mergeByOverlap(trials: Trials, traced: VirtualMemory[], threshold: number): VirtualMemory[] {
  let memories: VirtualMemory[] = [];
  let pairs: { a: VirtualMemory; b: VirtualMemory; overlap: number }[] = [];
  const add = (b: VirtualMemory): void => {
    for (const a of memories) {
      const overlap = overlapBetween(a.trace, b.trace);
      if (overlap <= threshold) pairs.push({ a, b, overlap });
    }
    memories.push(b);
  };
  traced.forEach(add);
  for (;;) {
    const pair = pairs.sort((x, y) => y.overlap - x.overlap).pop();
    if (!pair) return memories;
    const blocks = [...pair.a.blocks, ...pair.b.blocks];
    if (trials.modulesFor(blocks).length === 0) continue;
    const remains = (memory: VirtualMemory): boolean => memory !== pair.a && memory !== pair.b;
    memories = memories.filter(remains);
    pairs = pairs.filter(({ a, b }) => remains(a) && remains(b));
    add({ blocks, trace: joinTraces(pair.a.trace, pair.b.trace) });
  }
}

/** Lines 7 to 11. */
function mapToFastest(trials: Trials, { blocks, trace }: VirtualMemory, threshold: number): Device {
  const wantsTwoPorts = selfOverlap(trace) > threshold;
  const modules = fastestFirst(trials.modulesFor(blocks));
  return trials.device(blocks, modules.find(({ ports }) => ports > 1 === wantsTwoPorts) ?? modules[0]);
}

/** Lines 17 to 29, for one access point. */
function lowerArea(trials: Trials, start: Bus, seed: number): Bus {
  const random = seededRandom(seed);
  const eligible = [...start.devices.keys()].filter((index) => start.devices[index].module);
  let bus = start;
  while (eligible.length > 0) {
    const pick = random.below(eligible.length);
    const device = bus.devices[eligible[pick]];
    const { areaMm2 = 0, ports } = device.module ?? {};
    const modules = trials
      .modulesFor(device.slaves)
      .filter((other) => other.ports === ports && other.areaMm2 < areaMm2);
    const [module] = fastestFirst(modules);
    const changed = { ...bus, devices: bus.devices.with(eligible[pick], { ...device, module }) };
    if (module && trials.keepsUp(changed)) bus = changed;
    else eligible.splice(pick, 1);
  }
  return bus;
}

/** Phase 4, memmap. Access points do not delay each other, so each is mapped alone and remembered. */
export function paperMapper(trials: Trials, units: readonly Unit[], { tau, seed }: Knobs): Mapper {
  return memoised((members) => {
    const { slaves, memories } = contentsOf(units, members);
    if (!trials.canShare(slaves)) return null;
    const merged = mergeByOverlap(trials, traceAccesses(trials, slaves, memories), tau / 100);
    const bus = trials.busWith(
      slaves,
      merged.map((memory) => mapToFastest(trials, memory, tau / 100)),
    );
    return trials.keepsUp(bus) ? lowerArea(trials, bus, seed) : null;
  });
}

/**
 * The traditional flow of section I: before any bus is known, each virtual memory gets the smallest module
 * that serves it in order, and nothing is merged or changed afterwards.
 */
export function memoryFirstMapper(trials: Trials, units: readonly Unit[]): Mapper {
  const devices = new Map<number[], Device>();
  const synthesise = (blocks: number[]): Device => {
    const timings = new Map<string, boolean>();
    const serves = (module: MemoryModule): boolean =>
      cached(timings, [module.latencyNs, module.wordNs].join(), () =>
        trials.keepsUp(trials.busWith(blocks, [{ slaves: blocks, module, bufferDepth: 0 }])),
      );
    return trials.device(blocks, trials.cheapestFor(blocks, serves) ?? trials.fastestFor(blocks) ?? null);
  };
  return memoised((members) => {
    const { slaves, memories } = contentsOf(units, members);
    if (!trials.canShare(slaves)) return null;
    const bus = trials.busWith(
      slaves,
      memories.map((blocks) => cached(devices, blocks, () => synthesise(blocks))),
    );
    return trials.keepsUp(bus) ? bus : null;
  });
}
