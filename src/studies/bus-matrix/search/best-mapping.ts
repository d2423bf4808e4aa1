import type { MemoryModule } from '../../../model/memory-system';
import { cached, sum } from '../../../search/collections';
import { areaOf, type Bus, type Device } from '../bus';
import { ascending } from '../platform';
import { contentsOf, type Mapper, type Trials, type Unit } from './trials';
import { memoised } from './units';

/** How busy a memory's ports may be on paper. Each that the simulator refuses gives way to the next. */
const PORT_LIMITS = [0.9, 0.75, 0.5, 0.25, 0.1];

interface Store {
  blocks: number[];
  module: MemoryModule | undefined;
  merges: Map<Store, Store>;
}

/** Packs virtual memories into modules by arithmetic alone, remembering every set of blocks that it has priced. */
class MemoryPacker {
  private readonly stores = new Map<string, Store>();
  private readonly singles = new Map<number[], Store>();

  constructor(
    private readonly trials: Trials,
    private readonly portLimit: number,
  ) {}

  private storeOf(blocks: number[]): Store {
    return cached(this.stores, blocks.join(), () => {
      const { slaves, widthBits, simulate } = this.trials.platform;
      const flows = blocks.flatMap((core) => slaves[core].flows);
      const wordsPerNs = sum(flows, ({ mbps }) => mbps / widthBits / 1000);
      const burstsPerNs = sum(flows, ({ mbps, burstWords }) => mbps / widthBits / burstWords / 1000);
      const module = this.trials.cheapestFor(
        blocks,
        ({ latencyNs, wordNs, ports }) =>
          !simulate || burstsPerNs * latencyNs + wordsPerNs * wordNs <= this.portLimit * ports,
      );
      return { blocks, module, merges: new Map() };
    });
  }

  /** Merges whichever two save the most area, until every merge would add area. */
  pack(memories: readonly number[][]): Store[] {
    const stores = memories.map((blocks) =>
      cached(this.singles, blocks, () => {
        const store = this.storeOf(ascending(blocks));
        return store.module ? store : { ...store, module: this.trials.fastestFor(blocks) };
      }),
    );
    const area = ({ module }: Store): number => module?.areaMm2 ?? Infinity;
    for (;;) {
      let best: { first: number; second: number; merged: Store } | undefined;
      let mostSaved = -1e-9;
      for (let first = 0; first < stores.length; first++) {
        for (let second = first + 1; second < stores.length; second++) {
          const a = stores[first];
          const b = stores[second];
          let merged = a.merges.get(b);
          if (!merged) a.merges.set(b, (merged = this.storeOf(ascending([...a.blocks, ...b.blocks]))));
          const saved = area(a) + area(b) - area(merged);
          if (saved > mostSaved) [best, mostSaved] = [{ first, second, merged }, saved];
        }
      }
      if (!best) return stores;
      stores[best.first] = best.merged;
      stores.splice(best.second, 1);
    }
  }
}

export interface BestMapping {
  map: Mapper;
  /** The area that `map` will give these units if the simulator accepts its first try. */
  estimateArea(members: readonly number[]): number;
}

export function bestMapping(trials: Trials, units: readonly Unit[]): BestMapping {
  const packers = PORT_LIMITS.map((limit) => new MemoryPacker(trials, limit));
  const map = memoised((members): Bus | null => {
    const contents = contentsOf(units, members);
    if (contents.memories.length === 0 || !trials.canShare(contents.slaves))
      return trials.strongestBus(contents);
    const packed = (packer: MemoryPacker): Device[] =>
      packer.pack(contents.memories).map(({ blocks, module }) => trials.device(blocks, module ?? null));
    let bus = trials.busWith(contents.slaves, packed(packers[0]));
    if (trials.keepsUp(bus)) return bus;
    const strongest = trials.strongestBus(contents);
    if (!strongest) return null;
    for (const packer of packers) {
      const next = { ...trials.busWith(contents.slaves, packed(packer)), arbitration: strongest.arbitration };
      const isNew = areaOf(next.devices) !== areaOf(bus.devices) || next.arbitration !== bus.arbitration;
      if (isNew && trials.keepsUp(next)) return next;
      bus = next;
    }
    return strongest;
  });
  const estimateArea = (members: readonly number[]): number =>
    sum(packers[0].pack(contentsOf(units, members).memories), ({ module }) => module?.areaMm2 ?? 0);
  return { map, estimateArea };
}
