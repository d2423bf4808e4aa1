import type { Expression, KernelLoop, Reference, SourceLine, Statement } from '../../model/kernel/kernel';
import { assign } from '../../model/kernel/build';
import type { Definition, Kernel as Surroundings } from '../driver/kernel';
import type { SyntaxNode } from '../driver/syntax-tree';
import { type Place, Refusal, Variables } from './storage';

/** What a name of the source stands for. A pointer that is assigned keeps its subscripts in scalars, once its array is known. */
export type Binding =
  | { kind: 'object'; place: Place }
  | { kind: 'value'; value: Expression }
  | { kind: 'pointer'; name: string; place?: Place; isMoved: boolean };

/** One function as it is being inlined. */
export interface Frame {
  definition: Definition;
  bindings: Map<string | undefined, Binding>;
  /** How many loops there are around the call. */
  loopsOutside: number;
  /** Where `return` leaves its value. */
  result?: Reference;
  /** Set by a `return` that has statements to skip. */
  returned?: Reference;
}

/** Past this, a function with all its callees is a program rather than a kernel. */
const MOST_STATEMENTS = 4000;

/** The state of the translation from Clang's syntax tree to a kernel. */
export class Builder {
  readonly variables = new Variables();
  readonly globals = new Map<string, Binding>();
  readonly frames: Frame[] = [];
  readonly loopNames = new Set<string>();
  /** The names of the loops around the statement in hand. */
  readonly loops: string[] = [];
  at: SourceLine;
  private output: Statement[] = [];
  private count = 0;

  constructor(
    readonly surroundings: Surroundings,
    readonly observedOf: (definition: Definition, loop: SyntaxNode) => KernelLoop['observed'],
    /** Binds a variable that is declared outside the kernel. */
    readonly bindOuter: (builder: Builder, declaration: SyntaxNode) => Binding,
    readonly inline: (builder: Builder, callee: Definition, given: SyntaxNode[]) => Expression | undefined,
  ) {
    this.frames.push({ definition: surroundings.entry, bindings: new Map(), loopsOutside: 0 });
    this.at = { line: surroundings.entry.line };
  }

  get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  moveTo({ line = this.at.line }: SyntaxNode): SourceLine {
    const { file } = this.frame.definition;
    return (this.at = file === this.surroundings.entry.file ? { line } : { line, file });
  }

  refuse(message: string): never {
    throw new Refusal({ message, ...this.at });
  }

  emit(...statements: Statement[]): void {
    if ((this.count += statements.length) > MOST_STATEMENTS)
      this.refuse(`has more than ${MOST_STATEMENTS} statements once its calls are inlined`);
    this.output.push(...statements);
  }

  set(target: Reference, value: Expression): Reference {
    this.emit(assign(target, value, this.at));
    return target;
  }

  /** The value as it is now, whatever later statements change. */
  freeze(value: Expression, name: string): Expression {
    return value.kind === 'number' ? value : this.set(this.variables.temporary(name, value.type), value);
  }

  /** Keeps apart the statements that `work` emits. */
  capture<Result>(work: () => Result): [Statement[], Result] {
    const outer = this.output;
    this.output = [];
    const captured: [Statement[], Result] = [this.output, work()];
    this.output = outer;
    return captured;
  }

  bindingOf(declaration: SyntaxNode): Binding {
    return this.frame.bindings.get(declaration.id) ?? this.bindOuter(this, declaration);
  }

  /** The value of a size that a dimension names; NaN if it has none. */
  readonly lengthOf = (name: string): number => {
    const { size } = this.variables.all.find((variable) => variable.name === name) ?? {};
    this.variables.sizesUsed.add(name);
    const constant = this.surroundings.constants.get(name);
    return size ?? (typeof constant === 'number' ? constant : NaN);
  };
}
