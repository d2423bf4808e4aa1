import { leakageEnergyPj, switchingEnergyPj } from '../../hardware/accelerator/energy';
import { DEFAULT_WIRE } from '../../hardware/wire';
import { sum } from '../../search/collections';
import type { Evaluation, Metrics } from '../contract';
import type { Assembly, Floor, Selected } from './assembly';
import { type Design, isIdeal } from './design';
import { type Stalls, stallsOf, totalOf } from './stalls';
import type { LayoutDetail } from './steps';

// Assumptions, for a 40 nm process. docs/studies/chip.md lists them.
const ADDRESS_WIRES = 32;
/** A pitch of 0.2 µm, on four layers. */
const WIRE_UM = 0.05;
const CPU_PJ_PER_CYCLE = 25;
/** Of the reference CPU's area, the part that is its caches. */
const CPU_SRAM_SHARE = 0.825;
const DRAM_PJ_PER_BYTE = 40;
/** A quarter of the bits charge their wire, at 1 V. */
const WIRE_PJ_PER_BYTE_MM = (8 / 4) * (DEFAULT_WIRE.femtofaradsPerMm / 1000);

export interface Measured {
  metrics: Metrics;
  selected: Selected;
  area: Record<'accelerators' | 'memories' | 'switches' | 'wires', number>;
  /** For each accelerator. */
  stalls: Stalls[];
  /** For each access point, its bus as routed, with its index among the layout's. */
  built?: { floor: Floor; buses: (LayoutDetail['buses'][number] & { index: number })[] };
}

type Interconnect = Pick<Measured, 'stalls' | 'built'> & {
  area: Omit<Measured['area'], 'accelerators'>;
  energyPj: number;
  sramUm2: number;
};

function measureInterconnect(
  assembly: Assembly,
  selected: Selected,
  system: NonNullable<Design['system']>,
): Interconnect | string[] {
  const {
    steps,
    problem: { knobs },
  } = assembly;
  const onMatrix = steps.matrix.engine.evaluate(assembly.matrixProblem(selected, system), system.matrix);
  if ('violations' in onMatrix) return onMatrix.violations;
  const floor = assembly.floor(selected, system, system.matrix);
  const onLayout = steps.layout.engine.evaluate(floor.problem, system.layout);
  if ('violations' in onLayout) return onLayout.violations;

  const routed = steps.layout.engine.explain(floor.problem, system.layout).detail.buses;
  const buses = floor.accessPoints.map(({ memories }) => {
    const index = system.layout.buses.findIndex(({ cores }) => cores.includes(memories[0].name));
    return { ...routed[index], index };
  });
  const { library, memory } = selected.platform.synthesiser;
  const { blockOf } = assembly.systemGraph(selected, system);
  const accessPoints = floor.accessPoints.map((point, at) => ({
    ...point,
    slowdown: (knobs.interconnectDelay / 100) * Math.max(1, knobs.acceleratorClock / buses[at].reachableMhz),
  }));
  const surroundings = {
    accessPoints,
    blockOf,
    width: system.width,
    periodNs: library.periodPs / 1000,
    assumed: memory,
  };
  const wires = system.width + ADDRESS_WIRES;
  const transfers = selected.traffic.flatMap((each) => each.transfers);
  const memories = accessPoints.flatMap((point, at) =>
    point.memories.map((each) => ({ ...each, lengthMm: buses[at].lengthMm })),
  );
  return {
    built: { floor, buses },
    stalls: selected.traffic.map((each) => stallsOf(each, surroundings)),
    area: {
      memories: 1e6 * onMatrix.metrics.memoryArea,
      switches: sum(
        accessPoints,
        (point) =>
          library.multiplexerUm2(point.masters.length, wires) +
          library.multiplexerUm2(point.memories.length, system.width),
      ),
      wires: sum(buses, ({ lengthMm }) => 1000 * lengthMm * wires * WIRE_UM),
    },
    sramUm2: 1e6 * sum(memories, ({ module }) => (module.type === 'sram' ? module.areaMm2 : 0)),
    energyPj: sum(memories, ({ module, blocks, lengthMm }) => {
      const moved = sum(transfers, ({ array, bytes }) =>
        blocks.includes(blockOf.get(array) ?? -1) ? bytes : 0,
      );
      const accessPj =
        module.type === 'dram' ? DRAM_PJ_PER_BYTE : library.memory(1024 * module.kilobytes).wordPj / 4;
      return moved * (accessPj + WIRE_PJ_PER_BYTE_MM * lengthMm);
    }),
  };
}

