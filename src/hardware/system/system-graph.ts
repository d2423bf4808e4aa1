import type { Core, CoreGraph, Link } from '../../model/core-graph';
import { uniqueNamer } from '../../model/dataflow';
import { type MemoryModule, type MemorySystem, PLAIN_SYSTEM } from '../../model/memory-system';
import { regionName } from '../../model/program-queries';
import { cached, groupBy, largest, mostBy, sum } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import type { Platform } from '../accelerator/estimate';
import { dmaEngineUm2 } from '../accelerator/interfaces';
import type { OperatorLibrary } from '../operators';
import { dataArraysOf, type Traffic } from './traffic';

export const [CPU, DMA] = ['CPU', 'DMA'];
const UM2_PER_MM2 = 1e6;
/** The arrays with less traffic than these make one more block together. */
const MOST_BLOCKS = 7;
/** Assumed for a controller and its pads. The memory itself is off the chip, and takes no area. */
const DRAM = {
  name: 'dram',
  type: 'dram',
  kilobytes: 2 ** 22,
  ports: 1,
  latencyNs: 40,
  areaMm2: 0.15,
} as const;
/** No memory is asked for more than this share of one bus; beyond it the accelerators will stall. */
const MOST_LOAD = 0.9;

export interface Selection {
  traffic: Traffic[];
  /** Pairs of regions whose accelerators share a datapath. */
  merged: [number, number][];
  /** Of them all, after merging. */
  areaUm2: number;
  /** Of the whole run with a perfect memory system, in CPU cycles. */
  cycles: number;
}

export interface SystemGraph {
  graph: CoreGraph;
  system: MemorySystem;
  /** By their indices as cores: each accelerator's macro, and each array's block. */
  macroOf: number[];
  blockOf: Map<number, number>;
}

const rounded = (value: number): number => Number(value.toPrecision(4));

export const squareCore = (name: string, role: Core['role'], areaUm2: number): Core => {
  const side = rounded(Math.sqrt(Math.max(1, areaUm2)));
  return { name, role, widthUm: side, heightUm: side };
};

function memoryModules(library: OperatorLibrary, bytes: number, allowsDram: boolean): MemoryModule[] {
  const wordNs = library.periodPs / 1000;
  const modules: MemoryModule[] = allowsDram ? [{ ...DRAM, wordNs }] : [];
  for (let size = 256; size < 2 * Math.max(bytes, 256); size *= 2) {
    for (const each of [1, 1.25, 1.5, 1.75].map((step) => step * size)) {
      const { areaUm2, cycles } = library.memory(each);
      const kilobytes = each / 1024;
      modules.push({
        name: `sram-${kilobytes}k`,
        type: 'sram',
        kilobytes,
        ports: 1,
        latencyNs: cycles * wordNs,
        wordNs,
        areaMm2: rounded(areaUm2 / UM2_PER_MM2),
      });
    }
  }
  return modules;
}

/**
 * The CPU, a macro for each group of merged accelerators, the DMA engine, and the arrays as data blocks.
 * Loads are means over the accelerated run. The CPU's caches are taken to fetch each block once.
 */
export function systemGraphOf(
  { traffic, merged, areaUm2, cycles }: Selection,
  { time: { program }, synthesiser: { library, memory }, clockRatio }: Platform,
  { width, offChip }: { width: number; offChip: boolean },
): SystemGraph {
  const nameOf = uniqueNamer();
  const cores: Core[] = [squareCore(nameOf(CPU), 'master', library.technology.cpu.areaUm2)];
  const transfers = traffic.flatMap((each, accelerator) =>
    each.transfers.map((transfer) => ({ ...transfer, accelerator })),
  );
  const dmaUm2 = transfers.some(({ via }) => via === 'dma') ? dmaEngineUm2(library, memory) : 0;
  const dma = dmaUm2 > 0 ? cores.push(squareCore(nameOf(DMA), 'master', dmaUm2)) - 1 : 0;

  const groups = new DisjointSets(traffic.length);
  const indexOf = (region: number): number =>
    traffic.findIndex(({ configuration }) => configuration.region === region);
  for (const [a, b] of merged) groups.join(indexOf(a), indexOf(b));
  const unmergedUm2 = (members: Iterable<number>): number =>
    sum(members, (index) => traffic[index].estimate.areaUm2);
  const macroOf: number[] = [];
  for (const members of groupBy(traffic.keys(), (index) => groups.find(index)).values()) {
    const busiest = mostBy(members, (each) => traffic[each].estimate.savedCycles);
    const name =
      regionName(program, traffic[busiest].configuration.region) +
      (members.length > 1 ? ` +${members.length - 1}` : '');
    for (const index of members) macroOf[index] = cores.length;
    cores.push(
      squareCore(
        nameOf(name),
        'master',
        ((areaUm2 - dmaUm2) * unmergedUm2(members)) / unmergedUm2(traffic.keys()),
      ),
    );
  }

  const { arrays } = dataArraysOf(program);
  const busiestFirst = [...groupBy(transfers, ({ array }) => array)]
    .sort(
      ([a, own], [b, other]) => sum(other, ({ bytes }) => bytes) - sum(own, ({ bytes }) => bytes) || a - b,
    )
    .map(([array]) => array);
  const blockOf = new Map<number, number>();
  const loads = new Map<string, Link>();
  const microseconds = (cycles / clockRatio) * (library.periodPs / 1e6);
  const load = (source: number, target: number, bytes: number): void => {
    cached(loads, `${source} ${target}`, () => ({ source, target, mbps: 0 })).mbps +=
      (8 * bytes) / microseconds;
  };
  const blocks = [
    ...groupBy(busiestFirst, (array) => Math.min(MOST_BLOCKS, busiestFirst.indexOf(array))).values(),
  ].map((members) => {
    const bytes = sum(members, (array) => arrays[array].bytes);
    const name = nameOf(members.length > 1 ? 'other data' : arrays[members[0]].name);
    const core = cores.push(squareCore(name, 'memory', library.memory(bytes).areaUm2)) - 1;
    for (const array of members) blockOf.set(array, core);
    load(0, core, bytes);
    return { core, kilobytes: Math.ceil(bytes / 16) / 64, lifetime: null, after: [], readOnly: false };
  });
  for (const { array, via, accelerator, bytes } of transfers)
    load(via === 'dma' ? dma : macroOf[accelerator], blockOf.get(array) ?? 0, bytes);

  const clockMhz = 1e6 / library.periodPs;
  const heaviest = largest(groupBy(loads.values(), ({ target }) => target).values(), (links) =>
    sum(links, ({ mbps }) => mbps),
  );
  const scale = Math.min(1, (MOST_LOAD * width * clockMhz) / heaviest);
  const links = [...loads.values()].map((link) => ({ ...link, mbps: rounded(scale * link.mbps) }));
  const modules = memoryModules(library, 1024 * sum(blocks, ({ kilobytes }) => kilobytes), offChip);
  const system = {
    ...PLAIN_SYSTEM,
    widthBits: width,
    blocks,
    library: modules,
    global: { clocksMhz: [clockMhz] },
  };
  return { graph: { cores, links }, system, macroOf, blockOf };
}
