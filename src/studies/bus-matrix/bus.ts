import type { Observer } from '../../hardware/bus/simulator';
import { measureThroughput, type Throughput } from '../../hardware/bus/throughput';
import type { Arbitration, MemoryModule } from '../../model/memory-system';
import { sum } from '../../search/collections';
import { type Design, designOfAccessPoints } from './design';
import { ascending, type Flow, type Platform } from './platform';

/** A slave, or a physical memory with its data blocks. */
export interface Device {
  slaves: number[];
  module: MemoryModule | null;
  bufferDepth: number;
}

/** A slave access point or a local bus, with cores by index. */
export interface Bus {
  masters: number[];
  devices: Device[];
  clockMhz: number;
  arbitration: Arbitration;
}

export const slavesOn = ({ devices }: Bus): number[] => ascending(devices.flatMap(({ slaves }) => slaves));

export const areaOf = (devices: readonly Device[]): number =>
  sum(devices, ({ module }) => module?.areaMm2 ?? 0);

/** Flows come in the order of their links, so the result does not depend on how a design lists its parts. */
export function simulateBus(
  { slaves, widthBits }: Platform,
  { devices, clockMhz, arbitration }: Bus,
  observe?: (flow: Flow, requestedAt: number, finishedAt: number) => void,
): Throughput & { flows: Flow[] } {
  const routed = devices
    .flatMap((device, target) =>
      device.slaves.flatMap((core) => slaves[core].flows.map((flow) => ({ flow, target }))),
    )
    .sort((a, b) => a.flow.link - b.flow.link);
  const observer: Observer | undefined =
    observe &&
    ((stream, requestedAt, _grantedAt, finishedAt) => observe(routed[stream].flow, requestedAt, finishedAt));
  const targets = devices.map(({ slaves: [core], module, bufferDepth }) => ({
    latencyNs: module?.latencyNs ?? slaves[core].latencyNs,
    wordNs: module?.wordNs ?? 0,
    ports: module?.ports ?? 1,
    bufferDepth,
  }));
  const flows = routed.map(({ flow: { link, master, mbps, burstWords }, target }) => ({
    id: link,
    master,
    target,
    mbps,
    burstWords,
  }));
  return {
    ...measureThroughput({ widthBits, clockMhz, arbitration, targets, flows }, observer),
    flows: routed.map(({ flow }) => flow),
  };
}

export function designOf({ names }: Platform, buses: readonly Bus[]): Design {
  const named = (cores: readonly number[]): string[] => ascending(cores).map((core) => names[core]);
  return designOfAccessPoints(
    buses.map((bus) => {
      const devices = bus.devices.toSorted((a, b) => Math.min(...a.slaves) - Math.min(...b.slaves));
      return {
        masters: named(bus.masters),
        arbitration: bus.arbitration,
        slaves: named(slavesOn(bus)),
        clockMhz: bus.clockMhz,
        memories: devices.flatMap(({ slaves, module, bufferDepth }) =>
          module ? { blocks: named(slaves), module: module.name, bufferDepth } : [],
        ),
        buffers: devices.flatMap(({ slaves, module, bufferDepth }) =>
          module || bufferDepth === 0 ? [] : { slave: names[slaves[0]], bufferDepth },
        ),
      };
    }),
  );
}
