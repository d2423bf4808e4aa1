import { formatMebibytes } from '../limits';

const PAGE_BITS = 16;
const PAGE_BYTES = 2 ** PAGE_BITS;
const MOST_BYTES = 256 * 2 ** 20;

/** What stops a program, as a phrase. */
export class Fault extends Error {}

/** A flat 32-bit address space, made page by page, since a bare-metal program does not say what it will touch. */
export class Memory {
  private readonly pages = new Array<DataView | undefined>(2 ** (32 - PAGE_BITS)).fill(undefined);
  private used = 0;

  /** Zero-extended, but for a whole word. */
  load(address: number, bytes: number): number {
    const at = address & (PAGE_BYTES - 1);
    if (at + bytes > PAGE_BYTES)
      return this.load(address, bytes / 2) | (this.load(address + bytes / 2, bytes / 2) << (4 * bytes));
    const page = this.pageOf(address);
    return bytes === 4 ? page.getInt32(at, true) : bytes === 2 ? page.getUint16(at, true) : page.getUint8(at);
  }

  store(address: number, bytes: number, value: number): void {
    const at = address & (PAGE_BYTES - 1);
    if (at + bytes > PAGE_BYTES) {
      this.store(address, bytes / 2, value);
      this.store(address + bytes / 2, bytes / 2, value >> (4 * bytes));
    } else if (bytes === 4) this.pageOf(address).setInt32(at, value, true);
    else if (bytes === 2) this.pageOf(address).setInt16(at, value, true);
    else this.pageOf(address).setInt8(at, value);
  }

  write(address: number, data: Uint8Array): void {
    data.forEach((byte, at) => this.store(address + at, 1, byte));
  }

  private pageOf(address: number): DataView {
    return (this.pages[address >>> PAGE_BITS] ??= this.newPage());
  }

  private newPage(): DataView {
    if ((this.used += PAGE_BYTES) > MOST_BYTES)
      throw new Fault(`the program has touched more memory than the limit of ${formatMebibytes(MOST_BYTES)}`);
    return new DataView(new ArrayBuffer(PAGE_BYTES));
  }
}
