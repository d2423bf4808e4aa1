import type { Access } from '../../model/program';
import { sum } from '../../search/collections';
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

/** A pointer that can be loaded, and the five small counters that run its FIFO. */
export function addressGeneratorUm2(library: OperatorLibrary, { latency }: MemorySystem): number {
  const counterBits = 5 * Math.ceil(Math.log2(latency + 2));
  // Each steps by a constant, which takes half adders.
  const bits = 32 + counterBits;
  return library.registerUm2(bits) + library.areaOf('add', bits) / 2 + library.multiplexerUm2(2, bits);
}

/** Deep enough to hide the memory latency. */
export function fifoUm2(library: OperatorLibrary, bits: number, { latency }: MemorySystem): number {
  return library.registerUm2((latency + 1) * bits) + library.multiplexerUm2(latency + 1, bits);
}

/** It keeps a load's data while the accelerator stalls, or a store's data and address while the memory does. */
export function loadStoreUnitUm2(library: OperatorLibrary, kind: Access['kind'], bytes: number): number {
  const bits = 8 * bytes + (kind === 'store' ? 32 : 0);
  return library.registerUm2(bits) + library.multiplexerUm2(2, bits);
}

/** Two pointers; a stream if it reads the shared memory, and a store unit if it writes there. */
export function dmaEngineUm2(
  library: OperatorLibrary,
  memory: MemorySystem,
  { reads = true, writes = true, bytes = memory.bandwidth } = {},
): number {
  return (
    2 * pointerUm2(library) +
    (reads ? addressGeneratorUm2(library, memory) + fifoUm2(library, 8 * bytes, memory) : 0) +
    (writes ? loadStoreUnitUm2(library, 'store', bytes) : 0)
  );
}

/** Regular arrays are split over their banks; a table with irregular reads is copied into each. */
export const bankBytes = (array: KernelArray, banks: number): number =>
  Math.ceil(sum(array.windows, Number) / (array.isRegular ? banks : 1));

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

/** A cycle loads an address generator, and then its first word has to arrive. */
export const fillCycles = ({ latency }: MemorySystem): number => 1 + latency;

/** The bytes that memcpy, memmove and memset move in a cycle. */
export const copyBytes = ({ bandwidth }: MemorySystem): number => Math.min(8, bandwidth);

/** Cycles to fill a scratchpad before an invocation and to write it back afterwards. */
export function dmaCycles(array: KernelArray, memory: MemorySystem): number {
  const transfers = array.isPrivate ? 0 : Number(array.isRead) + Number(array.isWritten);
  return transfers * sum(array.windows, (bytes) => fillCycles(memory) + Math.ceil(bytes / memory.bandwidth));
}
