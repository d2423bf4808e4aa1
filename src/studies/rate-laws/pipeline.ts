import { shiftTablesFor } from '../../hardware/netlist/netlist';
import { isCommutative } from '../../model/dataflow';
import type { Annealable } from '../../search/anneal';
import { cached, groupBy } from '../../search/collections';
import type { Random } from '../../search/random';
import type { Core } from './design';
import { INPUT_PORTS, type Module, moduleFor, multiplexerSlices, SHIFT_TABLE_SLICES } from './modules';
import type { Layout } from './schedule';

/** What a cycle of latency is worth to the annealer, in slices. */
const CYCLE_SLICES = 3;
const MOST_OPERANDS = 3;

interface Node {
  law: number;
  id: string;
  /** Other nodes, or below zero a literal. */
  operands: number[];
  commutes: boolean;
}

/** A layout that can be timed, priced and changed. Every slot runs as early as its phase and its operands allow. */
export class Pipeline implements Annealable<Int32Array> {
  cost: number;
  work = 0;
  private readonly nodes: Node[] = [];
  private slots: Int32Array;
  private before: Int32Array;
  private proposed = 0;
  private readonly modules: Module[];
  private readonly unitsLike: number[][];
  private readonly cycles: Int32Array;
  private readonly waiting: Int32Array;
  private readonly readers: number[][];
  private readonly ports: number[][];
  private readonly taps: number[][];

  constructor(private readonly layout: Layout) {
    const { laws, pitch, unitKinds } = layout;
    const literals = new Map<unknown, number>();
    laws.forEach(({ graph, operands, kinds }, law) => {
      const numbers: number[] = [];
      graph.nodes.forEach((node, at) => {
        const own = {
          law,
          id: node.id,
          operands: operands[at].map((source) => numbers[source]),
          commutes: isCommutative(node),
        };
        numbers.push(
          kinds[at] ? this.nodes.push(own) - 1 : cached(literals, node.value ?? node, () => ~literals.size),
        );
      });
    });
    this.slots = Int32Array.from(layout.slots.flat().filter((slot) => slot >= 0));
    this.before = this.slots.slice();
    this.modules = unitKinds.map(moduleFor);
    const byKind = groupBy(unitKinds.keys(), (unit) => unitKinds[unit]);
    this.unitsLike = unitKinds.map((kind) => byKind.get(kind) ?? []);
    const lists = (length: number): number[][] => Array.from({ length }, () => []);
    [this.cycles, this.waiting] = [0, 1].map(() => new Int32Array(unitKinds.length * pitch));
    [this.readers, this.ports, this.taps] = [pitch, MOST_OPERANDS, 1].map((each) =>
      lists(each * unitKinds.length),
    );
    this.cost = this.price() ?? Infinity;
  }

  /** Trades two slots of one kind: for one law, or for all. */
  propose(random: Random): number | null {
    const {
      nodes,
      slots,
      layout: { pitch },
    } = this;
    this.work += nodes.length;
    const node = random.below(nodes.length);
    const from = slots[node];
    const like = this.unitsLike[Math.floor(from / pitch)];
    const to = random.pick(like) * pitch + random.below(pitch);
    if (to === from) return null;
    this.before.set(slots);
    const movesAll = random.below(3) === 0;
    for (let other = 0; other < nodes.length; other++) {
      if (!movesAll && nodes[other].law !== nodes[node].law) continue;
      if (slots[other] === from || slots[other] === to) slots[other] = from + to - slots[other];
    }
    const cost = this.price();
    if (cost === null) this.reject();
    else this.proposed = cost;
    return cost;
  }

  accept(): void {
    this.cost = this.proposed;
  }

  reject(): void {
    [this.slots, this.before] = [this.before, this.slots];
  }

  snapshot(): Int32Array {
    return this.slots.slice();
  }

