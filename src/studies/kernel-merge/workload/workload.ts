import type { ScalarType } from '../../../model/kernel/arithmetic';

/** A constant, then a coefficient for each loop of a call. Its counters all run from 0. */
export type Form = number[];

/** One statement over one box of iterations: what a functional unit does for one instruction. */
export interface Call {
  /** Unique in the workload. */
  name: string;
  kernel: string;
  line: number;
  /** C, with `$n` for operand n. Operand 0 is the target. Calls with equal bodies need the same hardware. */
  body: string;
  /** Sorted, and repeated where the statement needs several. */
  operators: string[];
  /** Outermost first, in the order chosen for pipelining. */
  loops: { name: string; trips: number }[];
  /** An element of an array, or without one the form's own value. */
  operands: { array?: string; form: Form }[];
  /** An iteration runs where all are at least 0. */
  guards: Form[];
  /** The fewest iterations between a write and a read of it; null if no iteration reads another's result. */
  reuseDistance: number | null;
  /** Whether the outermost loop carries nothing, so that units can share it. */
  isDivisible: boolean;
}

export interface Storage {
  name: string;
  type: ScalarType;
  dimensions: number[];
  values?: number[];
}

export interface Workload {
  name: string;
  arrays: Storage[];
  /** In an order that gives the right results. */
  calls: Call[];
}

export const MOST_CALLS = 1500;
