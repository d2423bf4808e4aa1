import type { ValueType } from '../../../model/opcode';
import type { Program } from '../../../model/program';
import type { Configuration } from '../../accelerator/configuration';
import type { Estimate } from '../../accelerator/estimate';
import type { Port } from '../../accelerator/interfaces';
import type { Kernel } from '../../accelerator/kernel';
import type { Synthesiser } from '../../accelerator/synthesis';
import type { Circuit } from '../circuit';
import type { Signal } from '../signal';
import type { Ports } from './ports';

export interface Accelerator {
  kernel: Kernel;
  configuration: Configuration;
  estimate: Estimate;
}

/** What passes between the CPU and an accelerator. */
export type Passed =
  | { operation: number }
  | { global: string }
  /** Where one of a scratchpad's windows starts. */
  | { array: number; window: number }
  /** Which of the region's ways out was taken. */
  | { exit: true };

/** A register on the control bus. */
export interface BusRegister {
  passed: Passed;
  type: ValueType;
  signal: Signal;
  meaning: string;
  /** Its first word. */
  address: number;
}

/** An edge that leaves a region; `to` is -1 for a return. */
export interface Exit {
  from: number;
  to: number;
}

/** What every part of one accelerator is written against. */
export interface Context extends Accelerator {
  program: Program;
  synthesiser: Synthesiser;
  circuit: Circuit;
  ports: Ports;
  /** Starts the names of its parts, where a circuit holds several accelerators. */
  prefix: string;
  portOf(access: number): Port;
  /** The register that the CPU writes this to. */
  argument(passed: Passed): Signal;
}
