import { bitsOf } from '../../../model/opcode';
import type { Operand } from '../../../model/program';
import { operationsIn, qualifiedRegionName } from '../../../model/program-queries';
import { cached } from '../../../search/collections';
import { reachable } from '../../../search/graph';
import { portsOf } from '../../accelerator/estimate';
import type { Synthesiser } from '../../accelerator/synthesis';
import type { Unit } from '../../accelerator/units';
import { traitsOf } from '../../loop-traits';
import type { Circuit, Part } from '../circuit';
import { bitsFor, literal, type Signal } from '../signal';
import type { Bus } from './bus';
import { CalleeModule } from './callee';
import type { Accelerator, BusRegister, Context, Exit, Passed } from './context';
import { Controller } from './controller';
import { describePassed, nameOfValue } from './describe';
import { Memory } from './memory';
import type { Ports } from './ports';
import type { Bound } from './route';
import { ScheduledCode } from './scheduled-code';
import { Sequencer } from './sequencer';
import { Values } from './values';
import type { Assignment } from './walk';

/** What the accelerators of one top module have in common. */
export interface Shared {
  circuit: Circuit;
  ports: Ports;
  bus: Bus;
  synthesiser: Synthesiser;
}

/** One accelerator within a circuit: its state machines, its memory interfaces, and its registers on the bus. */
export class RegionWriter {
  readonly arguments: BusRegister[] = [];
  readonly results: BusRegister[] = [];
  readonly exits: Exit[];
  readonly busy: Signal;
  private readonly context: Context;
  private readonly part: Part;
  private readonly memory: Memory;
  private readonly code: ScheduledCode;
  private readonly callees = new Map<number, CalleeModule>();
  private readonly passed = new Map<string, Signal>();

  constructor(
    readonly accelerator: Accelerator,
    private readonly shared: Shared,
    prefix: string,
    boundOf: (unit: Unit, title: string) => Bound,
  ) {
    const { kernel, configuration } = accelerator;
    const { program, region } = kernel;
    const { blocks, kind, function: owner, line } = program.regions[region];
    const place = `${program.functions[owner].file} line ${line}`;
    const part = shared.circuit.part(
      `${prefix}machine`,
      `The state machine of ${qualifiedRegionName(program, region)}, ${place}.`,
    );
    const portOf = portsOf(kernel, configuration, shared.synthesiser);
    const context = {
      ...accelerator,
      ...shared,
      program,
      prefix,
      portOf,
      argument: (passed: Passed) => this.argument(passed),
    };
    [this.part, this.context, this.busy, this.memory] = [
      part,
      context,
      part.reg(`${prefix}busy`),
      new Memory(context),
    ];

    const isGiven = (id: number): boolean => {
      const { opcode, block } = program.operations[id];
      if (!blocks.includes(block) || opcode === 'argument' || opcode === 'alloca') return true;
      return opcode === 'phi'
        ? block === blocks[0] && kind !== 'loop'
        : opcode === 'load' && configuration.dataflowOnly === true;
    };
    const calleeOf = (id: number): CalleeModule =>
      cached(this.callees, id, () => new CalleeModule(context, id, this.memory, calleeOf, boundOf));
    this.code = new ScheduledCode(
      context,
      new Values(context, part, isGiven),
      this.memory,
      blocks,
      calleeOf,
      boundOf,
    );
    this.exits = blocks.flatMap((from) => {
      const { successors } = program.blocks[from];
      const targets = successors.length > 0 && !configuration.dataflowOnly ? new Set(successors) : [-1];
      return [...targets].filter((to) => !this.holds(to)).map((to) => ({ from, to }));
    });
  }

  /** `starts` is true in the cycle that starts it. */
  write(starts: string): void {
    const { code, context, busy, memory } = this;
    const { bus } = this.shared;
    const initial = this.initialPhis();
    for (const { array } of context.configuration.scratchpads)
      context.kernel.arrayOf.get(array)?.windows.forEach((_, window) => this.argument({ array, window }));
    code.connect();
    // Connecting a callee may find further ones, which this loop then reaches too.
    for (const callee of this.callees.values()) callee.code.connect();
    for (const callee of this.callees.values()) callee.finish();

    const live = this.liveOuts();
    const worked = new Map<number, Signal>();
    for (const operation of live) {
      const source = context.program.operations[operation];
      if (!code.values.stored.has(operation))
        worked.set(operation, this.part.reg(nameOfValue(context.program, operation), bitsOf(source.type)));
      this.results.push(
        this.place(
          { operation },
          worked.get(operation) ?? code.values.register({ operation, lane: 0 }),
          true,
        ),
      );
    }
    const exit =
      this.exits.length > 1
        ? this.part.reg(`${context.prefix}exit_taken`, bitsFor(this.exits.length - 1))
        : undefined;
    if (exit) this.results.push(this.place({ exit: true }, exit, true));

    let conclude = (): void => walk.say(`${busy.text} <= 0;`);
    const controller: Controller = new Controller(code, {
      holds: (to) => this.holds(to),
      isResult: (operation) => live.includes(operation),
      leave: (from, to) => {
        const way = this.exits.findIndex((other) => other.from === from && other.to === to);
        const view = { name: walk.name, lane: 0 };
        walk.assign([
          ...[...worked].map(([id, register]): Assignment => [
            register,
            code.values.signal(id, context.program.operations[id].type, view),
          ]),
          ...(exit ? [[exit, literal(way, exit.bits)] as Assignment] : []),
        ]);
        conclude();
      },
    });
    const { walk } = controller;
    conclude = this.transfers(controller, 'out', conclude);
    controller.addCode(!context.configuration.dataflowOnly);
    const begin = this.transfers(controller, 'in', () =>
      controller.follow(
        null,
        code.blocks[0],
        initial.map(({ phi, start }) => [
          code.values.register({ operation: phi, lane: 0 }),
          code.values.signal(start, context.program.operations[phi].type, { name: walk.name, lane: 0 }),
        ]),
      ),
    );
    walk.from(starts, 'On start.', () => {
      walk.say(`${busy.text} <= 1;`);
      begin();
    });
    memory.finish(starts);
    controller.finish(busy, starts, bus.writes(this.part, this.arguments));
  }

