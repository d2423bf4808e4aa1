import { bitsOf } from '../../../model/opcode';
import { indicesOf } from '../../../model/program-queries';
import type { Unit } from '../../accelerator/units';
import { anyOf, identifier, multiplex, type Signal } from '../signal';
import type { Callee } from './connect';
import type { Context } from './context';
import { Controller } from './controller';
import type { Memory } from './memory';
import type { Bound } from './route';
import { ScheduledCode } from './scheduled-code';
import { Values } from './values';
import type { Assignment } from './walk';

/** A function that is not inlined: one module, which all its call sites in an accelerator share. */
export class CalleeModule implements Callee {
  readonly busy: Signal;
  readonly result?: Signal;
  readonly calls: Callee['calls'] = [];
  readonly code: ScheduledCode;
  private readonly type: string;

  constructor(
    private readonly context: Context,
    private readonly id: number,
    memory: Memory,
    calleeOf: (id: number) => Callee,
    boundOf: (unit: Unit, title: string) => Bound,
  ) {
    const { program, circuit, prefix } = context;
    const { name, file, line, blocks, parameters } = program.functions[id];
    const title = `${prefix}call_${identifier(name)}`;
    const part = circuit.part(title, `The state machine of ${name}(), ${file} line ${line}.`);
    this.type = program.operations.find(({ callee }) => callee === id)?.type ?? 'void';
    this.busy = part.reg(`${title}_busy`);
    if (this.type !== 'void') this.result = part.reg(`${title}_result`, bitsOf(this.type));
    // With no recursion, each local array can stay at one address, which the driver gives.
    const values = new Values(
      context,
      part,
      (operation) => program.operations[operation].opcode === 'alloca',
    );
    for (const parameter of parameters) values.stored.add(parameter);
    this.code = new ScheduledCode(context, values, memory, indicesOf(blocks), calleeOf, boundOf);
  }

  /** Once every caller is connected. */
  finish(): void {
    const { code, busy, result, calls } = this;
    const { values } = code;
    const { operations, blocks, functions } = this.context.program;
    const controller: Controller = new Controller(code, {
      holds: () => true,
      isResult: () => false,
      leave: (from) => {
        const { walk } = controller;
        const returned = operations[blocks[from].operations.at(-1) ?? 0].operands.at(0);
        if (result && returned !== undefined)
          walk.assign([[result, values.signal(returned, this.type, { name: walk.name, lane: 0 })]]);
        walk.say(`${busy.text} <= 0;`);
      },
    });
    controller.addCode();
    const starts = anyOf(calls.map((call) => call.starts));
    const passed = functions[this.id].parameters.map((operation, position): Assignment => {
      const register = values.register({ operation, lane: 0 });
      const choices = calls.map((call) => ({ when: call.starts, value: call.operands[position] }));
      return [register, multiplex(values.part.name, choices, `${register.text}_passed`, register.bits)];
    });
    controller.walk.from(starts, 'On a call.', () => {
      controller.walk.say(`${busy.text} <= 1;`);
      controller.follow(null, code.blocks[0], passed);
    });
    controller.finish(busy, starts);
  }
}
