import { bitsOf } from '../../../model/opcode';
import { cached, groupBy, largest, range } from '../../../search/collections';
import type { Datapath } from '../../merging/datapath';
import type { Operator } from '../../operators';
import type { Part } from '../circuit';
import { byteMask } from '../operators/expressions';
import { type Use, writeUnit } from '../operators/unit';
import { allOf, anyOf, identifier, multiplex, resize, type Signal, when } from '../signal';
import { addressAmong } from './memory';
import type { Ports } from './ports';
import type { Sequencer } from './sequencer';
import type { Address } from './values';

export interface StreamIn {
  array: string;
  address: Address;
  stride: Signal;
  restart: string;
  take: string;
  drop: string;
  /** It is read after it has been dropped, from a register. */
  isKept: boolean;
}

export interface StreamOut {
  array: string;
  address: Address;
  /** Absent where the stores do not follow each other as a stream, since a branch may skip some. */
  stride?: Signal;
  selected: string;
  push: string;
  guard: string;
  value: Signal;
  lazy: string;
}

interface Chain {
  input: Signal;
  registers: Signal[];
  shifts: Set<string>;
}

const wholeBytes = (bits: number): number => 8 * Math.ceil(bits / 8);

/** The units of one datapath, merged or not, and the chains of registers behind them. */
export class DatapathWriter {
  private readonly widths: number[] = [];
  private readonly outputs = new Map<number, Signal>();
  private readonly chains = new Map<string, Chain>();
  private readonly operations = new Map<number, (Use & { operator: Operator; sequencer: Sequencer })[]>();
  private readonly streamsIn = new Map<number, StreamIn[]>();
  private readonly streamsOut = new Map<number, StreamOut[]>();
  /** Of the routes through it. One at most is active. */
  readonly sequencers: Sequencer[] = [];

  constructor(
    readonly part: Part,
    private readonly datapath: Datapath,
    private readonly ports: Ports,
  ) {
    for (const { binding, unitOf } of datapath.routes) {
      binding.steps.forEach(({ unit }, node) => {
        this.widths[unitOf[unit]] = Math.max(
          this.widths[unitOf[unit]] ?? 0,
          bitsOf(binding.graph.nodes[node].type),
        );
      });
    }
  }

  /** A unit's result, in the cycle at whose end it is ready. */
  output(unit: number): Signal {
    const title = `${identifier(this.datapath.units[unit].label)}_u${unit}`;
    return cached(this.outputs, unit, () => this.part.wire(title, this.widths[unit]));
  }

  /** What `input` was at the `depth`th last cycle in which `shift` held. Routes that share a slot share its chain. */
  tap(slot: string, input: Signal, shift: string, depth: number): Signal {
    if (depth === 0) return input;
    const { registers, shifts } = cached(this.chains, slot, () => ({
      input,
      registers: [],
      shifts: new Set<string>(),
    }));
    shifts.add(shift);
    while (registers.length < depth)
      registers.push(this.part.reg(`${slot}_r${registers.length + 1}`, input.bits));
    return registers[depth - 1];
  }

  operate(unit: number, operator: Operator, sequencer: Sequencer, use: Use): void {
    cached(this.operations, unit, () => []).push({ ...use, operator, sequencer });
  }

  streamIn(unit: number, stream: StreamIn): void {
    cached(this.streamsIn, unit, () => []).push(stream);
  }

  streamOut(unit: number, stream: StreamOut): void {
    cached(this.streamsOut, unit, () => []).push(stream);
  }

  finish(): void {
    const { part, ports } = this;
    const enable = (): string =>
      part.name(ports.once(anyOf(this.sequencers.map(({ active }) => active))), 1, 'advances').text;
    const give = (unit: number, value: Signal): Signal =>
      part.drive(this.output(unit), resize(part.name, value, this.widths[unit]).text);

    for (const [unit, uses] of this.operations) {
      const { cycles, occupancy } = uses[0].operator;
      // An operation that outlasts the interval takes turns on several copies.
      const copies =
        occupancy > 1 ? largest(uses, ({ sequencer }) => Math.ceil(occupancy / sequencer.interval)) : 0;
      const timing = { cycles: Math.max(1, cycles), copies };
      give(unit, writeUnit(part, this.output(unit).text, uses, timing, cycles > 1 ? enable() : "1'd1"));
    }
    for (const [unit, streams] of this.streamsIn)
      give(unit, this.writeStreamIn(streams, wholeBytes(this.widths[unit])));
    for (const [unit, streams] of this.streamsOut)
      this.writeStreamOut(streams, wholeBytes(this.widths[unit]));

    const shifts = [...groupBy(this.chains.values(), (chain) => anyOf([...chain.shifts]))].map(
      ([condition, chains]) =>
        when(
          condition,
          chains.flatMap(({ input, registers }) =>
            range(registers.length).map(
              (at) => `${registers[at].text} <= ${(registers[at - 1] ?? input).text};`,
            ),
          ),
        ),
    );
    if (shifts.length > 0) part.items.push(`always @(posedge clk) ${when(enable(), shifts)}`);
  }

  private writeStreamIn(streams: readonly StreamIn[], bits: number): Signal {
    const { part } = this;
    const title = `${identifier(streams[0].array)}_stream_in`;
    const head = part.wire(`${title}_head`, bits);
    const any = (role: 'restart' | 'take' | 'drop'): string => anyOf(streams.map((stream) => stream[role]));
    const settings = streams.map(({ restart, address, stride }) => ({
      when: restart,
      address,
      value: stride,
    }));
    this.ports.streamIn(part, title, head, {
      base: addressAmong(part.name, settings, title),
      stride: multiplex(part.name, settings, `${title}_stride`).text,
      ...{ restart: any('restart'), take: any('take'), drop: any('drop') },
    });
    if (!streams[0].isKept) return head;
    const kept = part.reg(`${title}_kept`, bits);
    part.items.push(
      `always @(posedge clk) if (${this.ports.once(any('drop'))}) ${kept.text} <= ${head.text};`,
    );
    return kept;
  }

  private writeStreamOut(streams: readonly StreamOut[], bits: number): void {
    const { part } = this;
    const title = `${identifier(streams[0].array)}_stream_out`;
    const choices = streams.map(({ selected, address, value }) => ({ when: selected, address, value }));
    const strides = streams.flatMap(({ selected, stride }) =>
      stride ? { when: selected, value: stride } : [],
    );
    const control = {
      push: anyOf(streams.map(({ push }) => push)),
      target: addressAmong(part.name, choices, title),
      bytes: byteMask(
        anyOf(streams.map(({ selected, guard }) => allOf(selected, guard))),
        bits / 8,
        part.name,
      ).text,
    };
    const stream =
      strides.length > 0
        ? {
            lazy: anyOf(streams.map(({ lazy }) => lazy)),
            stride: multiplex(part.name, strides, `${title}_stride`).text,
          }
        : undefined;
    this.ports.storeUnit(part, title, multiplex(part.name, choices, `${title}_word`, bits), control, stream);
  }
}