  private holds(to: number): boolean {
    const { kind, blocks } = this.context.program.regions[this.context.kernel.region];
    return blocks.includes(to) && (kind === 'loop' || to !== blocks[0]);
  }

  private place(passed: Passed, signal: Signal, isResult: boolean): BusRegister {
    const { type, meaning } = describePassed(this.context, passed, isResult, this.exits);
    return this.shared.bus.place({ passed, signal, type, meaning }, isResult);
  }

  private argument(passed: Passed): Signal {
    return cached(this.passed, JSON.stringify(passed), () => {
      const { name, type } = describePassed(this.context, passed, false, []);
      const signal = this.part.reg(name, bitsOf(type));
      this.arguments.push(this.place(passed, signal, false));
      return signal;
    });
  }

  /** The phis of a loop's header that start as a literal. The CPU writes the others' registers itself. */
  private initialPhis(): { phi: number; start: Operand }[] {
    const { program } = this.context;
    const { values, blocks } = this.code;
    const phis = operationsIn(program, [blocks[0]]).filter(
      (id) => program.operations[id].opcode === 'phi' && values.stored.has(id),
    );
    return phis.flatMap((phi) => {
      const { operands, incoming = [] } = program.operations[phi];
      const [start, ...others] = operands.filter((_, at) => !blocks.includes(incoming[at]));
      if (others.length === 0 && typeof start === 'object' && 'constant' in start) return { phi, start };
      values.adopt(phi);
      return [];
    });
  }

  /** What the CPU needs afterwards. It does its own address arithmetic, from these. */
  private liveOuts(): number[] {
    const { program, configuration } = this.context;
    const { values, blocks, addressing } = this.code;
    if (configuration.dataflowOnly) return [...values.stored];
    const { operations } = program;
    const isDead = (id: number): boolean => operations[id].addressOnly === true && !addressing.has(id);
    const isCpus = (user: number): boolean =>
      !isDead(user) && (values.isGiven(user) || operations[user].opcode === 'return');
    const isRedone = (id: number): boolean => operations[id].addressOnly === true && !values.stored.has(id);
    const read = operationsIn(program, blocks).filter(
      (id) => !values.isGiven(id) && traitsOf(program).usersOf(id).some(isCpus),
    );
    const operandsOf = (id: number): number[] =>
      isRedone(id)
        ? operations[id].operands.filter(
            (operand): operand is number => typeof operand === 'number' && !values.isGiven(operand),
          )
        : [];
    return [...reachable(read, operandsOf)].filter((id) => !isRedone(id));
  }

  /** States that copy each window in or out. Returns what starts the first, or `then` if there is none. */
  private transfers(controller: Controller, way: 'in' | 'out', then: () => void): () => void {
    const { kernel, configuration, prefix } = this.context;
    const arrays = configuration.scratchpads.flatMap(({ array }) => kernel.arrayOf.get(array) ?? []);
    const windows = arrays
      .filter(({ isPrivate, isRead, isWritten }) => !isPrivate && (way === 'in' ? isRead : isWritten))
      .flatMap((array) =>
        array.windows.map((bytes, window) => ({
          array,
          bytes,
          base: this.argument({ array: array.id, window }),
        })),
      );
    return windows.reduceRight((next, { array, bytes, base }) => {
      const mover = this.memory.mover('dma');
      const sequencer = new Sequencer(this.part, `${prefix}dma_${way}`, 2, 2, true);
      const [from, to] = way === 'in' ? [null, array.id] : [array.id, null];
      mover.add({ starts: sequencer.at(0), from, to, source: base, target: base, bytes: literal(bytes, 32) });
      sequencer.waitIn(1, `!${mover.last.text}`);
      const start = controller.sequence(
        { sequencer, steps: [], leaves: [] },
        `copying ${array.name} ${way}`,
        next,
      );
      return () => controller.walk.say(start);
    }, then);
  }
}
