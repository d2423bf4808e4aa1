// Decodes RV32IMC, with Zicsr. A compressed instruction becomes the one that it abbreviates.
import type { ExecutedInstruction } from '../../model/instruction-runs';

/** A register that an instruction does not use is 0. */
export interface Decoded {
  opcode: string;
  rd: number;
  rs1: number;
  rs2: number;
  immediate: number;
  bytes: 2 | 4;
}

const byFunction = (names: string): (string | undefined)[] =>
  names.split(' ').map((name) => (name === '-' ? undefined : name));

const BRANCHES = byFunction('BEQ BNE - - BLT BGE BLTU BGEU');
const LOADS = byFunction('LB LH LW - LBU LHU');
const STORES = byFunction('SB SH SW');
const IMMEDIATES = byFunction('ADDI - SLTI SLTIU XORI - ORI ANDI');
const CONTROL_REGISTERS = byFunction('- CSRRW CSRRS CSRRC - CSRRWI CSRRSI CSRRCI');
const SHIFTS: Partial<Record<number, (string | undefined)[]>> = {
  0x00: byFunction('- SLLI - - - SRLI'),
  0x20: byFunction('- - - - - SRAI'),
};
const REGISTERS: typeof SHIFTS = {
  0x00: byFunction('ADD SLL SLT SLTU XOR SRL OR AND'),
  0x01: byFunction('MUL MULH MULHSU MULHU DIV DIVU REM REMU'),
  0x20: byFunction('SUB - - - - SRA'),
};
const SYSTEM: Partial<Record<number, string>> = {
  0x000: 'ECALL',
  0x001: 'EBREAK',
  0x105: 'WFI',
  0x302: 'MRET',
};

const field = (word: number, high: number, low: number): number =>
  (word >>> low) & (2 ** (high - low + 1) - 1);
const signed = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);

/** Gathers an immediate whose bits, from bit `top` of the word downwards, are those listed. */
const gather = (word: number, top: number, bits: (number | null)[]): number =>
  bits.reduce<number>(
    (value, bit, at) => (bit === null ? value : value | (((word >>> (top - at)) & 1) << bit)),
    0,
  );

type Fields = [opcode: string | undefined, rd: number, rs1: number, rs2: number, immediate: number];

function fullFields(word: number): Fields | undefined {
  const [rd, rs1, rs2] = [field(word, 11, 7), field(word, 19, 15), field(word, 24, 20)];
  const [minor, upper] = [field(word, 14, 12), field(word, 31, 25)];
  switch (word & 0x7f) {
    case 0x37:
      return ['LUI', rd, 0, 0, word & ~0xfff];
    case 0x17:
      return ['AUIPC', rd, 0, 0, word & ~0xfff];
    case 0x6f: {
      const offset = (field(word, 19, 12) << 12) | (field(word, 20, 20) << 11) | (field(word, 30, 21) << 1);
      return ['JAL', rd, 0, 0, ((word >> 31) << 20) | offset];
    }
    case 0x67:
      return [minor === 0 ? 'JALR' : undefined, rd, rs1, 0, word >> 20];
    case 0x63:
      return [
        BRANCHES[minor],
        0,
        rs1,
        rs2,
        ((word >> 31) << 12) | ((rd & 1) << 11) | ((upper & 63) << 5) | (rd & 30),
      ];
    case 0x03:
      return [LOADS[minor], rd, rs1, 0, word >> 20];
    case 0x23:
      return [STORES[minor], 0, rs1, rs2, ((word >> 25) << 5) | rd];
    case 0x13:
      return [IMMEDIATES[minor] ?? SHIFTS[upper]?.[minor], rd, rs1, 0, word >> 20];
    case 0x33:
      return [REGISTERS[upper]?.[minor], rd, rs1, rs2, 0];
    case 0x0f:
      return [['FENCE', 'FENCE_I'][minor], 0, 0, 0, 0];
    case 0x73:
      return [minor === 0 ? SYSTEM[word >>> 20] : CONTROL_REGISTERS[minor], rd, rs1, 0, word >>> 20];
    default:
      return undefined;
  }
}

const [RETURN_ADDRESS, STACK] = [1, 2];
const GAP = [null, null, null];

