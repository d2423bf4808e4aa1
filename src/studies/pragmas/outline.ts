import { outlivesItsLoop } from '../../model/kernel/counts';
import type { Kernel, Statement, Variable } from '../../model/kernel/kernel';
import { printCall, printDeclaration, printFunction } from '../../model/kernel/print';
import { exposedScalars } from '../../model/kernel/scalars';
import {
  allLoops,
  allStatements,
  expressionsOf,
  freshName,
  isArray,
  namesRead,
  namesWritten,
  referencesIn,
} from '../../model/kernel/walk';

/** Statements that become a function of their own, which synthesis can then copy or overlap with others. */
export interface Outlined {
  definition: string[];
  /** `rename` gives what the caller passes for an array or an input. */
  call(rename?: (name: string) => string): string[];
}

/** Whether code outside `statements` may read what they leave in a scalar. */
function isReadOutside(kernel: Kernel, statements: readonly Statement[], { name, scope }: Variable): boolean {
  if (scope === 'global' || name === kernel.result) return true;
  if (
    allLoops(kernel.body).some((loop) => loop.kind === 'for' && loop.iterator === name) &&
    !outlivesItsLoop(kernel, name)
  )
    return false;
  const inside = new Set(allStatements(statements));
  return allStatements(kernel.body).some(
    (each) =>
      !inside.has(each) &&
      expressionsOf(each)
        .flatMap(referencesIn)
        .some((read) => read.name === name),
  );
}

export const mentions = (lines: readonly string[], name: string): boolean =>
  lines.some((line) => line.split(/[^\w$]+/).includes(name));

export interface Part {
  name: string;
  statements: readonly Statement[];
  lines: string[];
  /** Declares an array that belongs inside, or gives nothing for one that is passed in. */
  declareOwn(array: Variable): string[] | undefined;
}

/** A scalar goes in by value. If it is changed and matters afterwards, it goes by address, and is copied in and out. */
export function outline(
  kernel: Kernel,
  taken: Set<string>,
  { name, statements, lines, declareOwn }: Part,
): Outlined {
  const [read, written, exposed] = [
    namesRead(statements),
    namesWritten(statements),
    exposedScalars(statements),
  ];
  const used = kernel.variables.filter(
    (each) => (read.has(each.name) || written.has(each.name)) && each.scope !== 'constant',
  );
  const arrays = used.filter((each) => isArray(each) && !declareOwn(each));
  const scalars = used.filter((each) => !isArray(each));
  const shared = scalars.filter(
    (each) => written.has(each.name) && (exposed.has(each.name) || isReadOutside(kernel, statements, each)),
  );
  const inputs = scalars.filter((each) => !written.has(each.name));
  const pointers = shared.map((each) => freshName(taken, `${each.name}_at`));
  const parameters = [...arrays, ...inputs]
    .map(printDeclaration)
    .concat(shared.map(({ type }, index) => `${type} *${pointers[index]}`));
  const body = [
    '#pragma HLS inline off',
    ...scalars
      .filter((each) => shared.includes(each) || (written.has(each.name) && mentions(lines, each.name)))
      .map(
        (each) =>
          `${each.type} ${each.name}${shared.includes(each) ? ` = *${pointers[shared.indexOf(each)]}` : ''};`,
      ),
    ...used.filter(isArray).flatMap((each) => declareOwn(each) ?? []),
    ...lines,
    ...shared.map((each, index) => `*${pointers[index]} = ${each.name};`),
  ];
  return {
    definition: [...printFunction(`static void ${name}`, parameters, body), ''],
    call: (rename = String) =>
      printCall(
        name,
        [
          ...[...arrays, ...inputs].map((each) => rename(each.name)),
          ...shared.map((each) => `&${each.name}`),
        ],
        ';',
      ),
  };
}
