import type { Operand, Program } from './program';
import { observedRange, indicesOf } from './program-queries';

/** The storage that an address leads to. */
export interface Variable {
  /** The same for every pointer to it. */
  key: string;
  name: string;
  /** The function on whose stack it lies, or that got it from the library. */
  owner: number | null;
}

/** Follows an address back through offsets and up through calls. A pointer that may lead to several is taken at its first. */
export function variableAt(
  program: Program,
  context: number,
  operand: Operand,
  seen = new Set<string>(),
): Variable | null {
  if (typeof operand !== 'number')
    return 'global' in operand
      ? { key: operand.global, name: operand.global.replace(/#\d+$/, ''), owner: null }
      : null;
  if (seen.has(`${context} ${operand}`)) return null;
  seen.add(`${context} ${operand}`);
  const { opcode, operands, name } = program.operations[operand];
  const { function: owner, parent, site } = program.contexts[context];
  const follow = (next: Operand): Variable | null => variableAt(program, context, next, seen);
  const own = { key: `#${operand}`, name: name ?? 'memory', owner };
  switch (opcode) {
    case 'address':
      return follow(operands[0]);
    case 'phi':
    case 'select':
      return operands
        .slice(opcode === 'select' ? 1 : 0)
        .reduce<Variable | null>((found, next) => found ?? follow(next), null);
    case 'load': {
      const holder = follow(operands[0]);
      return holder && { ...holder, key: `*${holder.key}`, name: `*${holder.name}` };
    }
    case 'argument': {
      const call = site === null ? undefined : program.operations[site];
      if (parent === null || call?.callee !== owner) return own;
      const passed = call.operands[program.functions[owner].parameters.indexOf(operand)];
      return (passed !== undefined && variableAt(program, parent, passed, seen)) || own;
    }
    default:
      return own;
  }
}

export interface Touch {
  variable: Variable;
  kind: 'load' | 'store';
  /** Of one element. */
  bytes: number;
  /** Elements moved in the whole run. */
  count: number;
  /** The lowest address, and one past the highest. */
  range: [number, number];
}

/** What a function's own loads and stores reached when it was called along one path. */
export function touchesOf(program: Program, context: number): Touch[] {
  const { function: owner, blockCounts, copiedBytes } = program.contexts[context];
  const { accesses, blocks } = program.functions[owner];
  return indicesOf(accesses).flatMap((id) => {
    const range = observedRange(program, context, id);
    if (!range) return [];
    const { operation, kind, bytes, array, base } = program.accesses[id];
    const { opcode, operands, block } = program.operations[operation];
    const isCopy = opcode === 'copy';
    const found = variableAt(program, context, operands[isCopy && kind === 'load' ? 1 : 0]);
    // Memory from malloc is better known by the pointer through which it is used.
    const isNamed = found && !/^(memory|malloc|calloc|realloc|call\d*)$/.test(found.name);
    const variable = isNamed
      ? found
      : { key: found?.key ?? `?${base}`, name: array, owner: found?.owner ?? null };
    const count = isCopy ? (copiedBytes[operation] ?? 0) / bytes : blockCounts[block - blocks.first];
    return { variable, kind, bytes, count, range };
  });
}

/** From the lowest address of some touches to past the highest. */
export function extentOf(touches: readonly Touch[]): [number, number] {
  return touches.reduce<[number, number]>(
    ([low, end], { range }) => [Math.min(low, range[0]), Math.max(end, range[1])],
    [Infinity, -Infinity],
  );
}
