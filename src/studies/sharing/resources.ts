import { largest, range, sum } from '../../search/collections';
import type { Grouping, Pricer } from './pricer';

/** A module of the partly merged datapath, with its connections. */
export interface Resource {
  /** The number of its group. */
  id: number;
  kind: string | null;
  blocks: Set<number>;
  registers: number;
  criticality: number;
  /** For each port, its sources as group × stride + register. */
  ports: Set<number>[];
  sources: Set<Resource>;
  readers: Set<Resource>;
}

const countCommon = <Item>(a: Set<Item> | undefined, b: Set<Item> | undefined): number =>
  sum(a ?? [], (item) => Number(b?.has(item) ?? false));

/** Frequency over slack, at the worst of each module's operations. One selector's delay is added, since slack can be 0. */
function criticalities(pricer: Pricer): number[] {
  const { blocks, modules, selectorPs } = pricer.model;
  pricer.price(pricer.unshared());
  const worst = modules.map(() => 0);
  blocks.forEach(({ tasks, graph }, block) => {
    const [finish, takes] = [pricer.finishPs[block], pricer.takesPs[block]];
    const latest = finish.slice().fill(largest(finish, Number));
    for (const [at, { module, after }] of [...tasks.entries()].reverse()) {
      for (const other of after) latest[other] = Math.min(latest[other], latest[at] - takes[at]);
      worst[module] = Math.max(worst[module], graph.weight / (latest[at] - finish[at] + selectorPs));
    }
  });
  return worst;
}

/** The datapath as the heuristics see it. */
export class Resources {
  readonly grouping: Grouping;
  /** Those that may be merged, by kind. */
  readonly kinds: Set<Resource>[];
  readonly connections: number;

  constructor(readonly pricer: Pricer) {
    const { model, feeds, stride, registers } = pricer;
    const worst = criticalities(pricer);
    const all = model.modules.map(({ kind, block }, id): Resource => ({
      ...{ id, kind, blocks: new Set([block]), registers: registers[id], criticality: worst[id] },
      ...{ ports: feeds[id].map((own) => new Set(own)), sources: new Set(), readers: new Set() },
    }));
    for (const reader of all)
      for (const feed of feeds[reader.id].flat()) {
        const source = all[Math.floor(feed / stride)];
        reader.sources.add(source);
        source.readers.add(reader);
      }
    this.grouping = pricer.unshared();
    this.kinds = pricer.kinds.map((members) => new Set(members.map((module) => all[module])));
    this.connections = sum(all, ({ sources }) => sources.size);
  }

  canMerge(a: Resource, b: Resource): boolean {
    return (
      a.kind === b.kind &&
      countCommon(a.blocks, b.blocks) === 0 &&
      this.kinds.some((kind) => kind.has(a) && kind.has(b))
    );
  }

  commonConnections(a: Resource, b: Resource): number {
    return countCommon(a.sources, b.sources) + countCommon(a.readers, b.readers);
  }

  /** One module and the fewer registers are saved. Their ports need wider multiplexers, and their readers' may narrow. */
  areaGain(a: Resource, b: Resource): number {
    const { model, stride, inputUm2 } = this.pricer;
    const { areaUm2, resultBits } = model.modules[a.id];
    const registers = Math.min(a.registers, b.registers);
    const added = sum(a.ports.entries(), ([port, feeds]) => {
      const other = b.ports.at(port);
      return other ? this.joined([...feeds, ...other], a, b).size - feeds.size - other.size + 1 : 0;
    });
    const twins = (feeds: Set<number>): number =>
      sum(range(registers), (slot) =>
        Number(feeds.has(a.id * stride + slot) && feeds.has(b.id * stride + slot)),
      );
    const narrowed = sum(a.readers, (reader) =>
      reader !== a && reader !== b && b.readers.has(reader)
        ? inputUm2[reader.id] * sum(reader.ports, twins)
        : 0,
    );
    return areaUm2 + model.library.registerUm2(registers * resultBits) - added * inputUm2[a.id] + narrowed;
  }

  /** Makes `b` part of `a`, and gives the resources whose connections have changed. */
  merge(a: Resource, b: Resource): Set<Resource> {
    b.ports.forEach((feeds, port) => (a.ports[port] = new Set([...(a.ports[port] ?? []), ...feeds])));
    const renamed = (others: Set<Resource>): Set<Resource> =>
      new Set([...others].map((other) => (other === b ? a : other)));
    a.blocks = new Set([...a.blocks, ...b.blocks]);
    a.sources = renamed(new Set([...a.sources, ...b.sources]));
    a.readers = renamed(new Set([...a.readers, ...b.readers]));
    a.registers = Math.max(a.registers, b.registers);
    a.criticality = Math.max(a.criticality, b.criticality);
    const touched = new Set([a, ...a.sources, ...a.readers]);
    for (const other of touched) {
      [other.sources, other.readers] = [renamed(other.sources), renamed(other.readers)];
      other.ports = other.ports.map((feeds) => this.joined([...feeds], a, b));
    }
    for (const kind of this.kinds) kind.delete(b);
    this.grouping.forEach((group, module) => group === b.id && (this.grouping[module] = a.id));
    return touched;
  }

  /** The distinct sources among these, once `b` is part of `a`. */
  private joined(feeds: number[], a: Resource, b: Resource): Set<number> {
    const { stride } = this.pricer;
    return new Set(
      feeds.map((feed) => (Math.floor(feed / stride) === b.id ? a.id * stride + (feed % stride) : feed)),
    );
  }
}
