import type { ScalarType } from './arithmetic';

/**
 * A C function or loop nest as its source says it, in plain JSON. Calls are inlined, pointers have become
 * subscripts, a struct has one variable for each field, and expressions have no side effects.
 */
export interface Kernel {
  /** A C identifier. */
  name: string;
  file: string;
  line: number;
  /** Parameters come first, in order. Names are unique. */
  variables: Variable[];
  body: Statement[];
  /** The scalar that holds what the function returns. */
  result?: string;
}

export interface Variable {
  name: string;
  type: ScalarType;
  /** Outermost first. A scalar has none. */
  dimensions: number[];
  scope: 'parameter' | 'global' | 'local' | 'constant';
  /** For an integer that sets a bound, a subscript or a dimension: its largest value in the profiled run. */
  size?: number;
  /** For a constant table, row by row. */
  values?: number[];
  /** For a local array, the innermost loop in whose body it is declared. Each iteration has its own. */
  within?: string;
  /** Declared as a pointer, so its first dimension is only what the kernel reaches. */
  isPointer?: true;
  isReadOnly?: true;
}

export type BinaryOperator =
  | ('+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^')
  | ('<' | '<=' | '>' | '>=' | '==' | '!=' | '&&' | '||');

/** A scalar, with no subscripts, or an element of an array. */
export interface Reference {
  kind: 'reference';
  type: ScalarType;
  name: string;
  subscripts: Expression[];
}

/** Every conversion is spelled out as a cast, and `a += b` as `a = a + b`. */
export type Expression =
  | Reference
  | { kind: 'number'; type: ScalarType; value: number }
  | { kind: 'unary'; type: ScalarType; operator: '-' | '~' | '!'; operands: Expression[] }
  | { kind: 'binary'; type: ScalarType; operator: BinaryOperator; operands: Expression[] }
  /** Operands: the condition, the value if it holds, the value if not. */
  | { kind: 'select'; type: ScalarType; operands: Expression[] }
  | { kind: 'cast'; type: ScalarType; operands: Expression[] }
  /** A function of the C mathematics library. */
  | { kind: 'call'; type: ScalarType; name: string; operands: Expression[] };

export interface SourceLine {
  line: number;
  /** Only where it is not the kernel's own. */
  file?: string;
}

export interface Assignment extends SourceLine {
  kind: 'assign';
  target: Reference;
  value: Expression;
}

interface LoopParts extends SourceLine {
  /** Its label, or `L` and its line. Unique in the kernel. */
  name: string;
  endLine: number;
  body: Statement[];
  /** The mean and the most iterations of one entry in the profiled run. */
  observed?: { mean: number; most: number };
}

/** `for (iterator = from; iterator < limit; iterator += step)`, with `>` if the step is negative. The body changes neither the iterator nor the limit. */
export interface CountedLoop extends LoopParts {
  kind: 'for';
  iterator: string;
  from: Expression;
  limit: Expression;
  step: number;
}

export interface OpenLoop extends LoopParts {
  kind: 'while';
  condition: Expression;
}

export type KernelLoop = CountedLoop | OpenLoop;

export interface Branch extends SourceLine {
  kind: 'if';
  condition: Expression;
  body: Statement[];
  otherwise: Statement[];
}

export type Statement = Assignment | KernelLoop | Branch | (SourceLine & { kind: 'break' | 'continue' });

/** Why a kernel cannot be taken, as a phrase that follows its name, such as "calls printf, which cannot become hardware". */
export interface Obstacle extends SourceLine {
  message: string;
}

/** A function that ran, or an outermost loop of one that cannot be taken whole. It has a kernel, an obstacle or both. */
export interface KernelCandidate {
  /** `function`, or `function:loop`. */
  name: string;
  file: string;
  line: number;
  /** The operations that ran inside its loops. */
  heat: number;
  kernel?: Kernel;
  obstacle?: Obstacle;
}
