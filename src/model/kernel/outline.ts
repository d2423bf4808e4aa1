import { isReadOutside } from './counts';
import type { Kernel, Statement, Variable } from './kernel';
import { printCall, printDeclaration, printFunction } from './print';
import { exposedScalars } from './scalars';
import { freshName, isArray, namesRead, namesWritten } from './walk';

/** Statements that become a function of their own, which synthesis can then copy or overlap with others. */
export interface Outlined {
  definition: string[];
  /** `rename` gives what the caller passes for an array or an input. */
  call(rename?: (name: string) => string, extra?: string): string[];
}

export const mentions = (lines: readonly string[], name: string): boolean =>
  lines.some((line) => line.split(/[^\w$]+/).includes(name));

export interface Part {
  name: string;
  statements: readonly Statement[];
  lines: string[];
  /** The kernel's own statements that these stand for, if they are not the same. */
  replaces?: readonly Statement[];
  extraParameter?: string;
  pragmas?: string[];
  /** Declares an array that belongs inside, or gives nothing for one that is passed in. */
  declareOwn?(array: Variable): string[] | undefined;
}

/** A scalar goes in by value. If it is changed and matters afterwards, it goes by address, and is copied in and out. */
export function outline(
  kernel: Kernel,
  taken: Set<string>,
  {
    name,
    statements,
    lines,
    replaces = statements,
    extraParameter,
    pragmas = [],
    declareOwn = () => undefined,
  }: Part,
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
    (each) => written.has(each.name) && (exposed.has(each.name) || isReadOutside(kernel, replaces, each)),
  );
  const inputs = scalars.filter((each) => !written.has(each.name));
  const pointers = shared.map((each) => freshName(taken, `${each.name}_at`));
  const parameters = [...arrays, ...inputs].map(printDeclaration).concat(
    shared.map(({ type }, index) => `${type} *${pointers[index]}`),
    extraParameter ?? [],
  );
  const body = [
    ...pragmas,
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
    call: (rename = String, extra) =>
      printCall(
        name,
        [
          ...[...arrays, ...inputs].map((each) => rename(each.name)),
          ...shared.map((each) => `&${each.name}`),
          ...(extra ? [extra] : []),
        ],
        ';',
      ),
  };
}