function compressedFields(word: number): Fields | undefined {
  const [first, second] = [field(word, 11, 7), field(word, 6, 2)];
  const [shortFirst, shortSecond] = [8 + (first & 7), 8 + (second & 7)];
  const isHigh = field(word, 12, 12) === 1;
  const small = signed((field(word, 12, 12) << 5) | second, 6);
  const wordOffset = gather(word, 12, [5, 4, 3, ...GAP, 2, 6]);
  const jump = signed(gather(word, 12, [11, 4, 9, 8, 10, 6, 7, 3, 2, 1, 5]), 12);
  const branch = signed(gather(word, 12, [8, 4, 3, ...GAP, 7, 6, 2, 1, 5]), 9);
  const unless = (isReserved: boolean, fields: Fields): Fields | undefined =>
    isReserved ? undefined : fields;
  switch (`${word & 3}.${field(word, 15, 13)}`) {
    case '0.0':
      return unless(field(word, 12, 5) === 0, [
        'ADDI',
        shortSecond,
        STACK,
        0,
        gather(word, 12, [5, 4, 9, 8, 7, 6, 2, 3]),
      ]);
    case '0.2':
      return ['LW', shortSecond, shortFirst, 0, wordOffset];
    case '0.6':
      return ['SW', 0, shortFirst, shortSecond, wordOffset];
    case '1.0':
      return ['ADDI', first, first, 0, small];
    case '1.1':
      return ['JAL', RETURN_ADDRESS, 0, 0, jump];
    case '1.2':
      return ['ADDI', first, 0, 0, small];
    case '1.3': {
      const frame = signed(gather(word, 12, [9, ...GAP, null, null, 4, 6, 8, 7, 5]), 10);
      return unless(
        small === 0,
        first === STACK ? ['ADDI', STACK, STACK, 0, frame] : ['LUI', first, 0, 0, small << 12],
      );
    }
    case '1.4':
      if (first >> 3 === 2) return ['ANDI', shortFirst, shortFirst, 0, small];
      if (first >> 3 < 2)
        return unless(isHigh, [['SRLI', 'SRAI'][first >> 3], shortFirst, shortFirst, 0, second]);
      return unless(isHigh, [
        ['SUB', 'XOR', 'OR', 'AND'][second >> 3],
        shortFirst,
        shortFirst,
        shortSecond,
        0,
      ]);
    case '1.5':
      return ['JAL', 0, 0, 0, jump];
    case '1.6':
      return ['BEQ', 0, shortFirst, 0, branch];
    case '1.7':
      return ['BNE', 0, shortFirst, 0, branch];
    case '2.0':
      return unless(isHigh, ['SLLI', first, first, 0, second]);
    case '2.2':
      return unless(first === 0, [
        'LW',
        first,
        STACK,
        0,
        gather(word, 12, [5, ...GAP, null, null, 4, 3, 2, 7, 6]),
      ]);
    case '2.4':
      if (second !== 0) return ['ADD', first, isHigh ? first : 0, second, 0];
      return first === 0
        ? unless(!isHigh, ['EBREAK', 0, 0, 0, 0])
        : ['JALR', isHigh ? RETURN_ADDRESS : 0, first, 0, 0];
    case '2.6':
      return ['SW', 0, STACK, second, gather(word, 12, [5, 4, 3, 2, 7, 6])];
    default:
      return undefined;
  }
}

const isCompressed = (word: number): boolean => (word & 3) !== 3;

export function decode(word: number): Decoded | null {
  const fields = isCompressed(word) ? compressedFields(word & 0xffff) : fullFields(word | 0);
  if (!fields?.[0]) return null;
  const [opcode, rd, rs1, rs2, immediate] = fields;
  return { opcode, rd, rs1, rs2, immediate, bytes: isCompressed(word) ? 2 : 4 };
}

/** Completes "it is …", for a word that `decode` refuses. */
export function describeUndecodable(word: number): string {
  const isFloating = isCompressed(word)
    ? (word & 1) === 0 && field(word, 13, 13) === 1
    : [0x07, 0x27, 0x43, 0x47, 0x4b, 0x4f, 0x53].includes(word & 0x7f);
  if (isFloating) return 'a floating-point instruction';
  return (word & 0x7f) === 0x2f ? 'an atomic instruction' : 'not an RV32IMC instruction';
}

export function effectOf(opcode: string): ExecutedInstruction['effect'] {
  if (LOADS.includes(opcode)) return 'load';
  if (STORES.includes(opcode)) return 'store';
  if (BRANCHES.includes(opcode) || opcode.startsWith('JAL')) return 'branch';
  return /^(CSR|FENCE|ECALL|EBREAK|WFI|MRET)/.test(opcode) ? 'system' : undefined;
}

export const formatAddress = (address: number): string => `0x${(address >>> 0).toString(16)}`;
