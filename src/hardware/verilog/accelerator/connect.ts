import { bitsOf } from '../../../model/opcode';
import type { Operation } from '../../../model/program';
import { accessesIn, allCallees, blockOfAccess, indicesOf } from '../../../model/program-queries';
import { mayAlias } from '../../dataflow/aliasing';
import type { Instance } from '../../dataflow/extraction';
import { allOf, anyOf, FALSE, literal, resize, type Signal, TRUE } from '../signal';
import type { Context } from './context';
import type { Memory } from './memory';
import type { Bound, Placed, RouteReader } from './route';
import type { Sequencer } from './sequencer';
import type { Address, Values } from './values';

/** A callee's module, as its callers see it. */
export interface Callee {
  busy: Signal;
  /** Absent where it returns nothing. */
  result?: Signal;
  calls: { starts: string; operands: Signal[] }[];
}

/** What a graph's loads, stores and calls need from the controller around it. */
export interface Surroundings {
  context: Context;
  values: Values;
  memory: Memory;
  calleeOf(id: number): Callee;
  /** The states in which a loop's streams start and fill. */
  fillOf(loop: number): Sequencer;
  /** The states of a block that takes time. */
  sequencerOf(block: number): Sequencer;
  /** A condition for one of the lanes around a block having an iteration to do. */
  laneRuns(block: number, lane: number): string;
}

type Effect = Placed & Instance & { operation: Operation; operands: Signal[] };

/** Whether nothing else in its loop can tell when a stream's stores arrive. */
function mayLag({ program, portOf }: Context, access: number): boolean {
  const { blocks, dependences } = program.loops[program.accesses[access].strides[0].loop];
  const called = allCallees(program, blocks).flatMap((id) => indicesOf(program.functions[id].accesses));
  const isStreamIn = (other: number): boolean =>
    program.accesses[other].kind === 'load' && portOf(other).kind === 'decoupled';
  return (
    !dependences.some((edge) => edge.kind === 'output' && edge.from === access) &&
    [...accessesIn(program, blocks), ...called].every(
      (other) => other === access || isStreamIn(other) || !mayAlias(program, access, other),
    )
  );
}

/** Gives every scheduled node of one graph its operands, and hands it to its operator, port or callee. */
export class Connector {
  constructor(
    private readonly around: Surroundings,
    private readonly bound: Bound,
    private readonly reader: RouteReader,
    /** A condition for an unrolled copy being one of the loop's iterations. */
    private readonly copyRuns: (copy: number, cycle: number) => string = () => TRUE,
  ) {}

  connect(): void {
    const { graph, sequencer } = this.reader;
    const { builder, effects } = graph.extraction;
    for (const placed of this.reader.placed.values()) {
      const { node, unit, operator, cycle, done } = placed;
      const operands = graph.operands[node].map((from) => this.reader.read(from, cycle));
      const effect = effects.get(node);
      if (effect) this.connectEffect({ ...placed, ...effect, operands });
      if (!operator) continue;
      this.bound.datapath.operate(unit, operator, sequencer, {
        node: builder.nodes[node],
        operands,
        hasConstant: builder.nodes[graph.operands[node][1]]?.opcode === 'constant',
        selected: sequencer.during(cycle),
        starts: sequencer.at(cycle),
        finishes: sequencer.during(done),
      });
    }
  }

  private give({ unit }: Placed, value: Signal): void {
    const { datapath } = this.bound;
    const output = datapath.output(unit);
    datapath.part.drive(output, resize(datapath.part.name, value, output.bits).text);
  }

  private connectEffect(effect: Effect): void {
    const { opcode, callee, accesses = [] } = effect.operation;
    if (callee !== undefined) this.call(effect, callee);
    else if (opcode === 'copy') this.copy(effect, accesses);
    else if (opcode === 'store') this.store(effect, accesses[0]);
    else if (this.around.context.portOf(accesses[0]).kind === 'decoupled') this.streamIn(effect, accesses[0]);
    else {
      const use = {
        access: accesses[0],
        sequencer: this.reader.sequencer,
        cycle: effect.cycle,
        address: this.addressOf(effect, accesses[0]),
      };
      this.give(effect, this.around.memory.load(use, bitsOf(effect.operation.type)));
    }
  }

