import { Inflate, ZipPassThrough } from 'fflate';
import { InputError } from '../model/input-error';
import { formatCount } from '../model/quantity';
import { bytesOf, type SourceFile } from '../model/source-file';
import { decodeText } from './decode';
import { formatMebibytes, MOST_ARCHIVE_FILES, MOST_FILE_BYTES } from './limits';

// fflate's unzipSync trusts the declared sizes and checks no checksum, so a damaged entry would be misread
// and an understated one would inflate without end. Hence the index is read here, and fflate inflates.

export interface ZipEntry {
  name: string;
  /** As declared; `read` holds the entry to it. */
  size: number;
  read(): Uint8Array;
}

const END_OF_INDEX = 0x06054b50;
const INDEX_ENTRY = 0x02014b50;
const ZIP64_LOCATOR = 0x07064b50;
const SEE_ZIP64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
/** Deflate expands at most a thousandfold, so one step yields at most 16 MiB. */
const STEP_BYTES = 16_384;

export function isZip({ content }: SourceFile): boolean {
  if (typeof content === 'string') return false;
  return ['80,75,3,4', '80,75,5,6'].includes(content.subarray(0, 4).join());
}

function inflateExactly(packed: Uint8Array, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const stream = new Inflate((chunk) => {
    // Throws once the data outgrows its declared size.
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  for (let at = 0; at < packed.length; at += STEP_BYTES)
    stream.push(packed.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= packed.length);
  return bytes;
}

function checksumOf(bytes: Uint8Array): number {
  const stream = new ZipPassThrough('');
  stream.ondata = () => undefined;
  stream.push(bytes, true);
  return stream.crc >>> 0;
}

/** Lists a zip, or a file that is one inside, such as .xlsx. Nothing is inflated until it is read. */
export function zipEntries(file: SourceFile): ZipEntry[] {
  const bytes = bytesOf(file);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const short = (at: number): number => view.getUint16(at, true);
  const word = (at: number): number => view.getUint32(at, true);
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file: file.name });
  };
  const guarded = <Value>(what: string, work: () => Value): Value => {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      return refuse(`${what} is damaged or cut short; save or download it again`);
    }
  };

  const entryAt = (at: number): ZipEntry => {
    if (word(at) !== INDEX_ENTRY) throw new RangeError();
    let extra = at + 46 + short(at + 28);
    const name = decodeText(bytes.subarray(at + 46, extra)) ?? '';
    const stated = [word(at + 24), word(at + 20), word(at + 42)];
    if (stated.includes(SEE_ZIP64)) while (short(extra) !== 1) extra += 4 + short(extra + 2);
    const [size, packedSize, header] = stated.map((value) =>
      value === SEE_ZIP64 ? long((extra += 8) - 4) : value,
    );
    const read = (): Uint8Array => {
      const method = short(at + 10);
      if (short(at + 8) & 1) refuse(`${name} is protected by a password; unpack the zip first`);
      if (method !== STORED && method !== DEFLATED)
        refuse(`${name} is packed by a method other than deflate; unpack the zip first`);
      if (size > MOST_FILE_BYTES)
        refuse(`${name} unpacks to more than the limit of ${formatMebibytes(MOST_FILE_BYTES)}`);
      const start = header + 30 + short(header + 26) + short(header + 28);
      const packed = bytes.subarray(start, start + packedSize);
      if (packed.length > 2 * size + 1024) throw new RangeError();
      const data = method === STORED ? packed.slice() : inflateExactly(packed, size);
      if (data.length !== size || checksumOf(data) !== word(at + 16)) throw new RangeError();
      return data;
    };
    return { name, size, read: () => guarded(`${name} in this zip`, read) };
  };

  return guarded('the zip', () => {
    let end = bytes.length - 22;
    while (word(end) !== END_OF_INDEX) end--;
    const wide = end >= 20 && word(end - 20) === ZIP64_LOCATOR ? long(end - 12) : null;
    const count = wide === null ? short(end + 10) : long(wide + 32);
    if (count > MOST_ARCHIVE_FILES)
      refuse(`the zip holds more files than the limit of ${formatCount(MOST_ARCHIVE_FILES)}`);
    let at = wide === null ? word(end + 16) : long(wide + 48);
    return Array.from({ length: count }, () => {
      const entry = entryAt(at);
      at += 46 + short(at + 28) + short(at + 30) + short(at + 32);
      return entry;
    });
  });
}
