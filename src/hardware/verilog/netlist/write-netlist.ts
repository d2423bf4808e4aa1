import type { NamedNode } from '../../../model/dataflow';
import { bitsOf } from '../../../model/opcode';
import { groupBy, largest, range } from '../../../search/collections';
import { type Netlist, type Step, tapsOf, type Unit } from '../../netlist/netlist';
import { Circuit } from '../circuit';
import { writeUnit } from '../operators/unit';
import {
  allOf,
  anyOf,
  bitOf,
  bitsFor,
  bitsOfValue,
  type Choice,
  identifier,
  indent,
  literal,
  multiplex,
  resize,
  type Signal,
  when,
} from '../signal';

/** The pins through which a unit's inputs, outputs, loads, stores and calls meet the outside. */
export interface Terminal {
  /** High in the cycle of each such step. A coefficient has none. */
  active?: Signal;
  operands: Signal[];
  /** Read `latency` cycles after the step. */
  value?: Signal;
}

export interface WrittenNetlist {
  circuit: Circuit;
  /** By unit. */
  terminals: Map<number, Terminal>;
}

type Job = Step & { mode: number };

export const isOutside = ({ opcode, value }: NamedNode): boolean =>
  ['input', 'output', 'load', 'store', 'call'].includes(opcode) ||
  (opcode === 'constant' && value === undefined);

const givesValue = ({ opcode, type }: NamedNode): boolean =>
  opcode !== 'output' && opcode !== 'store' && type !== 'void';

/** The width of an operand, or undefined where it is whatever its source gives. */
function operandBits({ opcode, type, operandType = type }: NamedNode, port: number): number | undefined {
  if (opcode === 'load' || opcode === 'store' || opcode === 'call') return undefined;
  return opcode === 'select' && port === 0 ? 1 : bitsOf(operandType);
}

class NetlistWriter {
  readonly circuit: Circuit;
  readonly terminals = new Map<number, Terminal>();
  /** For each unit: its result, and then its shift register. */
  private readonly lines: Signal[][];
  private readonly titles: string[];
  private readonly registers: Signal[] = [];
  private readonly updates: string[] = [];
  /** For each interval of a pass's life, the mode of the pass that is in it, one-hot. */
  private readonly passes: Signal[] = [];
  private readonly phase: Signal;

  constructor(
    title: string,
    summary: string,
    private readonly netlist: Netlist,
    library: Map<string, string>,
  ) {
    const { units, modes } = netlist;
    this.circuit = new Circuit(title, summary, library);
    const { top } = this.circuit;
    this.circuit.input('enable');
    const mode = this.circuit.input('mode', bitsFor(modes.length - 1));
    this.phase = this.register('phase', bitsFor(largest(modes, ({ interval }) => interval - 1)));
    const begins = top.drive(top.wire('begins', 1, true), `${this.phase.text} == 0`);
    const chosen = this.register('chosen', modes.length);
    this.passes.push(
      top.name(`${begins.text} ? ${modes.length}'d1 << ${mode.text} : ${chosen.text}`, modes.length, 'pass0'),
    );
    this.updates.push(`${chosen.text} <= ${this.passes[0].text};`);
    this.titles = units.map(({ name }, unit) => `${identifier(name)}_u${unit}`);
    const taps = tapsOf(netlist);
    this.lines = units.map(({ bits }, unit) => [
      top.wire(`${this.titles[unit]}_result`, Math.max(1, bits)),
      ...range(taps[unit].at(-1) ?? 0).map((at) =>
        this.register(`${this.titles[unit]}_d${at + 1}`, Math.max(1, bits)),
      ),
    ]);
  }

  write(): void {
    const { units, modes } = this.netlist;
    const { top } = this.circuit;
    const jobs = groupBy(
      modes.flatMap(({ steps }, mode) => steps.map((step): Job => ({ ...step, mode }))),
      ({ unit }) => unit,
    );
    for (const [unit, own] of jobs) {
      const [result, ...delays] = this.lines[unit];
      top.drive(result, resize(top.name, this.resultOf(unit, units[unit], own), result.bits).text);
      delays.forEach(({ text }, at) => this.updates.push(`${text} <= ${this.lines[unit][at].text};`));
    }
    const ends = top.name(
      anyOf(modes.map(({ interval }, mode) => this.at(mode, interval - 1))),
      1,
      'interval_ends',
    ).text;
    const onward = this.passes.slice(1).map(({ text }, at) => `${text} <= ${this.passes[at].text};`);
    const updates = [
      `${this.phase.text} <= ${ends} ? 0 : ${this.phase.text} + 1;`,
      ...(onward.length > 0 ? [when(ends, onward)] : []),
      ...this.updates,
    ];
    const resets = when('reset', [
      '// Every register starts at zero.',
      ...this.registers.map(({ text }) => `${text} <= 0;`),
    ]);
    top.items.push(`always @(posedge clk)\n${indent(`${resets} else ${when('enable', updates)}`)}`);
  }

  private register(hint: string, bits: number): Signal {
    this.registers.push(this.circuit.top.reg(hint, bits));
    return this.registers[this.registers.length - 1];
  }

  /** True while a pass of a mode is in one of its cycles. */
  private at(mode: number, cycle: number): string {
    const { modes } = this.netlist;
    const { interval } = modes[mode];
    const stage = Math.floor(cycle / interval);
    while (this.passes.length <= stage)
      this.passes.push(this.register(`pass${this.passes.length}`, modes.length));
    const now = allOf(`${this.phase.text} == ${cycle % interval}`, bitOf(this.passes[stage], mode));
    return this.circuit.top.name(now, 1, modes.length > 1 ? `mode${mode}_cycle${cycle}` : `cycle${cycle}`)
      .text;
  }

