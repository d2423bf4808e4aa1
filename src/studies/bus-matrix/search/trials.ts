import { kilobytesFor, type MemoryModule } from '../../../model/memory-system';
import { cached } from '../../../search/collections';
import { type Bus, type Device, simulateBus, slavesOn } from '../bus';
import {
  allowedToAll,
  arbitrationsOf,
  clocksOf,
  deepestBuffer,
  mastersOf,
  mbpsOf,
  type Platform,
  withSlack,
} from '../platform';

/** What the search keeps whole: a slave, a virtual memory, or several of them that are forced together. */
export interface Unit {
  slaves: number[];
  /** Its virtual memories, each as its data blocks. */
  memories: number[][];
  masters: number[];
}

/** The bus for some units, given by ascending index, or null if they cannot share one. */
export type Mapper = (members: readonly number[]) => Bus | null;

/** The burst length by which memories are ranked. */
const NOMINAL_WORDS = 8;

export const portBandwidth = ({ latencyNs, wordNs }: MemoryModule): number =>
  1 / (latencyNs + NOMINAL_WORDS * wordNs);

/** Builds buses and tries them, counting the work. */
export class Trials {
  /** The bursts simulated so far, which is what running time follows. */
  bursts = 0;
  private readonly fastest = new WeakMap<readonly number[], MemoryModule | undefined>();

  constructor(readonly platform: Platform) {}

  /** The static bound on the whole access point, the constraint sets, and the forbidden clusters. */
  canShare(slaves: readonly number[], share = 1): boolean {
    const { platform } = this;
    const clockMhz = clocksOf(platform, slaves).at(-1) ?? 0;
    return (
      mbpsOf(platform, slaves) <= withSlack(share * platform.widthBits * clockMhz) &&
      arbitrationsOf(platform, slaves).length > 0 &&
      !platform.forbidden.some((group) => group.every((core) => slaves.includes(core)))
    );
  }

  private canHold(blocks: readonly number[]): (module: MemoryModule) => boolean {
    const { platform } = this;
    const types = allowedToAll(platform, blocks, ({ memoryTypes }) => memoryTypes);
    const size = kilobytesFor(blocks.flatMap((core) => platform.slaves[core].block ?? []));
    return ({ type, kilobytes }) => kilobytes >= size && types.includes(type);
  }

  /** The modules that can hold these blocks, smallest area first. */
  modulesFor(blocks: readonly number[]): MemoryModule[] {
    return this.platform.library.filter(this.canHold(blocks));
  }

  cheapestFor(
    blocks: readonly number[],
    serves: (module: MemoryModule) => boolean,
  ): MemoryModule | undefined {
    const canHold = this.canHold(blocks);
    return this.platform.library.find((module) => canHold(module) && serves(module));
  }

  fastestFor(blocks: readonly number[]): MemoryModule | undefined {
    const speed = (module: MemoryModule): number => module.ports * portBandwidth(module);
    return cached(this.fastest, blocks, () => this.modulesFor(blocks).sort((a, b) => speed(b) - speed(a))[0]);
  }

  device(slaves: number[], module: MemoryModule | null): Device {
    return { slaves, module, bufferDepth: deepestBuffer(this.platform, slaves) };
  }

  /** At the highest clock, the dearest arbitration and the deepest buffers; `trimBus` takes back what is not needed. */
  busWith(slaves: readonly number[], memories: Device[]): Bus {
    const { platform } = this;
    const others = slaves
      .filter((core) => !platform.slaves[core].block)
      .map((core) => this.device([core], null));
    return {
      masters: mastersOf(platform, slaves),
      devices: [...memories, ...others],
      clockMhz: clocksOf(platform, slaves).at(-1) ?? 0,
      arbitration: arbitrationsOf(platform, slaves)[0],
    };
  }

  simulate(bus: Bus, observe?: Parameters<typeof simulateBus>[2]): ReturnType<typeof simulateBus> {
    const result = simulateBus(this.platform, bus, observe);
    for (const { completed } of result.simulation.streams) this.bursts += completed;
    return result;
  }

  keepsUp(bus: Bus): boolean {
    const { platform } = this;
    if (mbpsOf(platform, slavesOn(bus)) > withSlack(platform.widthBits * bus.clockMhz)) return false;
    return !platform.simulate || this.simulate(bus).ratios.every((ratio) => ratio >= 1);
  }

  /** With the fastest module for each virtual memory, under the first arbitration that keeps up. */
  strongestBus({ slaves, memories }: Pick<Unit, 'slaves' | 'memories'>): Bus | null {
    if (!this.canShare(slaves)) return null;
    const devices = memories.map((blocks) => this.device(blocks, this.fastestFor(blocks) ?? null));
    if (devices.some(({ module }) => !module)) return null;
    const bus = this.busWith(slaves, devices);
    return (
      arbitrationsOf(this.platform, slaves)
        .map((arbitration) => ({ ...bus, arbitration }))
        .find((candidate) => this.keepsUp(candidate)) ?? null
    );
  }
}

export function contentsOf(
  units: readonly Unit[],
  members: readonly number[],
): Pick<Unit, 'slaves' | 'memories'> {
  const contents: Pick<Unit, 'slaves' | 'memories'> = { slaves: [], memories: [] };
  for (const member of members) {
    contents.slaves.push(...units[member].slaves);
    contents.memories.push(...units[member].memories);
  }
  return contents;
}
