import type { Operand } from '../../model/program';
import { indicesOf, operationsIn } from '../../model/program-queries';
import { cached, largest } from '../../search/collections';
import { reachable } from '../../search/graph';
import { counterOf, type Evolution } from './evolution';
import { contextsOf, fixedValue, type ObservedProgram } from './observed';
import {
  allAtoms,
  asNumber,
  coefficientOf,
  constant,
  keyOf,
  plus,
  type Polynomial,
  substitute,
} from './polynomial';

export function addressOperand({ accesses, operations }: ObservedProgram, access: number): Operand {
  const operation = operations[accesses[access].operation];
  return operation.operands[operation.accesses?.indexOf(access) ?? 0];
}

export const addressOf = (program: ObservedProgram, evolution: Evolution, access: number): Polynomial =>
  evolution.of(addressOperand(program, access));

/** Follows a pointer back to the argument, global, local array or loaded pointer that it starts from. */
function baseOf(program: ObservedProgram, address: Operand): Operand {
  const sources = (value: Operand): Operand[] => {
    if (typeof value !== 'number') return [];
    const { opcode, operands } = program.operations[value];
    if (opcode === 'address' || opcode === 'freeze') return [operands[0]];
    return opcode === 'phi' ? operands : [];
  };
  const ends = [...reachable([address], sources)].filter((value) => sources(value).length === 0);
  return ends.find((value) => typeof value === 'number' || 'global' in value) ?? address;
}

function nameOf(program: ObservedProgram, base: Operand): string {
  if (typeof base !== 'number') {
    // A static local is "function.name", and a constant initialiser "__const.function.name".
    return 'global' in base
      ? (base.global
          .split('#')[0]
          .replace(/\.\d+$/, '')
          .split('.')
          .at(-1) ?? '')
      : 'memory';
  }
  const { name, opcode, operands } = program.operations[base];
  if (opcode === 'load' && !name) {
    const holder = baseOf(program, operands[0]);
    const isChained = typeof holder === 'number' && program.operations[holder].opcode === 'load';
    return `*${isChained ? (program.operations[holder].name ?? 'pointer') : nameOf(program, holder)}`;
  }
  return name ?? 'pointer';
}

/** Fills in each access's array, strides and family. */
export function describeAccesses(program: ObservedProgram, evolution: Evolution, owner: number): void {
  const contexts = contextsOf(program, owner);
  const families = new Map<string, number>();
  for (const id of indicesOf(program.functions[owner].accesses)) {
    const access = program.accesses[id];
    const { block, opcode } = program.operations[access.operation];
    const base = baseOf(program, addressOperand(program, id));
    access.array = nameOf(program, base);
    access.base =
      typeof base === 'number' ? `v${base}` : `@${'global' in base ? base.global : base.constant}`;
    access.local = typeof base === 'number' && program.operations[base].opcode === 'alloca';

    const address = addressOf(program, evolution, id);
    const loops = evolution.loopsAround(block);
    for (const loop of opcode === 'copy' ? [] : loops) {
      if (!evolution.isAffine(address, block, loop)) break;
      const stride = substitute(coefficientOf(address, counterOf(loop)), (name) =>
        fixedValue(program, contexts, name),
      );
      access.strides.push({ loop, bytes: asNumber(stride) });
    }
    access.offset = address.get('') ?? 0;
    const shape = `${loops[0]} ${access.bytes} ${keyOf(plus(address, constant(-access.offset)))}`;
    access.family = opcode === 'copy' ? id : cached(families, shape, () => id);
  }
}

/** Fills in each loop's induction variables, its trip count, and the scalars that it carries. */
export function describeLoop(program: ObservedProgram, evolution: Evolution, id: number): void {
  const loop = program.loops[id];
  const phis = program.blocks[loop.header].operations.filter(
    (phi) => program.operations[phi].opcode === 'phi',
  );
  loop.inductions = phis.filter((phi) => evolution.isInduction(phi));
  loop.dependences = phis
    .filter((phi) => !loop.inductions.includes(phi))
    .map((phi) => ({ kind: 'scalar', phi, distance: 1 }));

  const inside = new Set(loop.blocks);
  const exiting = loop.blocks.filter((block) =>
    program.blocks[block].successors.some((target) => !inside.has(target)),
  );
  loop.counted = exiting.length === 1 && evolution.exitTest(exiting[0], id) !== null;
  const index = id - program.functions[loop.function].loops.first;
  const headerRuns = largest(
    contextsOf(program, loop.function),
    (context) => program.contexts[context].mostHeaderRuns[index],
  );
  // A loop that only leaves by its top test runs that test once more than its body.
  const endsInTest = exiting.length > 0 && exiting.every((block) => block < loop.body);
  loop.mostIterations = Math.max(0, headerRuns - Number(endsInTest));
}

/** Marks the arithmetic that only feeds stream addresses. */
export function markAddressArithmetic(program: ObservedProgram, evolution: Evolution, owner: number): void {
  const { operations, accesses } = program;
  const needs = (id: number): number[] => {
    const { operands, accesses: [access] = [] } = operations[id];
    const isStream = access !== undefined && accesses[access].strides.length > 0;
    const ingredients = isStream ? allAtoms(addressOf(program, evolution, access)) : [];
    return [
      ...operands.slice(isStream ? 1 : 0).filter((operand) => typeof operand === 'number'),
      ...ingredients.filter((name) => name.startsWith('v')).map((name) => Number(name.slice(1))),
    ];
  };
  const own = operationsIn(program, indicesOf(program.functions[owner].blocks));
  const hasEffect = (id: number): boolean =>
    operations[id].type === 'void' || ['load', 'copy', 'call', 'opaque'].includes(operations[id].opcode);
  const needed = reachable(own.filter(hasEffect), needs);
  for (const id of own) if (!needed.has(id)) operations[id].addressOnly = true;
}