  /** The core that a snapshot stands for. */
  core(slots = this.slots): Core {
    const { laws, pitch, unitKinds } = this.layout;
    this.slots = slots.slice();
    this.time();
    const [names, counts] = [new Map(INPUT_PORTS.entries()), new Map<string, number>()];
    const nameOf = (unit: number): string =>
      cached(names, unit, () => {
        counts.set(unitKinds[unit], (counts.get(unitKinds[unit]) ?? 0) + 1);
        return `${unitKinds[unit]} ${counts.get(unitKinds[unit])}`;
      });
    const core: Core = laws.map(({ name }) => ({ law: name, steps: [] }));
    this.nodes.forEach(({ law, id }, node) =>
      core[law].steps.push({
        node: id,
        unit: nameOf(Math.floor(slots[node] / pitch)),
        cycle: this.cycles[slots[node]],
      }),
    );
    return core;
  }

  /** Fills in `cycles`. False if there is a circular dependence. */
  private time(): boolean {
    const {
      nodes,
      slots,
      cycles,
      waiting,
      readers,
      modules,
      layout: { pitch },
    } = this;
    for (let slot = 0; slot < cycles.length; slot++) cycles[slot] = waiting[slot] = readers[slot].length = 0;
    for (let node = 0; node < nodes.length; node++)
      for (const source of nodes[node].operands) {
        if (source < 0) continue;
        readers[slots[source]].push(slots[node]);
        waiting[slots[node]]++;
      }
    const ready: number[] = [];
    for (let slot = 0; slot < cycles.length; slot++) if (waiting[slot] === 0) ready.push(slot);
    for (const slot of ready) {
      cycles[slot] += (((slot - cycles[slot]) % pitch) + pitch) % pitch;
      const done = cycles[slot] + modules[(slot / pitch) | 0].cycles;
      for (const reader of readers[slot]) {
        if (done > cycles[reader]) cycles[reader] = done;
        if (--waiting[reader] === 0) ready.push(reader);
      }
    }
    return ready.length === cycles.length;
  }

  /** The tap that an operand comes from, as a number, which is also noted on its shift register. */
  private tapOf(source: number, cycle: number): number {
    if (source < 0) return source;
    const unit = (this.slots[source] / this.layout.pitch) | 0;
    const delay = cycle - this.cycles[this.slots[source]] - this.modules[unit].cycles;
    const taps = this.taps[unit];
    if (delay > 0 && !taps.includes(delay)) {
      let at = taps.length;
      for (; at > 0 && taps[at - 1] > delay; at--) taps[at] = taps[at - 1];
      taps[at] = delay;
    }
    return delay * this.modules.length + unit;
  }

  private price(): number | null {
    if (!this.time()) return null;
    const {
      nodes,
      slots,
      cycles,
      ports,
      taps,
      modules,
      layout: { pitch },
    } = this;
    for (const list of ports) list.length = 0;
    for (const list of taps) list.length = 0;
    let [latency, slices] = [0, 0];
    const feed = (port: number[], tap: number): unknown => port.includes(tap) || port.push(tap);
    for (let node = 0; node < nodes.length; node++) {
      const { operands, commutes } = nodes[node];
      const [cycle, first] = [cycles[slots[node]], MOST_OPERANDS * ((slots[node] / pitch) | 0)];
      latency = Math.max(latency, cycle);
      if (!commutes) {
        for (let port = 0; port < operands.length; port++)
          feed(ports[first + port], this.tapOf(operands[port], cycle));
        continue;
      }
      const [left, right, a, b] = [
        ports[first],
        ports[first + 1],
        this.tapOf(operands[0], cycle),
        this.tapOf(operands[1], cycle),
      ];
      const swaps = +left.includes(b) + +right.includes(a) > +left.includes(a) + +right.includes(b);
      feed(left, swaps ? b : a);
      feed(right, swaps ? a : b);
    }
    for (const { length } of ports) slices += multiplexerSlices(length);
    for (let unit = 0; unit < modules.length; unit++)
      if (unit < INPUT_PORTS.length || ports[MOST_OPERANDS * unit].length > 0)
        slices += modules[unit].slices + SHIFT_TABLE_SLICES * shiftTablesFor(taps[unit]);
    return slices + CYCLE_SLICES * latency;
  }
}
