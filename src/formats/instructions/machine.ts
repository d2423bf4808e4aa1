import { cached } from '../../search/collections';
import type { Executable } from './elf';
import { Fault, Memory } from './memory';
import { decode, type Decoded, describeUndecodable } from './rv32';
import { System } from './system';
import { follow, newSite, type Site } from './tally';

/** Where an entry point that is a plain function returns to. */
const OUTSIDE = -4;
const [MTVEC, MEPC, MCAUSE] = [0x305, 0x341, 0x342];
const COUNTERS = [0xb00, 0xb02, 0xc00, 0xc01, 0xc02];
const MACHINE_CALL = 11;

/** The upper word of an unsigned product, from halves, which a double holds exactly. */
function upperProduct(a: number, b: number): number {
  const [high, low] = [(a >>> 0) * (b >>> 16), (a >>> 0) * (b & 0xffff)];
  return Math.floor((high + Math.floor(low / 65536)) / 65536);
}

/** An RV32IMC hart that counts each instruction and what follows it. Code may not change once it has run. */
export class Machine {
  readonly sites = new Map<number, Site>();
  readonly system: System;
  executed = 0;
  counter: number;
  private readonly memory = new Memory();
  private readonly registers = new Int32Array(32);
  private readonly controlRegisters = new Map<number, number>();
  private previous: Site | null = null;

  constructor(executable: Executable, words: readonly string[]) {
    this.system = new System(this.memory, executable);
    this.counter = executable.entry | 0;
    this.registers.set([0, OUTSIDE, this.system.pushArguments(words)]);
  }

  /** Runs up to `count` instructions, and says whether the program goes on. */
  run(count: number): boolean {
    for (const limit = this.executed + count; this.executed < limit && this.system.exitCode === null;) {
      const { previous, counter } = this;
      const site = previous?.last?.address === counter ? previous.last : this.siteAt(counter);
      if (previous) follow(previous, site);
      this.previous = site;
      this.executed++;
      this.execute(site.decoded as Decoded);
      // Bare-metal programs end by jumping to themselves.
      if (this.counter === OUTSIDE || this.counter === counter) this.halt();
    }
    return this.system.exitCode === null;
  }

  /** Completes the counts. */
  finish(): void {
    if (this.previous) follow(this.previous, null);
    this.previous = null;
  }

  private halt(): void {
    this.system.exitCode ??= this.registers[10] & 255;
  }

  private siteAt(address: number): Site {
    return cached(this.sites, address, () => {
      const word = this.memory.load(address, 4);
      const decoded = decode(word);
      if (decoded) return newSite(address, decoded);
      throw new Fault(`0x${(word >>> 0).toString(16).padStart(8, '0')} is ${describeUndecodable(word)}`);
    });
  }

  private execute(instruction: Decoded): void {
    const { opcode, rd, rs1, rs2, immediate, bytes } = instruction;
    const { registers, memory, counter } = this;
    const [a, b] = [registers[rs1], registers[rs2]];
    let [value, next, isTaken] = [0, (counter + bytes) | 0, false];
    // prettier-ignore
    switch (opcode) {
      case 'ADDI': value = a + immediate; break;
      case 'ADD': value = a + b; break;
      case 'LW': value = memory.load(a + immediate, 4); break;
      case 'SW':
        memory.store(a + immediate, 4, b);
        if (((a + immediate) | 0) === this.system.toHost) this.system.tellHost(b);
        break;
      case 'BNE': isTaken = a !== b; break;
      case 'BEQ': isTaken = a === b; break;
      case 'SLLI': value = a << immediate; break;
      case 'SRLI': value = a >>> immediate; break;
      case 'SRAI': value = a >> immediate; break;
      case 'XOR': value = a ^ b; break;
      case 'OR': value = a | b; break;
      case 'AND': value = a & b; break;
      case 'SUB': value = a - b; break;
      case 'ANDI': value = a & immediate; break;
      case 'ORI': value = a | immediate; break;
      case 'XORI': value = a ^ immediate; break;
      case 'MUL': value = Math.imul(a, b); break;
      case 'LBU': value = memory.load(a + immediate, 1); break;
      case 'LHU': value = memory.load(a + immediate, 2); break;
      case 'LB': value = (memory.load(a + immediate, 1) << 24) >> 24; break;
      case 'LH': value = (memory.load(a + immediate, 2) << 16) >> 16; break;
      case 'SB': memory.store(a + immediate, 1, b); break;
      case 'SH': memory.store(a + immediate, 2, b); break;
      case 'BLT': isTaken = a < b; break;
      case 'BGE': isTaken = a >= b; break;
      case 'BLTU': isTaken = a >>> 0 < b >>> 0; break;
      case 'BGEU': isTaken = a >>> 0 >= b >>> 0; break;
      case 'JAL': value = next; isTaken = true; break;
      case 'JALR': value = next; next = (a + immediate) & ~1; break;
      case 'LUI': value = immediate; break;
      case 'AUIPC': value = counter + immediate; break;
      case 'SLL': value = a << b; break;
      case 'SRL': value = a >>> b; break;
      case 'SRA': value = a >> b; break;
      case 'SLT': value = Number(a < b); break;
      case 'SLTU': value = Number(a >>> 0 < b >>> 0); break;
      case 'SLTI': value = Number(a < immediate); break;
      case 'SLTIU': value = Number(a >>> 0 < immediate >>> 0); break;
      case 'MULHU': value = upperProduct(a, b); break;
      case 'MULHSU': value = upperProduct(a, b) - (a < 0 ? b : 0); break;
      case 'MULH': value = upperProduct(a, b) - (a < 0 ? b : 0) - (b < 0 ? a : 0); break;
      case 'DIV': value = b === 0 ? -1 : a / b; break;
      case 'DIVU': value = b === 0 ? -1 : (a >>> 0) / (b >>> 0); break;
      case 'REM': value = b === 0 ? a : a % b; break;
      case 'REMU': value = b === 0 ? a : (a >>> 0) % (b >>> 0); break;
      case 'ECALL': next = this.callSystem() ?? next; break;
      case 'MRET': next = this.controlRegisters.get(MEPC) ?? 0; break;
      case 'EBREAK': case 'WFI': this.halt(); break;
      case 'FENCE': case 'FENCE_I': break;
      default: value = this.swapControlRegister(instruction);
    }
    if (rd !== 0) registers[rd] = value;
    this.counter = isTaken ? (counter + immediate) | 0 : next;
  }

  /** A program that has set up a trap handler and speaks to Spike serves its own calls. */
  private callSystem(): number | undefined {
    const { registers, controlRegisters, system } = this;
    const handler = controlRegisters.get(MTVEC);
    if (handler && system.toHost !== -1) {
      controlRegisters.set(MEPC, this.counter).set(MCAUSE, MACHINE_CALL);
      return handler & ~3;
    }
    registers[10] = system.call(registers[17], registers[10], registers[11], registers[12]);
    return undefined;
  }

  private swapControlRegister({ opcode, rs1, immediate: register }: Decoded): number {
    const old = COUNTERS.includes(register) ? this.executed : (this.controlRegisters.get(register) ?? 0);
    const operand = opcode.endsWith('I') ? rs1 : this.registers[rs1];
    this.controlRegisters.set(register, { W: operand, S: old | operand }[opcode[4]] ?? old & ~operand);
    return old;
  }
}
