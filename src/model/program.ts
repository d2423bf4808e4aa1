import type { Diagnostic } from './input-error';
import type { KernelCandidate } from './kernel/kernel';
import type { PureOpcode, ValueType } from './opcode';

/**
 * A C program after it has been compiled, run and analysed. It is plain JSON, and its parts refer to
 * each other by their index in these lists.
 */
export interface Program {
  functions: ProgramFunction[];
  blocks: Block[];
  operations: Operation[];
  loops: Loop[];
  accesses: Access[];
  /** The whole-application program structure tree in preorder: the root, then each function's regions. */
  regions: Region[];
  /** Callers come before their callees. */
  contexts: CallContext[];
  lines: LineCount[];
  exitCode: number;
  stdout: string;
  stderr: string;
  warnings: Diagnostic[];
  /** Where the sources have no main. */
  driver?: Driver;
  /** Where they were asked for. */
  kernels?: KernelCandidate[];
}

/** The macros that set up a generated driver. A variable's name follows those that end in `_`. */
export const DRIVER_MACROS = {
  entry: 'DRIVER_ENTRY',
  seed: 'DRIVER_SEED',
  argument: 'DRIVER_ARG_',
  size: 'DRIVER_SIZE_',
  most: 'DRIVER_MAX_',
} as const;

export interface DriverSetting {
  kind: Exclude<keyof typeof DRIVER_MACROS, 'entry'>;
  name: string;
  macro: string;
  /** A C expression. Absent for a size that the user has yet to give. */
  value?: string;
  /** For such a size, the elements that the code seems to reach. */
  hint?: number;
}

/** A generated main, which calls a kernel on seeded data. */
export interface Driver {
  file: string;
  /** Absent until every size is known. */
  text?: string;
  /** The functions that it calls, and all that it could. */
  entries: string[];
  functions: string[];
  settings: DriverSetting[];
}

/** An error that the driver's settings may mend. */
export interface DriverDiagnostic extends Diagnostic {
  driver: Driver;
}

/** A run of consecutive indices. */
export interface Span {
  first: number;
  count: number;
}

export interface ProgramFunction {
  name: string;
  file: string;
  line: number;
  region: number;
  /** Its `argument` operations, in order. */
  parameters: number[];
  /** In reverse postorder, so the first is the entry. */
  blocks: Span;
  /** Outer loops come before the loops that they hold. */
  loops: Span;
  accesses: Span;
}

export interface Block {
  function: number;
  /** The innermost loop that holds it. */
  loop: number | null;
  /** In order of execution; the last one leaves the block. */
  operations: number[];
  successors: number[];
  /** Its source lines, in order of execution. */
  lines: number[];
  /** Why it cannot become hardware, as a phrase such as "calls printf, which does I/O (line 9)". */
  forbidden?: string;
}

/** Another operation's result, a literal in LLVM's spelling, or the address of a global. */
export type Operand = number | { constant: string } | { global: string; offset: number };

export type Opcode =
  | PureOpcode
  | 'argument'
  | 'alloca'
  | 'phi'
  /** operands[0] + offset + Σ operands[k + 1] × scales[k]. */
  | 'address'
  /** Operands: the address. */
  | 'load'
  /** Operands: the address, the value. */
  | 'store'
  /** memcpy, memmove or memset. Operands: the destination, the source or fill byte, the length. */
  | 'copy'
  /** A call to a function of the program. */
  | 'call'
  /** A call to the C library or through a pointer, or an instruction with no operator; see `name`. */
  | 'opaque'
  /** With a condition, takes the first successor when it is true. */
  | 'branch'
  /** Operands: the value, then one case for each successor but the first, which is the default. */
  | 'switch'
  | 'return'
  | 'unreachable';

export interface Operation {
  opcode: Opcode;
  type: ValueType;
  operands: Operand[];
  block: number;
  line: number;
  /** A variable's name, a comparison's predicate, or a library function. */
  name?: string;
  /** The first operand's type, where it differs from the result's. */
  operandType?: ValueType;
  /** For a phi, the block that each operand comes from. */
  incoming?: number[];
  scales?: number[];
  offset?: number;
  callee?: number;
  accesses?: number[];
  /** Only stream addresses need its result, so a pointer that steps with the loop replaces it. */
  addressOnly?: true;
}

export interface Loop {
  function: number;
  parent: number | null;
  header: number;
  /** The block whose count is the number of times that the body ran. */
  body: number;
  blocks: number[];
  line: number;
  endLine: number;
  label?: string;
  /** Its only exit compares an induction variable with a bound that the loop does not change. */
  counted: boolean;
  /** The phis that step by a fixed amount in each iteration. */
  inductions: number[];
  /** The most iterations that one entry made. */
  mostIterations: number;
  dependences: Dependence[];
}

/** Whether a fact follows from the address expressions, or only from the ranges seen in the run. */
export type Evidence = 'affine' | 'observed';

/** A dependence that a loop carries from one iteration to a later one. */
export type Dependence =
  | {
      kind: 'flow' | 'anti' | 'output';
      /** Accesses. */
      from: number;
      to: number;
      /** The fewest iterations between the two. Observed ranges cannot tell, so they give 1. */
      distance: number;
      evidence: Evidence;
    }
  | { kind: 'scalar'; phi: number; distance: 1 };

export interface Access {
  operation: number;
  kind: 'load' | 'store';
  /** The variable that the address starts from. */
  array: string;
  /** Equal for accesses that start from the same pointer. */
  base: string;
  /** The array is a local variable of the function. */
  local: boolean;
  bytes: number;
  /**
   * The step of the address in each enclosing loop, innermost first, for as long as the address is
   * affine; null where the step is fixed but known only at run time. If there is one, this is a stream.
   */
  strides: { loop: number; bytes: number | null }[];
  /** Accesses of one family have addresses that differ only by their `offset`. */
  family: number;
  offset: number;
}

export type RegionKind = 'root' | 'function' | 'loop' | 'branch' | 'block';

export interface Region {
  kind: RegionKind;
  parent: number | null;
  children: number[];
  /** -1 for the root. */
  function: number;
  /** The entry block comes first. */
  blocks: number[];
  /** For a loop region, the loop that it is built around. */
  loop?: number;
  line: number;
  endLine: number;
  label?: string;
}

/** What one function did when called along one path from main. Lists follow the function's spans. */
export interface CallContext {
  function: number;
  parent: number | null;
  /** The calling operation. */
  site: number | null;
  blockCounts: number[];
  loopEntries: number[];
  /** For each access, its lowest byte address and one past its highest; null if it never ran. */
  ranges: ([number, number] | null)[];
  /** Bytes moved by each `copy` operation. */
  copiedBytes: Record<number, number>;
}

export interface LineCount {
  file: string;
  line: number;
  count: number;
}
