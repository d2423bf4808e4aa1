import { bitsOf } from '../../../model/opcode';
import { cached, largest } from '../../../search/collections';
import type { Unit } from '../../accelerator/units';
import type { Route } from '../../merging/datapath';
import type { Operator } from '../../operators';
import { resize, type Signal } from '../signal';
import type { Context } from './context';
import type { DatapathWriter } from './datapath';
import type { GraphValues } from './graph-values';
import type { Memory } from './memory';
import type { Sequencer } from './sequencer';

/** A block or a loop with its schedule, on the datapath that it is bound to. */
export interface Bound {
  unit: Unit;
  route: Route;
  datapath: DatapathWriter;
}

/** Where a node of the builder's graph stands in the binding. */
export interface Placed {
  node: number;
  unit: number;
  slot: number;
  operator: Operator | null;
  cycle: number;
  /** The cycle at whose end its result is there. */
  done: number;
}

/** Finds, for any value of a graph and any cycle of a pass, the wire or register that holds it then. */
export class RouteReader {
  readonly placed = new Map<number, Placed>();
  /** The last cycle in which the first pass reads what a carried value starts as. */
  lastInitialRead = 0;
  private readonly carriers = new Map<number, Signal>();

  constructor(
    private readonly context: Context,
    private readonly bound: Bound,
    readonly graph: GraphValues,
    readonly sequencer: Sequencer,
    memory: Memory,
    /** For a loop: which, and a condition for the first pass being in a cycle's stage. */
    private readonly looping?: { loop: number; isFirst(cycle: number): string },
  ) {
    const { unit, route } = bound;
    const { nodes, kept } = graph.extraction.builder;
    const operators = context.synthesiser.operatorsOf(unit.graph);
    bound.datapath.sequencers.push(sequencer);
    route.binding.steps.forEach(({ unit: own, slot, startCycle, readyCycle }, index) => {
      const { opcode, access } = unit.graph.nodes[index];
      if (!operators[index] && access === undefined && opcode !== 'call') return;
      const isLoad = access !== undefined && nodes[kept[index]].opcode === 'load';
      const done = isLoad ? memory.arrivalOf(access, startCycle) : readyCycle - 1;
      const operator = operators[index];
      this.placed.set(kept[index], {
        node: kept[index],
        unit: route.unitOf[own],
        slot,
        operator,
        cycle: startCycle,
        done,
      });
    });
  }

  /** The first cycle at whose end a value can be read. */
  earliest(node: number, visited: readonly number[] = []): number {
    const carried = this.graph.extraction.builder.carried.get(node);
    if (carried === undefined)
      return (
        this.placed.get(node)?.done ??
        largest(this.graph.operands[node], (from) => this.earliest(from, visited))
      );
    if (visited.includes(node)) return 0;
    return Math.max(0, this.earliest(carried, [...visited, node]) - this.sequencer.interval);
  }

  read(node: number, cycle: number): Signal {
    const { name } = this.bound.datapath.part;
    const { nodes, carried } = this.graph.extraction.builder;
    const placed = this.placed.get(node);
    if (placed) return this.fromChain(placed, cycle);
    const { operation } = this.graph.extraction.effects.get(node) ?? {};
    // A dataflow unit leaves its loads to the CPU.
    if (operation?.accesses)
      return this.context.argument({
        operation: this.context.program.accesses[operation.accesses[0]].operation,
      });

    const previous = carried.get(node);
    if (previous === undefined || !this.looping) {
      // The loop's counters belong to the pass that is starting, which is some stages after this one.
      const ahead = -this.sequencer.stageOf(cycle) * this.bound.unit.unroll;
      const origin = this.graph.extraction.origins.get(node);
      const isCounter =
        origin &&
        'operation' in origin &&
        this.context.program.loops[this.looping?.loop ?? -1]?.inductions.includes(origin.operation);
      return this.graph.wiring(
        node,
        isCounter ? { name, ahead, loop: this.looping?.loop } : { name },
        (from) => this.read(from, cycle),
      );
    }
    this.lastInitialRead = Math.max(this.lastInitialRead, cycle);
    const initial = this.graph.wiring(node, { name }, (from) => this.read(from, cycle));
    const later = this.fromPassBefore(previous, cycle);
    return name(
      `${this.looping.isFirst(cycle)} ? ${initial.text} : ${later.text}`,
      bitsOf(nodes[node].type),
      'carried',
    );
  }

  private fromChain({ node, unit, slot, done }: Placed, cycle: number): Signal {
    const { datapath } = this.bound;
    const output = datapath.output(unit);
    const value = this.tap(`${output.text}${slot > 0 ? `_s${slot}` : ''}`, output, done, cycle);
    return resize(datapath.part.name, value, bitsOf(this.graph.extraction.builder.nodes[node].type));
  }

  private fromPassBefore(node: number, cycle: number): Signal {
    const { interval } = this.sequencer;
    const placed = this.placed.get(node);
    if (placed) return this.fromChain(placed, cycle + interval);
    // No unit makes this value, so it gets a chain of its own.
    const { part } = this.bound.datapath;
    const done = this.earliest(node);
    const isNew = !this.carriers.has(node);
    const carrier = cached(this.carriers, node, () =>
      part.wire('carry', bitsOf(this.graph.extraction.builder.nodes[node].type)),
    );
    if (isNew) part.drive(carrier, this.read(node, done).text);
    return this.tap(carrier.text, carrier, done, cycle + interval);
  }

  private tap(slot: string, input: Signal, done: number, cycle: number): Signal {
    if (cycle < done) throw new Error(`${input.text} is read before it is ready`);
    const depth = Math.ceil((cycle - done) / this.sequencer.interval);
    return this.bound.datapath.tap(slot, input, this.sequencer.during(done), depth);
  }
}
