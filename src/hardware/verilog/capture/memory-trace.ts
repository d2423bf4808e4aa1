import { cached } from '../../../search/collections';
import { looseBitsOfNan } from '../signal';

const PAGE_BYTES = 4096;
const TOUCHED = 1;

/** Eight aligned bytes. Those that the invocation did not touch are zero. */
export interface Word {
  before: bigint;
  after: bigint;
  /** The bits of `after` that must match. A NaN's sign and payload differ between machines. */
  care: bigint;
}

interface Page {
  before: Uint8Array;
  /** For each byte: touched, and for the first of a floating-point store its size too. */
  marks: Uint8Array;
}

/** The memory that one invocation touches, as it was before and after. */
export class MemoryTrace {
  private readonly pages = new Map<number, Page>();

  constructor(private readonly memory: WebAssembly.Memory) {}

  /** Before the access is made. */
  touch(address: number, bytes: number, storesFloat: boolean): void {
    for (let at = address; at < address + bytes;) {
      const start = at - (at % PAGE_BYTES);
      const { marks } = cached(this.pages, start, () => ({
        before: new Uint8Array(this.memory.buffer.slice(start, start + PAGE_BYTES)),
        marks: new Uint8Array(PAGE_BYTES),
      }));
      if (storesFloat && at === address) marks[at - start] = bytes;
      for (; at < address + bytes && at < start + PAGE_BYTES; at++) marks[at - start] |= TOUCHED;
    }
  }

  /** By address, once the invocation is over. */
  words(): Map<number, Word> {
    const now = new DataView(this.memory.buffer);
    const words = new Map<number, Word>();
    for (const [start, { before, marks }] of this.pages) {
      const then = new DataView(before.buffer);
      for (let offset = 0; offset < before.length; offset += 8) {
        let [touched, loose] = [0n, 0n];
        for (let byte = 0; byte < 8; byte++) {
          const [mark, at] = [marks[offset + byte], start + offset + byte];
          if (mark === 0) continue;
          touched |= 0xffn << BigInt(8 * byte);
          if (mark & 4 && Number.isNaN(now.getFloat32(at, true)))
            loose |= looseBitsOfNan(32) << BigInt(8 * byte);
          if (mark & 8 && Number.isNaN(now.getFloat64(at, true)))
            loose |= looseBitsOfNan(64) << BigInt(8 * byte);
        }
        if (touched === 0n) continue;
        words.set(start + offset, {
          before: then.getBigUint64(offset, true) & touched,
          after: now.getBigUint64(start + offset, true) & touched,
          care: BigInt.asUintN(64, ~loose),
        });
      }
    }
    return words;
  }
}