export const needsSystem = ({ traffic }: Selected): boolean =>
  traffic.some(({ transfers }) => transfers.length > 0);

/** Or what the design breaks. */
export function measure(assembly: Assembly, design: Design): Measured | string[] {
  const { knobs } = assembly.problem;
  const { assumes, system } = design;
  if (assumes && (assumes.memoryLatency < knobs.memoryLatency || assumes.bandwidth > knobs.bandwidth))
    return ['The accelerators assume a faster memory system than the knobs allow.'];
  const selected = assembly.selected(design);
  if (Array.isArray(selected)) return selected;
  if (!system && needsSystem(selected) && !isIdeal(knobs))
    return ['The accelerators reach memory, but there is no system.'];
  if (system && !needsSystem(selected)) return ['Nothing reaches memory, so the system must be null.'];
  if (system?.offChip && !knobs.offChip) return ['Off-chip memory is not allowed.'];
  const { platform, traffic } = selected;
  const interconnect = system
    ? measureInterconnect(assembly, selected, system)
    : {
        area: { memories: 0, switches: 0, wires: 0 },
        energyPj: 0,
        sramUm2: 0,
        stalls: traffic.map(() => ({ latency: 0, bandwidth: 0, dma: 0, readCycles: 0 })),
      };
  if (Array.isArray(interconnect)) return interconnect;

  const price = knobs.interconnectArea / 100;
  const { memories, switches, wires } = interconnect.area;
  const area = {
    accelerators: selected.areaUm2,
    memories: price * memories,
    switches: price * switches,
    wires: price * wires,
  };
  const cycles = selected.cycles + platform.clockRatio * sum(interconnect.stalls, totalOf);
  const softwareCycles =
    platform.time.totalCycles -
    sum(traffic, ({ estimate }) => estimate.softwareCycles - estimate.invocationCycles);
  const acceleratorsPj = sum(traffic.entries(), ([index, { kernel, configuration, estimate }]) => {
    const activeNs =
      ((estimate.computeCycles + estimate.transferCycles + totalOf(interconnect.stalls[index])) * 1000) /
      knobs.acceleratorClock;
    const { scratchpads } = estimate.area;
    return (
      switchingEnergyPj(kernel, configuration, estimate, platform) +
      leakageEnergyPj(estimate.areaUm2 - scratchpads, scratchpads, activeNs)
    );
  });
  const [runNs, cpuUm2] = [(cycles * 1000) / knobs.cpuClock, assembly.problem.input.technology.cpu.areaUm2];
  const cpuPj =
    CPU_PJ_PER_CYCLE * softwareCycles +
    leakageEnergyPj((1 - CPU_SRAM_SHARE) * cpuUm2, CPU_SRAM_SHARE * cpuUm2, runNs);
  const interconnectPj = interconnect.energyPj + leakageEnergyPj(0, interconnect.sramUm2, runNs);
  const metrics = {
    area: Math.round(sum(Object.values(area), Number)),
    speedup: platform.time.totalCycles / cycles,
    energy: (cpuPj + acceleratorsPj + price * interconnectPj) / 1e6,
  };
  return {
    metrics,
    selected,
    area,
    stalls: interconnect.stalls,
    built: 'built' in interconnect ? interconnect.built : undefined,
  };
}

export function evaluate(assembly: Assembly, design: Design): Evaluation {
  const measured = measure(assembly, design);
  return Array.isArray(measured) ? { violations: measured } : { metrics: measured.metrics };
}
