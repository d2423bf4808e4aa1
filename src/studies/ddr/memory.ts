// Section 3.1: a DDR memory, by the timings that matter most.
import { bytesOfType } from '../../model/kernel/arithmetic';
import type { Kernel } from '../../model/kernel/kernel';
import { elementsOf, isArray, isExternal } from '../../model/kernel/walk';
import type { Knobs } from './knobs';

export type Timings = Pick<Knobs, 'rowBytes' | 'tCK' | 'tRAS' | 'tRP' | 'tWTR' | 'banks' | 'interleave'>;

const ROWS_PER_BANK = 4096;
const WORD_BYTES = 4;

/** A stretch of time on the memory. `wait` is a change of row or of direction. */
export interface Burst {
  array: string;
  kind: 'read' | 'write' | 'wait';
  start: number;
  end: number;
}

/** Where each outside array starts. They lie one after another, each from the start of a row. */
export function layOut({ variables }: Kernel, rowBytes: number): Map<string, number> {
  let end = 0;
  return new Map(
    variables
      .filter((each) => isExternal(each) && isArray(each))
      .map((array) => {
        const start = end;
        end += rowBytes * Math.ceil((elementsOf(array) * bytesOfType(array.type)) / rowBytes);
        return [array.name, start];
      }),
  );
}

export class Ddr {
  /** In ns. */
  now = 0;
  rowChanges = 0;
  private readonly openRows: number[] = [];
  private wasWriting?: boolean;

  constructor(
    private readonly timings: Timings,
    private readonly record?: (burst: Burst) => void,
  ) {}

  /** Reads or writes `count` elements that lie side by side. Each is a request of its own. */
  transfer(array: string, address: number, count: number, elementBytes: number, isWriting: boolean): void {
    const { rowBytes, tCK, tRAS, tRP, tWTR, banks, interleave } = this.timings;
    for (let done = 0; done < count;) {
      const at = address + done * elementBytes;
      const row = Math.floor(at / rowBytes);
      const bank = (interleave ? row : Math.floor(row / ROWS_PER_BANK)) % banks;
      const isOpen = this.openRows[bank] === row;
      const wait = !isOpen ? tRAS + tRP : this.wasWriting === !isWriting ? tWTR : 0;
      const inRow = Math.min(count - done, Math.ceil(((row + 1) * rowBytes - at) / elementBytes));
      const start = this.now + wait;
      this.now = start + inRow * Math.ceil(elementBytes / WORD_BYTES) * 2 * tCK;
      if (wait > 0) this.record?.({ array, kind: 'wait', start: start - wait, end: start });
      this.record?.({ array, kind: isWriting ? 'write' : 'read', start, end: this.now });
      this.rowChanges += Number(!isOpen);
      this.openRows[bank] = row;
      this.wasWriting = isWriting;
      done += inRow;
    }
  }
}
