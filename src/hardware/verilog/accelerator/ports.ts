import type { MemorySystem } from '../../accelerator/interfaces';
import type { Circuit, Part } from '../circuit';
import { allOf, anyOf, type Signal } from '../signal';
import { MEMORY_UNITS } from './memory-units';

/** A port of the top module to the shared memory. Its pins are named `name`, an underscore, and their role. */
export interface MemoryPort {
  name: string;
  kind: 'read' | 'write';
  bytes: number;
}

type Texts<Key extends string> = Record<Key, string>;

/** A circuit's ways to the shared memory. Any of them can stall the whole circuit by lowering `run`. */
export class Ports {
  readonly list: MemoryPort[] = [];
  readonly run: Signal;
  /** A store has yet to be accepted, and what follows may depend on it. */
  readonly writing: Signal;
  private readonly stalls: Record<MemoryPort['kind'], string[]> = { read: [], write: [] };

  constructor(
    private readonly circuit: Circuit,
    private readonly memory: MemorySystem,
  ) {
    this.run = circuit.top.wire('run');
    this.writing = circuit.top.wire('writing');
  }

  /** Something that happens once, however long the cycle is stalled. */
  once(condition: string): string {
    return allOf(this.run.text, condition);
  }

  loadUnit(
    part: Part,
    hint: string,
    value: Signal,
    { address, ...control }: Texts<'address' | 'ask' | 'take'>,
  ): void {
    const { name, pins } = this.open(part, hint, 'read', value.bits / 8);
    const { address: pin, ...others } = pins;
    part.drive({ text: pin, bits: 32 }, address);
    const shared = { run: this.run.text, writing: this.writing.text, value: value.text };
    this.place(part, 'ps_load_unit', name, { ...control, ...shared, ...others }, { BYTES: value.bits / 8 });
  }

  streamIn(
    part: Part,
    hint: string,
    head: Signal,
    control: Texts<'restart' | 'base' | 'stride' | 'take' | 'drop'>,
  ): void {
    const { name, pins } = this.open(part, hint, 'read', head.bits / 8);
    const once = { restart: this.once(control.restart), drop: this.once(control.drop) };
    const sizes = { BYTES: head.bits / 8, DEPTH: this.memory.latency + 1 };
    this.place(part, 'ps_stream_in', name, { ...control, ...once, head: head.text, ...pins }, sizes);
  }

  /** With `stream`, it has a FIFO that covers the memory's latency. */
  storeUnit(
    part: Part,
    hint: string,
    value: Signal,
    control: Texts<'push' | 'target' | 'bytes'>,
    stream?: Texts<'lazy' | 'stride'>,
  ): void {
    const { name, pins } = this.open(part, hint, 'write', value.bits / 8);
    const given = { ...control, push: this.once(control.push), lazy: "1'd0", stride: "32'd0", ...stream };
    const sizes = { BYTES: value.bits / 8, DEPTH: stream ? this.memory.latency + 1 : 1 };
    this.place(part, 'ps_store_unit', name, { ...given, value: value.text, ...pins }, sizes);
  }

  place(
    part: Part,
    module: keyof typeof MEMORY_UNITS,
    name: string,
    connections: Texts<string>,
    sizes: object,
  ): void {
    this.circuit.library.set(module, MEMORY_UNITS[module]);
    part.instance(module, `${name}_unit`, { clk: 'clk', reset: 'reset', ...connections }, sizes);
  }

  finish(): void {
    const { top } = this.circuit;
    top.drive(this.writing, anyOf(this.stalls.write));
    top.drive(this.run, `!(${anyOf([this.writing.text, ...this.stalls.read])})`);
  }

  private open(
    part: Part,
    hint: string,
    kind: MemoryPort['kind'],
    bytes: number,
  ): { name: string; pins: Texts<string> } {
    const name = this.circuit.unique(hint);
    const output = (role: string, bits = 1): string => part.wire(`${name}_${role}`, bits, true).text;
    const input = (role: string, bits = 1): string => this.circuit.input(`${name}_${role}`, bits).text;
    const request = { [kind]: output(kind), address: output('address', 32), ready: input('ready') };
    const rest: Texts<string> =
      kind === 'read'
        ? { valid: input('valid'), data: input('data', 8 * bytes) }
        : { mask: output('mask', bytes), data: output('data', 8 * bytes) };
    const stall = part.wire(`${name}_stall`).text;
    this.stalls[kind].push(stall);
    this.list.push({ name, kind, bytes });
    return { name, pins: { stall, ...request, ...rest } };
  }
}
