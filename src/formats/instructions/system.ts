import { largest } from '../../search/collections';
import type { Executable } from './elf';
import type { Memory } from './memory';

const STACK_TOP = 0x7ff0_0000;
const MOST_OUTPUT_BYTES = 2 ** 20;
const CALLS = { close: 57, read: 63, write: 64, exit: 93, exitGroup: 94, break: 214 };
const NOT_IMPLEMENTED = -38;

/** The few Linux calls that newlib and Spike's host interface make. */
export class System {
  readonly output: number[] = [];
  exitCode: number | null = null;
  /** The word through which a program speaks to Spike, or -1. */
  readonly toHost: number;
  private readonly fromHost: number | undefined;
  private heapEnd: number;

  constructor(
    private readonly memory: Memory,
    { segments, symbols }: Executable,
  ) {
    for (const { address, data } of segments) memory.write(address, data);
    const addressOf = (wanted: string): number | undefined =>
      symbols.find(({ name }) => name === wanted)?.address;
    this.toHost = (addressOf('tohost') ?? -1) | 0;
    this.fromHost = addressOf('fromhost');
    this.heapEnd = largest(segments, ({ end }) => end);
  }

  /** Lays out argc and argv as Linux does, and returns the stack pointer. */
  pushArguments(words: readonly string[]): number {
    let text = STACK_TOP + 4 * (words.length + 5);
    this.memory.store(STACK_TOP, 4, words.length);
    words.forEach((word, index) => {
      const bytes = new TextEncoder().encode(`${word}\0`);
      this.memory.store(STACK_TOP + 4 * (index + 1), 4, text);
      this.memory.write(text, bytes);
      text += bytes.length;
    });
    return STACK_TOP;
  }

  call(number: number, first: number, second: number, third: number): number {
    switch (number) {
      case CALLS.write:
        for (let at = 0; at < third && this.output.length < MOST_OUTPUT_BYTES; at++)
          this.output.push(this.memory.load(second + at, 1));
        return third;
      case CALLS.exit:
      case CALLS.exitGroup:
        return (this.exitCode = first & 255);
      case CALLS.break:
        return (this.heapEnd = first || this.heapEnd);
      case CALLS.read:
      case CALLS.close:
        return 0;
      default:
        return NOT_IMPLEMENTED;
    }
  }

  /** An odd word is an exit code; an even one points to a call and its arguments, in 64-bit words. */
  tellHost(word: number): void {
    if (word & 1) this.exitCode = word >>> 1;
    if (word & 1 || word === 0) return;
    const at = (index: number): number => this.memory.load(word + 8 * index, 4);
    this.memory.store(word, 4, this.call(at(0), at(1), at(2), at(3)));
    this.memory.store(this.toHost, 4, 0);
    if (this.fromHost !== undefined) this.memory.store(this.fromHost, 4, 1);
  }
}