  private isStream(access: number): boolean {
    return this.around.context.program.accesses[access].strides.length > 0;
  }

  private addressOf({ operands, lane, copy, cycle }: Effect, access: number): Address {
    if (!this.isStream(access)) return { base: operands[0], offset: 0 };
    const ahead = copy - this.reader.sequencer.stageOf(cycle) * this.bound.unit.unroll;
    return this.around.values.address(access, { name: this.around.values.part.name, lane, ahead });
  }

  /** From one pass to the next. */
  private strideOf({ lane }: Effect, access: number): Signal {
    const { values, context } = this.around;
    const { unroll, lanes } = this.bound.unit;
    const iterations =
      lanes?.loop === context.program.accesses[access].strides[0].loop ? lanes.count : unroll;
    return values.stride(access, iterations, { name: values.part.name, lane });
  }

  private store(effect: Effect, access: number): void {
    const { context, memory } = this.around;
    const { sequencer } = this.reader;
    const { unit, datapath } = this.bound;
    const { cycle, lane, copy } = effect;
    const [value, condition] = effect.operands.slice(Number(!this.isStream(access)));
    const guard = allOf(
      this.around.laneRuns(unit.block, lane),
      this.copyRuns(copy, cycle),
      condition?.text ?? TRUE,
    );
    const address = this.addressOf(effect, access);
    if (context.portOf(access).kind !== 'decoupled')
      return memory.store({ access, sequencer, cycle, address }, value, guard);
    const isLoop = unit.kind !== 'block';
    datapath.streamOut(effect.unit, {
      ...{ array: context.program.accesses[access].array, address, guard, value },
      stride: isLoop ? this.strideOf(effect, access) : undefined,
      selected: sequencer.during(cycle),
      push: sequencer.at(cycle),
      lazy: isLoop && mayLag(context, access) ? sequencer.active : FALSE,
    });
  }

  private streamIn(effect: Effect, access: number): void {
    const { context, values } = this.around;
    const { program } = context;
    const { datapath, unit } = this.bound;
    const { array, strides } = program.accesses[access];
    const { body } = program.loops[strides[0].loop];
    const block = blockOfAccess(program, access);
    const used = this.reader.sequencer.at(effect.cycle);
    // A block may be skipped, so its stream moves on with the loop's body, which every iteration runs.
    const drop = unit.kind !== 'block' || block === body ? used : this.around.sequencerOf(body).at(0);
    const isLater = unit.kind === 'block' && block > body;
    datapath.streamIn(effect.unit, {
      array,
      address: values.address(access, { name: values.part.name, lane: effect.lane, ahead: effect.copy }),
      stride: this.strideOf(effect, access),
      restart: this.around.fillOf(strides[0].loop).at(0),
      take: isLater ? drop : anyOf([used, drop]),
      drop,
      isKept: isLater,
    });
  }

  private call(effect: Effect, id: number): void {
    const { sequencer } = this.reader;
    const { busy, result, calls } = this.around.calleeOf(id);
    calls.push({ starts: sequencer.at(effect.cycle), operands: effect.operands });
    sequencer.waitIn(effect.done, busy.text);
    if (effect.operation.type !== 'void') this.give(effect, result ?? literal(0, 1));
  }

  private copy(effect: Effect, [written, read]: number[]): void {
    const { sequencer } = this.reader;
    const { name } = this.bound.datapath.part;
    const [target, source, bytes] = effect.operands;
    const sideOf = (access: number): number | null => {
      const port = this.around.context.portOf(access);
      return port.kind === 'scratchpad' ? port.array : null;
    };
    const mover = this.around.memory.mover('copy');
    mover.add({
      starts: sequencer.at(effect.cycle),
      from: read === undefined ? { fill: resize(name, source, 8) } : sideOf(read),
      to: sideOf(written),
      source: read === undefined ? target : source,
      target,
      bytes,
      isMove: effect.operation.name === 'memmove',
    });
    sequencer.waitIn(effect.done, mover.busy.text);
    if (effect.operation.type !== 'void')
      this.give(effect, this.reader.read(this.reader.graph.operands[effect.node][0], effect.done));
  }
}
