import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { range, sum } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { runElf } from './run-elf';
import { decode, effectOf } from './rv32';
import { readSpikeLog } from './spike-log';

const EXAMPLE = 'public/examples/checksums/checksums.elf';
const [BASE, CODE, DATA] = [0x10000, 0x100, 0x8000];
const hasQemu = spawnSync('qemu-riscv32', ['--version']).status === 0;
if (!hasQemu) console.warn('Skipped, since qemu-riscv32 is not installed: the interpreter against QEMU');

const folder = mkdtempSync(join(tmpdir(), 'rv32-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** One writable segment: the header, the code, and random data. */
function elfOf(words: number[], data: number[] = [], { machine = 243, width = 1 } = {}) {
  const bytes = Buffer.alloc(DATA + 4096);
  bytes.set([0x7f, 69, 76, 70, width, 1, 1]);
  [
    2 | (machine << 16),
    1,
    BASE + CODE,
    52,
    0,
    1,
    52 | (32 << 16),
    1,
    0,
    1,
    0,
    BASE,
    BASE,
    bytes.length,
    bytes.length,
    7,
    4096,
  ].forEach((word, at) => bytes.writeUInt32LE(word >>> 0, 16 + 4 * at));
  words.reduce(
    (at, word) => ((word & 3) === 3 ? bytes.writeUInt32LE(word >>> 0, at) : bytes.writeUInt16LE(word, at)),
    CODE,
  );
  data.forEach((word, at) => bytes.writeUInt32LE(word >>> 0, DATA + 4 * at));
  return { name: 'a.elf', content: new Uint8Array(bytes) };
}

const addi = (rd: number, rs: number, value: number) => (value << 20) | (rs << 15) | (rd << 7) | 0x13;
const pointAtData = (rd: number) => [(BASE + DATA + 4096) | (rd << 7) | 0x37, addi(rd, rd, -2048)];
const load = (rd: number, offset: number) => (offset << 20) | (2 << 15) | (2 << 12) | (rd << 7) | 0x03;
const store = (rs: number, offset: number) =>
  ((offset >> 5) << 25) | (rs << 20) | (2 << 15) | (2 << 12) | ((offset & 31) << 7) | 0x23;
const ECALL = 0x73;

/** Random words that decode. Accesses stay in the data, and branches hop a little way into counting instructions. */
function randomProgram(seed: number) {
  const random = seededRandom(seed);
  const edges = [0, 1, -1, 2 ** 31, 2 ** 31 - 1];
  const data = range(1024).map(() => (random.below(3) ? random.below(2 ** 32) : edges[random.below(5)]));
  const refill = () => [...pointAtData(2), ...range(29).map((at) => load(3 + at, 4 * random.below(500)))];
  const dump = [...pointAtData(2), ...range(32).map((register) => store(register, 4 * register))];
  const write = [
    addi(10, 0, 1),
    addi(11, 2, -2048),
    addi(12, 0, 2047),
    addi(12, 12, 2047),
    addi(17, 0, 64),
    ECALL,
  ];
  const words = [addi(1, 0, 0), ...refill()];
  const seen = new Set<string>();
  for (let count = 0; count < 900;) {
    const major = [0x33, 0x33, 0x33, 0x13, 0x13, 0x03, 0x23, 0x63, 0x37, 0x17, 0x6f][random.below(11)];
    let word = random.below(3) ? (random.below(2 ** 25) << 7) | major : random.below(2 ** 16);
    if (word >>> 16 && (major === 0x33 || random.below(2)))
      word = (word & 0x1ffffff) | ([0, 1, 1, 0x20][random.below(4)] << 25);
    if (major === 0x63 && word >>> 16) word &= 0x1ffff7f;
    if (major === 0x6f && word >>> 16) word &= 0x1e00fff;
    const {
      opcode = '',
      rs1 = 0,
      immediate = 0,
    } = ((word & 3) === 3) === word >>> 16 > 0 ? (decode(word) ?? {}) : {};
    const effect = effectOf(opcode);
    if (!opcode || opcode === 'JALR' || effect === 'system') continue;
    if (effect === 'branch' ? immediate < 4 || immediate > 40 : effect && (rs1 === 0 || immediate > 2000))
      continue;
    if (effect && effect !== 'branch') words.push(...pointAtData(rs1));
    words.push(word, ...(effect === 'branch' ? range(immediate / 2).map(() => 0x0085) : []));
    seen.add(opcode);
    if (++count % 30 === 0) words.push(...dump, ...write, ...refill());
  }
  return { file: elfOf([...words, addi(10, 0, seed), addi(17, 0, 93), ECALL], data), seen };
}

describe.skipIf(!hasQemu)('against QEMU', () => {
  it('random programs leave the same registers and memory', async () => {
    const opcodes = new Set<string>();
    for (const seed of range(8)) {
      const { file, seen } = randomProgram(seed);
      seen.forEach((opcode) => opcodes.add(opcode));
      writeFileSync(join(folder, 'a.elf'), file.content, { mode: 0o755 });
      const expected = spawnSync('qemu-riscv32', [join(folder, 'a.elf')]);
      const { output, exitCode } = await runElf(file, []);
      expect([exitCode, output.length]).toEqual([expected.status, 30 * 4094]);
      expect(Buffer.from(output).equals(expected.stdout), `seed ${seed}`).toBe(true);
    }
    expect(opcodes.size).toBe(44);
  });

  it("the example prints the same, and its runs are those of QEMU's trace written as a Spike log", async () => {
    const [content, path, trace] = [readFileSync(EXAMPLE), join(folder, 'b.elf'), join(folder, 'trace')];
    writeFileSync(path, content, { mode: 0o755 });
    const printed = execFileSync('qemu-riscv32', ['-d', 'exec,nochain', '-D', trace, path, '1'], {
      env: { ...process.env, QEMU_SINGLESTEP: '1', QEMU_ONE_INSN_PER_TB: '1' },
    });
    const { output, runs } = await runElf({ name: 'b.elf', content }, ['1']);
    expect(Buffer.from(output).toString()).toBe(String(printed));

    const codeAt = [52, 84].find((at) => content.readUInt32LE(at) === 1)!;
    const shift = content.readUInt32LE(codeAt + 4) - content.readUInt32LE(codeAt + 8);
    const lines = [...readFileSync(trace, 'utf8').matchAll(/\[\w+\/(\w+)\//g)].map(([, address]) => {
      const word = content.readUInt32LE(parseInt(address, 16) + shift);
      return `core   0: 0x${address} (0x${((word & 3) === 3 ? word : word & 0xffff).toString(16)}) op`;
    });
    expect(sum(runs, ({ count, steps }) => count * steps.length)).toBe(lines.length);
    const shape = (all: typeof runs) => all.map(({ count, steps }) => ({ count, steps }));
    expect(shape(readSpikeLog('log', lines.join('\n')).runs)).toEqual(shape(runs));
  });
});

it.each([
  [elfOf([], [], { machine: 62 }), /a.elf.*for x86-64, not RISC-V/],
  [elfOf([], [], { width: 2 }), /for RV64/],
  [{ name: 'a.elf', content: elfOf([]).content.subarray(0, 90) }, /cut short/],
  [elfOf([addi(1, 0, 0), 0x00007053]), /at 0x10104, 0x00007053 is a floating-point instruction/],
])('names what is wrong with executable %#', async (file, message) => {
  await expect(runElf(file, [])).rejects.toThrow(message);
});

it('mines an endless program up to a limit, and says so', async () => {
  const { runs, warnings } = await runElf(elfOf([addi(5, 5, 1), 0xffdff06f]), [], 1000);
  expect(sum(runs, ({ count, steps }) => count * steps.length)).toBe(1000);
  expect(warnings[0].message).toMatch(/stopped after 1,000 instructions/);
});

it('counts an instruction once in a log with both listings and commits, and refuses RV64', () => {
  const both = [
    'core   0: 0x80000000 (0x00128293) addi    t0, t0, 1',
    'core   0: 3 0x80000000 (0x00128293) x5  0x00000001',
  ];
  for (const text of [both.join('\n'), both[1]])
    expect(readSpikeLog('a.log', text).runs).toMatchObject([{ count: 1, steps: [{ opcode: 'ADDI' }] }]);
  expect(() =>
    readSpikeLog('a.log', `${both[0]}\ncore   0: 0x80000004 (0x0182b283) ld      t0, 24(t0)`),
  ).toThrow(/a.log:2.*RV64/);
});
