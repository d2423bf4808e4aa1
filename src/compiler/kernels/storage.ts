import { bytesOfType, isScalarType, type ScalarType } from '../../model/kernel/arithmetic';
import { refer } from '../../model/kernel/build';
import type { Expression, Obstacle, Reference, SourceLine, Variable } from '../../model/kernel/kernel';
import { freshName } from '../../model/kernel/walk';
import { evaluateLength } from '../driver/interval';
import type { CType, TypeTable } from '../driver/types';

/** Thrown at the first thing that a kernel cannot express. */
export class Refusal extends Error {
  constructor(readonly obstacle: Obstacle) {
    super(obstacle.message);
  }
}

/** A variable of the source: one of the kernel's, or a struct's fields. Neither, where a kernel cannot hold its type. */
export interface Storage {
  name: string;
  variable?: Variable;
  fields?: Map<string, Storage>;
}

/** An object, or the pointer to it. With too few subscripts it is a row. */
export interface Place {
  storage: Storage;
  subscripts: Expression[];
}

const FIXED_WIDTHS: Record<string, string> = { 8: 'char', 16: 'short', 32: 'int', 64: 'long long' };

export function scalarTypeOf(type: CType, types: TypeTable): ScalarType | undefined {
  if (type.kind === 'integer' && type.isEnumeration) return 'int';
  if (!('spelling' in type)) return undefined;
  const name = types
    .unaliased(type.spelling)
    .replace(
      /^(u?)int(\d+)_t$/,
      (_, sign: string, bits: string) => `${sign ? 'unsigned ' : ''}${FIXED_WIDTHS[bits]}`,
    )
    .replace(/^_*size_t$/, 'unsigned long')
    .replace(/^_*(ptrdiff|ssize)_t$/, 'long')
    .replace(/^bool$/, '_Bool');
  return isScalarType(name) ? name : undefined;
}

/** The variables of a kernel as it is being built. */
export class Variables {
  readonly all: Variable[] = [];
  /** The integers whose value has gone into a dimension or a loop's step. */
  readonly sizesUsed = new Set<string>();
  private readonly taken = new Set<string>();

  /** Keeps a name for the global that has it. */
  reserve(name: string): void {
    this.taken.add(name);
  }

  temporary(wanted: string, type: ScalarType): Reference {
    const variable: Variable = { name: freshName(this.taken, wanted), type, dimensions: [], scope: 'local' };
    this.all.push(variable);
    return refer(variable);
  }

  /** A first dimension that is not known is left at 0. */
  declare(
    wanted: string,
    type: CType,
    types: TypeTable,
    traits: Pick<Variable, 'scope'> & Partial<Variable>,
    lengthOf: (name: string) => number,
  ): Storage {
    const { dimensions = [] } = traits;
    const inner = (name: string, part: CType, more: Partial<Variable>): Storage =>
      this.declare(name, part, types, { ...traits, ...more }, lengthOf);
    if (type.kind === 'array' || type.kind === 'pointer') {
      const length = type.kind === 'array' ? evaluateLength(type.length, lengthOf) : NaN;
      if (length > 0) return inner(wanted, type.element, { dimensions: [...dimensions, length] });
      const isOpen =
        dimensions.length === 0 &&
        (traits.scope === 'parameter' || type.kind === 'pointer') &&
        traits.scope !== 'local';
      return isOpen ? inner(wanted, type.element, { dimensions: [0], isPointer: true }) : { name: wanted };
    }
    if (type.kind === 'record' && type.node.tagUsed !== 'union') {
      // A pointer inside a struct is no array of the kernel's.
      const fields = types
        .fieldsOf(type.node)
        .map(({ name, type: part }): [string, Storage] => [
          name,
          part.kind === 'pointer' ? { name: `${wanted}.${name}` } : inner(`${wanted}_${name}`, part, {}),
        ]);
      return { name: wanted, fields: new Map(fields) };
    }
    const scalar = scalarTypeOf(type, types);
    if (!scalar) return { name: wanted };
    const isOwnName = traits.scope === 'global' && !this.all.some(({ name }) => name === wanted);
    const variable: Variable = {
      name: isOwnName ? wanted : freshName(this.taken, wanted),
      type: scalar,
      dimensions,
      ...traits,
    };
    if (dimensions.length === 0) delete variable.within;
    if (type.isConstant && traits.scope !== 'local') variable.isReadOnly = true;
    this.all.push(variable);
    return { name: wanted, variable };
  }
}

export function referenceTo({ storage: { name, variable }, subscripts }: Place, at: SourceLine): Reference {
  if (variable?.dimensions.length === subscripts.length) return refer(variable, subscripts);
  const message = `uses ${name}, which is not a number, a struct or an array of them with fixed dimensions`;
  throw new Refusal({ message, ...at });
}

/** NaN for a struct, whose padding is not known here. */
export function bytesOf(type: CType, types: TypeTable): number {
  if (type.kind === 'array') return Number(type.length) * bytesOf(type.element, types);
  const scalar = scalarTypeOf(type, types);
  return scalar ? bytesOfType(scalar) : NaN;
}
