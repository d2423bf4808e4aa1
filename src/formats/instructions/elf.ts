import { InputError } from '../../model/input-error';
import { bytesOf, type SourceFile } from '../../model/source-file';
import { range } from '../../search/collections';

export interface Executable {
  entry: number;
  segments: { address: number; data: Uint8Array; end: number }[];
  /** By address. */
  symbols: { name: string; address: number; isFunction: boolean }[];
}

const RISC_V = 243;
const MACHINES: Partial<Record<number, string>> = {
  ...{
    2: 'SPARC',
    3: 'x86',
    8: 'MIPS',
    20: 'PowerPC',
    21: 'PowerPC64',
    22: 'S/390',
    40: 'ARM',
    62: 'x86-64',
  },
  ...{ 83: 'AVR', 94: 'Xtensa', 183: 'AArch64', 258: 'LoongArch' },
};
const [LOADABLE, INTERPRETER] = [1, 3];
const [SYMBOL_TABLE, FUNCTION] = [2, 2];

export const isElf = ({ content }: SourceFile): boolean =>
  typeof content === 'string'
    ? content.startsWith('\x7fELF')
    : String.fromCharCode(...content.subarray(0, 4)) === '\x7fELF';

export function readElf(file: SourceFile): Executable {
  const bytes = bytesOf(file);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file: file.name });
  };
  const within = (at: number, length: number): number =>
    at + length <= bytes.length
      ? at
      : refuse(`the ELF file is cut short: it ends before byte ${at + length}`);
  const isLittleEndian = bytes[5] !== 2;
  const half = (at: number): number => view.getUint16(within(at, 2), isLittleEndian);
  const word = (at: number): number => view.getUint32(within(at, 4), isLittleEndian);
  const slice = (at: number, length: number): Uint8Array => bytes.subarray(within(at, length), at + length);

  const rebuild = 'build it with -march=rv32imc -mabi=ilp32';
  if (half(18) !== RISC_V)
    refuse(`this ELF file is for ${MACHINES[half(18)] ?? `machine ${half(18)}`}, not RISC-V; ${rebuild}`);
  if (bytes[4] !== 1) refuse(`this ELF file is for RV64, and only RV32IMC runs here; ${rebuild}`);
  if (!isLittleEndian) refuse('this ELF file is big-endian, and only little-endian RV32IMC runs here');
  if (half(16) === 1) refuse('this is an object file; link it into an executable');

  const headers = range(half(44)).map((index) => word(28) + index * half(42));
  if (headers.some((at) => word(at) === INTERPRETER))
    refuse('this program is linked dynamically; link it with -static');
  const segments = headers
    .filter((at) => word(at) === LOADABLE)
    .flatMap((at) =>
      // Start-up code copies data from where it is stored to where it is used; other programs expect it there.
      [...new Set([word(at + 12), word(at + 8)])].map((address) => ({
        address,
        data: slice(word(at + 4), word(at + 16)),
        end: address + word(at + 20),
      })),
    );
  if (segments.length === 0) refuse('this ELF file has nothing to load');

  const section = (index: number): number => word(32) + index * half(46);
  const table = range(half(48))
    .map(section)
    .find((at) => word(at + 4) === SYMBOL_TABLE);
  if (table === undefined) return { entry: word(24), segments, symbols: [] };
  const strings = section(word(table + 24));
  const names = new TextDecoder('latin1').decode(slice(word(strings + 16), word(strings + 20)));
  const symbols = range(slice(word(table + 16), word(table + 20)).length >> 4).map((index) => {
    const at = word(table + 16) + 16 * index;
    const name = names.slice(word(at), names.indexOf('\0', word(at)));
    return { name, address: word(at + 4), isFunction: (bytes[at + 12] & 15) === FUNCTION };
  });
  return { entry: word(24), segments, symbols: symbols.sort((a, b) => a.address - b.address) };
}
