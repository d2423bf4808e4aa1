import { CPU, DMA } from '../../hardware/system/system-graph';
import type { Position } from '../../hardware/floorplan/geometry';
import { qualifiedRegionName } from '../../model/program-queries';
import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Explanation } from '../contract';
import type { Assembly } from './assembly';
import type { Design } from './design';
import { measure, type Measured } from './evaluate';
import { totalOf } from './stalls';

/** In µm, by its lower-left corner. */
export interface Macro {
  name: string;
  kind: 'cpu' | 'dma' | 'accelerator' | 'memory';
  /** What it holds. */
  caption: string;
  /** Its accelerators' regions; for a memory, those of the accelerators that use it. */
  regions: number[];
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Detail {
  macros: Macro[];
  channelUm: number;
  buses: { masters: string[]; memories: string[]; lengthMm: number; clockMhz: number; wires: Position[][] }[];
  area: Measured['area'];
  /** Times are in accelerator cycles. */
  accelerators: { region: number; name: string; cycles: number; stalled: number }[];
}

const CAUSES = {
  latency: 'reads that return late',
  bandwidth: 'a full bus',
  dma: 'slow copies to and from its scratchpads',
};

function describeDie(
  assembly: Assembly,
  { system }: Design,
  { selected, built }: Measured,
): Pick<Detail, 'macros' | 'buses' | 'channelUm'> {
  if (!system || !built) return { macros: [], buses: [], channelUm: 0 };
  const { graph, macroOf, blockOf } = assembly.systemGraph(selected, system);
  const { accessPoints, problem } = built.floor;
  const regionsWhere = (holds: (index: number) => boolean): number[] =>
    selected.traffic.flatMap(({ configuration }, index) => (holds(index) ? configuration.region : []));
  const macros = system.layout.placement.map(({ core: name, ...place }): Macro => {
    const memory = accessPoints.flatMap(({ memories }) => memories).find((each) => each.name === name);
    const uses = (index: number): boolean =>
      selected.traffic[index].transfers.some(({ array, via }) =>
        memory ? memory.blocks.includes(blockOf.get(array) ?? -1) : via === 'dma',
      );
    if (memory) {
      const size =
        memory.module.type === 'dram' ? 'DRAM port' : formatQuantity(memory.module.kilobytes, 'kB');
      return {
        name,
        kind: 'memory',
        caption: `${size}: ${memory.blocks.map((block) => graph.cores[block].name).join(', ')}`,
        regions: regionsWhere(uses),
        ...place,
      };
    }
    const regions = regionsWhere((index) => graph.cores[macroOf[index]].name === name);
    if (name === CPU)
      return { name, kind: 'cpu', caption: 'with its caches; not counted', regions, ...place };
    if (name === DMA && regions.length === 0)
      return { name, kind: 'dma', caption: '', regions: regionsWhere(uses), ...place };
    return {
      name,
      kind: 'accelerator',
      caption: formatQuantity(place.width * place.height, 'µm²'),
      regions,
      ...place,
    };
  });
  const buses = accessPoints.map(({ masters, memories }, at) => ({
    masters,
    memories: memories.map(({ name }) => name),
    lengthMm: built.buses[at].lengthMm,
    clockMhz: Math.min(assembly.problem.knobs.acceleratorClock, built.buses[at].reachableMhz),
    wires: built.buses[at].wires.map((wire) => wire.map(({ x, y }) => ({ x: x / 1000, y: y / 1000 }))),
  }));
  return { macros, buses, channelUm: Number(problem.knobs.channel) };
}

export function summarise({ selection, system }: Design): string {
  const buses = system ? system.matrix.clusters.length + system.matrix.localBuses.length : 0;
  if (selection.accelerators.length === 0) return 'all in software';
  return (
    formatCount(selection.accelerators.length, 'accelerator') +
    (system ? `, ${formatCount(buses, `${system.width}-bit bus`, `${system.width}-bit buses`)}` : '')
  );
}

export function explain(assembly: Assembly, design: Design): Explanation<Detail> {
  const measured = measure(assembly, design);
  if (Array.isArray(measured)) throw new Error(measured[0]);
  const { selected, stalls, area, metrics } = measured;
  const { program, totalCycles } = selected.platform.time;
  const die = describeDie(assembly, design, measured);
  const accelerators = selected.traffic.map(({ configuration: { region }, estimate }, index) => ({
    region,
    name: qualifiedRegionName(program, region),
    cycles: estimate.computeCycles + estimate.transferCycles,
    stalled: totalOf(stalls[index]),
  }));
  const interconnectShare = 1 - area.accelerators / (sum(Object.values(area), Number) || 1);
  const reasons = [
    accelerators.length === 0
      ? 'Everything runs in software, from the caches of the CPU.'
      : `It has ${summarise(design)}.`,
  ];
  if (design.system) {
    const worst = accelerators.reduce(
      (most, { stalled }, index) => (stalled > accelerators[most].stalled ? index : most),
      0,
    );
    const [cause] = (['latency', 'bandwidth', 'dma'] as const).toSorted(
      (a, b) => stalls[worst][b] - stalls[worst][a],
    );
    const { name, stalled, cycles } = accelerators[worst];
    const slowestMhz = Math.min(...die.buses.map(({ clockMhz }) => clockMhz));
    reasons[0] = `Alone, the accelerators would give ${formatQuantity(totalCycles / selected.cycles, '×')} in ${formatQuantity(area.accelerators, 'µm²')}. Memories, switches and wires are ${formatPercent(interconnectShare)} of the area.`;
    reasons.push(
      stalled > 0
        ? `${name} stands still for ${formatPercent(stalled / (stalled + cycles))} of its time, mostly for ${CAUSES[cause]}.`
        : 'No accelerator waits longer than its schedule allows.',
    );
    if (slowestMhz < assembly.problem.knobs.acceleratorClock)
      reasons.push(`Its wires hold the slowest bus to ${formatQuantity(slowestMhz, 'MHz')}.`);
  }
  if (design.assumes)
    reasons.push(
      `It was selected again, for the ${formatCount(design.assumes.memoryLatency, 'cycle')} of latency and ${formatCount(design.assumes.bandwidth, 'byte')} a cycle that such a system gives.`,
    );
  return {
    reasons,
    figures: design.system
      ? [
          {
            label: 'Lost to stalls',
            value: formatPercent(Math.max(0, 1 - (metrics.speedup * selected.cycles) / totalCycles)),
          },
        ]
      : [],
    detail: { ...die, area, accelerators },
    quantities: [
      {
        key: 'interconnect',
        label: 'Memories, switches and wires',
        unit: '%',
        value: design.system ? 100 * interconnectShare : 0,
      },
    ],
  };
}