  private operandsOf({ unit, selects, operation }: Job): Signal[] {
    return selects.map((select, port) => {
      const tap = this.netlist.units[unit].ports[port][select];
      const source = this.lines[tap.unit][tap.delay];
      return resize(this.circuit.top.name, source, operandBits(operation, port) ?? source.bits);
    });
  }

  private resultOf(unit: number, { role, holds, latency, bits }: Unit, jobs: readonly Job[]): Signal {
    const { top } = this.circuit;
    const title = this.titles[unit];
    const literalOf = ({ operation: { value = 0, type } }: Job): Signal =>
      literal(bitsOfValue(value, type), bitsOf(type));
    if (role === 'constant' && jobs.every(({ operation }) => isOutside(operation))) {
      const value = this.circuit.input(title, bits);
      this.terminals.set(unit, { operands: [], value });
      return value;
    }
    if (role === 'constant' && new Set(jobs.map((job) => literalOf(job).text)).size === 1)
      return literalOf(jobs[0]);

    // The register that holds a result is also the last stage of its latency.
    const isRegistered = holds && latency > 0 && !jobs.some(({ operation }) => isOutside(operation));
    const delay = latency - Number(isRegistered);
    const due = (some: readonly Job[]): string =>
      anyOf(some.map(({ mode, cycle }) => this.at(mode, cycle + delay)));
    const kinds = groupBy(jobs, ({ operation }) =>
      isOutside(operation) ? 'outside' : operation.opcode === 'constant' ? 'constant' : 'inside',
    );
    const sources: Choice[] = (kinds.get('constant') ?? []).map((job) => ({
      when: due([job]),
      value: literalOf(job),
    }));
    const [outside, inside] = [kinds.get('outside'), kinds.get('inside')];
    const value = outside && this.terminal(unit, outside).value;
    if (outside && value) sources.push({ when: due(outside), value });
    if (inside) {
      const uses = inside.map((job) => {
        const starts = this.at(job.mode, job.cycle);
        return {
          node: job.operation,
          operands: this.operandsOf(job),
          hasConstant: false,
          selected: starts,
          starts,
          finishes: due([job]),
        };
      });
      sources.push({
        when: due(inside),
        value: writeUnit(top, title, uses, { cycles: delay + 1, copies: 0 }, 'enable'),
      });
    }
    if (sources.length === 0) return literal(0, 1);
    const fresh = multiplex(top.name, sources, `${title}_fresh`);
    const kept = holds ? this.register(`${title}_kept`, fresh.bits) : literal(0, fresh.bits);
    if (holds) this.updates.push(when(due(jobs), [`${kept.text} <= ${fresh.text};`]));
    return isRegistered
      ? kept
      : top.name(`${due(jobs)} ? ${fresh.text} : ${kept.text}`, fresh.bits, `${title}_now`);
  }

  private terminal(unit: number, jobs: readonly Job[]): Terminal {
    const { top } = this.circuit;
    const title = this.titles[unit];
    const steps = jobs.map((job) => ({ when: this.at(job.mode, job.cycle), operands: this.operandsOf(job) }));
    const operands = range(largest(steps, (step) => step.operands.length)).map((port) => {
      const value = multiplex(
        top.name,
        steps.flatMap((step) => (step.operands[port] ? { when: step.when, value: step.operands[port] } : [])),
      );
      return top.drive(top.wire(`${title}_out${port}`, value.bits, true), value.text);
    });
    const bits = largest(jobs, ({ operation }) => (givesValue(operation) ? bitsOf(operation.type) : 0));
    const active = top.drive(top.wire(`${title}_active`, 1, true), anyOf(steps.map((step) => step.when)));
    const terminal = {
      active,
      operands,
      value: bits > 0 ? this.circuit.input(`${title}_in`, bits) : undefined,
    };
    this.terminals.set(unit, terminal);
    return terminal;
  }
}

/** What the outside has to do, and when. */
function timetable({ units, modes }: Netlist): string[] {
  return modes.flatMap(({ name, interval, steps }, mode) => [
    `Mode ${mode}, ${name}: a pass every ${interval} cycles.`,
    ...steps
      .filter(({ operation }) => isOutside(operation))
      .sort((a, b) => a.cycle - b.cycle)
      .map(({ unit, cycle, operation: { opcode, id, type } }) => {
        const { role, latency } = units[unit];
        const answer =
          latency > 0 && opcode !== 'store' && opcode !== 'output'
            ? `, answered in cycle ${cycle + latency}`
            : '';
        return `  ${role === 'constant' ? 'steady' : `cycle ${cycle}`}: ${opcode} ${id} (${type}) on ${identifier(units[unit].name)}_u${unit}${answer}`;
      }),
  ]);
}

/** A netlist as one module, with the units, multiplexers, shift registers and steps that it lists. */
export function writeNetlist(title: string, netlist: Netlist, library: Map<string, string>): WrittenNetlist {
  const summary = [
    'Written by Paretoscope. A pass starts in each cycle in which "begins" is high, in the mode that "mode" then has.',
    'With "enable" low the circuit stands still.',
    ...timetable(netlist).map((line) => line.replace(/[\r\n]/g, ' ')),
  ];
  const writer = new NetlistWriter(title, summary.join('\n'), netlist, library);
  writer.write();
  return writer;
}
