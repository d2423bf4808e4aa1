import { range } from '../../search/collections';
import { type Component, componentsOf } from './design';
import type { Knobs } from './knobs';
import type { Specification } from './specification';

/** By object its component, and by channel the bus that it takes if it crosses between two. */
export interface Mapping {
  homes: Uint8Array;
  buses: Uint8Array;
}

type Limited = 'pins' | 'bytes' | 'time';
type Report = (value: number, limit: number, what: Limited, owner: string) => void;

function check(
  report: Report,
  value: number,
  limit: number | null | undefined,
  what: Limited,
  owner: string,
): void {
  if (typeof limit === 'number' && value > limit * (1 + 1e-12)) report(value, limit, what, owner);
}

/** Size, pins and time of a mapping. Its arrays are reused, and hold the figures of the latest. */
export class Estimator {
  readonly components: Component[];
  /** By component: an ASIC's size, or the bytes of any other. */
  readonly sizes: Float64Array;
  readonly pins: Float64Array;
  /** The time for which each processor or memory is busy while every process runs once; then each bus. */
  readonly busy: Float64Array;
  readonly wires: Float64Array;
  /** The processes and the behaviours with deadlines, and the time of each. */
  readonly timed: number[];
  readonly times: Float64Array;
  /** The largest ASIC's size, and the time in which every process runs once. */
  size = 0;
  time = 0;
  /** For each timed behaviour, those that run in one execution of it, and how often all do. */
  private readonly executions: { reached: number[]; runs: Float64Array; isProcess: boolean }[];
  /** By channel, if it crosses: the wires that it needs, and its delay in one run of its caller. */
  private readonly channelWires: Float64Array;
  private readonly delays: Float64Array;
  private readonly allRuns: Float64Array;
  private readonly ownTimes: Float64Array;
  private readonly unitSizes: Float64Array;
  private readonly attached: Int32Array;
  private readonly portUsers: Int32Array;

  constructor(
    readonly specification: Specification,
    readonly knobs: Knobs,
  ) {
    const { executions, processes, behaviours, unitCount, nodes, channels } = specification;
    const { busWidth, transfer } = knobs;
    this.components = componentsOf(knobs);
    const { length } = this.components;
    this.timed = [...executions.keys()];
    this.executions = [...executions].map(([top, runs]) => ({
      reached: range(behaviours).filter((node) => runs[node] > 0),
      runs,
      isProcess: processes.includes(top),
    }));
    // Even a call without parameters needs a wire and a transfer.
    this.channelWires = Float64Array.from(channels, ({ bits }) => Math.max(1, Math.min(bits, busWidth)));
    this.delays = Float64Array.from(
      channels,
      ({ bits, accesses }) => accesses * Math.max(1, Math.ceil(bits / busWidth)) * transfer,
    );
    [this.sizes, this.pins, this.busy, this.wires, this.times, this.allRuns, this.ownTimes, this.unitSizes] =
      [
        ...[length, length, length + knobs.buses, knobs.buses],
        ...[executions.size, behaviours, behaviours, length * unitCount],
      ].map((size) => new Float64Array(size));
    [this.attached, this.portUsers] = [length, nodes.length].map((size) => new Int32Array(size));
    for (const process of processes)
      this.allRuns.forEach(
        (runs, node) => (this.allRuns[node] = runs + (executions.get(process)?.[node] ?? 0)),
      );
  }

  private placeObjects({ homes }: Mapping): void {
    const { nodes, objects, behaviours, ownSizes, units, unitCount } = this.specification;
    const { components, sizes, unitSizes } = this;
    for (let object = 0; object < objects; object++) {
      const home = homes[object];
      const isAsic = components[home].kind === 'asic';
      const node = nodes[object];
      sizes[home] += isAsic ? ownSizes[object] : node.bytes;
      if (object >= behaviours) continue;
      this.ownTimes[object] = (isAsic ? node.hardware : node.software) ?? 0;
      if (!isAsic) continue;
      for (const unit of units[object]) {
        const at = home * unitCount + unit[0];
        if (unit[1] <= unitSizes[at]) continue;
        sizes[home] += unit[1] - unitSizes[at];
        unitSizes[at] = unit[1];
      }
    }
  }

  private placeChannels({ homes, buses }: Mapping): void {
    const { channels, objects, nodes } = this.specification;
    const { components, wires, busy, pins, attached, portUsers, channelWires, delays } = this;
    for (let channel = 0; channel < channels.length; channel++) {
      const { from, to } = channels[channel];
      if (to >= objects) {
        if (!(portUsers[to] & (1 << homes[from]))) pins[homes[from]] += nodes[to].bits;
        portUsers[to] |= 1 << homes[from];
      } else if (homes[from] !== homes[to]) {
        const bus = buses[channel];
        if (channelWires[channel] > wires[bus]) wires[bus] = channelWires[channel];
        attached[homes[from]] |= 1 << bus;
        attached[homes[to]] |= 1 << bus;
        const delay = delays[channel];
        this.ownTimes[from] += delay;
        busy[components.length + bus] += this.allRuns[from] * delay;
        if (components[homes[to]].kind === 'memory') busy[homes[to]] += this.allRuns[from] * delay;
      }
    }
    for (let home = 0; home < pins.length; home++)
      for (let bus = 0; bus < wires.length; bus++) if (attached[home] & (1 << bus)) pins[home] += wires[bus];
  }

  estimate(mapping: Mapping): this {
    const { components, sizes, busy, times, ownTimes } = this;
    for (const figures of [sizes, busy, this.pins, this.wires, this.unitSizes]) figures.fill(0);
    this.attached.fill(0);
    this.portUsers.fill(0);
    this.placeObjects(mapping);
    this.placeChannels(mapping);
    this.size = this.time = 0;
    for (let top = 0; top < times.length; top++) {
      const { reached, runs, isProcess } = this.executions[top];
      let time = 0;
      for (const node of reached) time += runs[node] * ownTimes[node];
      times[top] = time;
      if (isProcess) this.time = Math.max(this.time, time);
    }
    for (let node = 0; node < ownTimes.length; node++)
      if (components[mapping.homes[node]].kind === 'processor')
        busy[mapping.homes[node]] += this.allRuns[node] * ownTimes[node];
    for (let home = 0; home < busy.length; home++) {
      this.time = Math.max(this.time, busy[home]);
      if (home < sizes.length && components[home].kind === 'asic')
        this.size = Math.max(this.size, sizes[home]);
    }
    return this;
  }

  /** Reports each limit but the size limit that the latest mapping breaks. */
  forEachExcess(report: Report): void {
    const { components, knobs, specification } = this;
    for (let home = 0; home < components.length; home++) {
      const { kind, name } = components[home];
      if (kind === 'asic') check(report, this.pins[home], knobs.pins, 'pins', name);
      else
        check(
          report,
          this.sizes[home],
          kind === 'memory' ? knobs.memoryBytes : knobs.processorBytes,
          'bytes',
          name,
        );
    }
    for (let top = 0; top < this.timed.length; top++) {
      const { name, deadline } = specification.nodes[this.timed[top]];
      check(report, this.times[top], deadline, 'time', name);
    }
    check(report, this.time, knobs.deadline, 'time', 'The system');
  }
}
