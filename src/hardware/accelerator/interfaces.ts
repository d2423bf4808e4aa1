import type { Access } from '../../model/program';
import type { OperatorLibrary } from '../operators';
import type { Timing } from '../placement';
import type { KernelArray } from './arrays';

/** The memory system as an accelerator sees it: one read channel and one write channel. */
export interface MemorySystem {
  /** Accelerator cycles from a read's request to its data. */
  latency: number;
  /** Bytes that each channel moves in a cycle. */
  bandwidth: number;
}

/** How one access reaches its data. */
export type Port =
  { kind: 'coupled' | 'decoupled' } | { kind: 'scratchpad'; array: number; banks: number; cycles: number };

export const READ_CHANNEL = 'read channel';
export const WRITE_CHANNEL = 'write channel';

export const scratchpadResource = (array: number): string => `scratchpad ${array}`;

/** A coupled load holds the read channel until its data is back; a store is posted. */
export function timingOf(port: Port, kind: Access['kind'], memory: MemorySystem): Timing {
  if (port.kind === 'scratchpad')
    return { cycles: port.cycles, delayPs: 0, resource: scratchpadResource(port.array), occupancy: 1 };
  if (port.kind === 'decoupled') return { cycles: 1, delayPs: 0, occupancy: 1 };
  const cycles = kind === 'load' ? memory.latency : 1;
  return { cycles, delayPs: 0, resource: kind === 'load' ? READ_CHANNEL : WRITE_CHANNEL, occupancy: cycles };
}

/** The channel cycles that one element of a stream takes. Neighbours, in time or across lanes, share a burst. */
export function streamBeats(
  { strides, bytes }: Access,
  laneLoop: number | undefined,
  { bandwidth }: MemorySystem,
): number {
  const steps = strides
    .filter(({ loop }, depth) => depth === 0 || loop === laneLoop)
    .map((stride) => Math.abs(stride.bytes || Infinity));
  return Math.max(bytes / bandwidth, Math.min(1, Math.min(...steps) / bandwidth));
}

/** An address register and its adder. */
export const pointerUm2 = (library: OperatorLibrary): number =>
  library.registerUm2(32) + library.areaOf('add', 32);

/** A pointer, and a counter that tells when to stop. */
export const addressGeneratorUm2 = (library: OperatorLibrary): number =>
  2 * pointerUm2(library) + library.areaOf('compare', 32);

/** Deep enough to hide the memory latency. */
export function fifoUm2(library: OperatorLibrary, bits: number, { latency }: MemorySystem): number {
  return library.registerUm2((latency + 1) * bits) + library.multiplexerUm2(latency + 1, bits);
}

/** One load or store unit: an address and a double word. */
export const loadStoreUnitUm2 = (library: OperatorLibrary): number =>
  pointerUm2(library) + library.registerUm2(64);

export function dmaEngineUm2(library: OperatorLibrary, memory: MemorySystem): number {
  return 2 * addressGeneratorUm2(library) + fifoUm2(library, 8 * memory.bandwidth, memory);
}

/** Regular arrays are split over their banks; a table with irregular reads is copied into each. */
export const bankBytes = (array: KernelArray, banks: number): number =>
  Math.ceil(array.footprintBytes / (array.isRegular ? banks : 1));

export function scratchpadUm2(
  library: OperatorLibrary,
  array: KernelArray,
  banks: number,
  wordBits: number,
): number {
  // A logarithmic network rotates the words between ports and banks.
  const steering = array.isRegular ? banks * Math.log2(banks) * library.multiplexerUm2(2, wordBits) : 0;
  return banks * library.memory(bankBytes(array, banks)).areaUm2 + steering;
}

/** Cycles to fill a scratchpad before an invocation and to write it back afterwards. */
export function dmaCycles(array: KernelArray, { latency, bandwidth }: MemorySystem): number {
  const transfers = array.isPrivate ? 0 : Number(array.isRead) + Number(array.isWritten);
  return transfers * (latency + Math.ceil(array.footprintBytes / bandwidth));
}
