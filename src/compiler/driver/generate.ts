import { type Diagnostic, InputError, warning } from '../../model/input-error';
import { type Driver, DRIVER_MACROS, type DriverDiagnostic, type DriverSetting } from '../../model/program';
import { formatCount } from '../../model/quantity';
import { baseName, directoryName, type Sources } from '../../model/source-file';
import { isCpp, type Project } from '../project';
import { parseUnit } from '../toolchain';
import { type Definition, Library, type ParsedUnit } from './kernel';
import { descendantsOf, readDeclarations } from './syntax-tree';
import { CallWriter } from './write-call';
import { writeDriver } from './write-driver';

const SUGGESTED_SIZE = 1024;
const MOST_SIZE = 100_000_000;

/** The same error, carrying the driver, so that its fields stay at hand. */
export function withDriver(error: unknown, driver: Driver): unknown {
  if (!(error instanceof InputError)) return error;
  const [first, ...others] = error.diagnostics;
  const carrier: DriverDiagnostic = { ...first, driver };
  const message = `${first.message} (called by a generated driver, whose sizes and arguments can be set)`;
  return new InputError([driver.text === undefined ? carrier : { ...carrier, message }, ...others]);
}

const isStraight = ({ node }: Definition): boolean =>
  !descendantsOf(node).some(({ kind = '' }) => /(For|Range|While|Do|Goto)Stmt|CallExpr/.test(kind));

function problemsOf({ kernel, settings, refused }: CallWriter): Diagnostic[] {
  const { name, file, line } = kernel.entry;
  const unsized = settings.filter(({ value }) => value === undefined);
  const flags = unsized.map(({ macro, hint }) => `-D ${macro}=${hint ?? SUGGESTED_SIZE}`).join(' ');
  const messages = [
    ...settings.map(
      ({ kind, macro, value }) =>
        kind === 'size' &&
        (Number(value) < 1 || Number(value) > MOST_SIZE) &&
        `${macro} must be from 1 to ${formatCount(MOST_SIZE)}`,
    ),
    refused.length > 0 &&
      `there is no main, and a generated driver cannot make up ${refused.join(', ')} for ${name}; ` +
        `add a main, or pick another function with -D ${DRIVER_MACROS.entry}=NAME`,
    unsized.length > 0 &&
      `there is no main, and a driver for ${name} needs the size of ${unsized.map((each) => each.name).join(', ')}; ` +
        `give the number of elements under "Generated driver" in the page, or as in ${flags}`,
  ];
  return messages.flatMap((message) => (message ? { severity: 'error', message, file, line } : []));
}

/** A free name beside the files that the driver includes. */
function driverName(included: readonly string[], { files }: Sources): string {
  let folder = directoryName(included[0]);
  while (!included.every((name) => name.startsWith(folder))) folder = directoryName(folder.slice(0, -1));
  const extension = included.some((name) => isCpp({ name })) ? 'cpp' : 'c';
  for (let ordinal = 1; ; ordinal++) {
    const name = `driver${ordinal > 1 ? ordinal : ''}.${extension}`;
    if (!files.some((file) => baseName(file.name) === name)) return folder + name;
  }
}

export async function parseProject(project: Project, { files, build }: Sources): Promise<Library> {
  const own = new Set(files.map(({ name }) => name));
  const units: ParsedUnit[] = [];
  for (const unit of project.units) {
    const { dump, printed } = await parseUnit(project, unit, build.defines);
    const declarations = readDeclarations(dump).map((declaration) => {
      const file = project.displayName(declaration.path);
      return own.has(file) ? { ...declaration, file } : declaration;
    });
    units.push({ name: project.displayName(unit), declarations, printed });
  }
  return new Library(units);
}

/** Writes a main for a program that has none. Its settings are macros, which every link already carries. */
export function generateDriver(
  project: Project,
  sources: Sources,
  library: Library,
): { driver: Driver & { text: string }; warnings: Diagnostic[] } {
  const macros = new Map(
    sources.build.defines.map((macro) => [
      macro.split('=')[0],
      macro.split('=').slice(1).join('=').trim() || undefined,
    ]),
  );
  const functions = [...new Set(library.functions.map(({ name }) => name))];
  const first = project.displayName(project.units[0]);
  if (functions.length === 0)
    throw new InputError('there is no main, and no plain function that a generated driver could call', {
      file: first,
    });
  const chosen = macros.get(DRIVER_MACROS.entry)?.split(',');
  let candidates: Definition[];
  try {
    candidates = chosen?.map((name) => library.named(name.trim())) ?? library.uncalled();
  } catch (error) {
    throw withDriver(error, { file: driverName([first], sources), functions, entries: [], settings: [] });
  }
  const offered = [...new Map(candidates.map((entry) => [entry.name, entry])).values()].map(
    (entry) => new CallWriter(library.kernelOf(entry), (kind, key) => macros.get(DRIVER_MACROS[kind] + key)),
  );
  // A helper that was left unused should not hold up the kernel beside it.
  const isSpare = (call: CallWriter): boolean =>
    !chosen && isStraight(call.kernel.entry) && problemsOf(call).length > 0;
  const spare = offered.every(isSpare) ? [] : offered.filter(isSpare);
  const calls = offered.filter((call) => !spare.includes(call));
  const entries = calls.map(({ kernel }) => kernel.entry);
  const included = [...new Set(entries.map(({ unit }) => unit.name))];
  const file = driverName(included, sources);
  const seed = macros.get(DRIVER_MACROS.seed) ?? '1';
  const settings = new Map<string, DriverSetting>();
  for (const setting of calls.flatMap((call) => call.settings))
    if (!settings.has(setting.macro) || setting.value === undefined) settings.set(setting.macro, setting);
  settings.set(DRIVER_MACROS.seed, { kind: 'seed', name: 'seed', macro: DRIVER_MACROS.seed, value: seed });
  const form = {
    file,
    functions,
    entries: entries.map(({ name }) => name),
    settings: [...settings.values()],
  };
  const problems = calls.flatMap(problemsOf);
  if (problems.length > 0) throw withDriver(new InputError(problems), form);

  const known = [...settings.keys()].join(', ');
  const warnings = [...macros.keys()]
    .filter((macro) => /^DRIVER_(ARG|SIZE|MAX)_/.test(macro) && !settings.has(macro))
    .map((macro) => warning(`the driver has no setting ${macro}; it has ${known}`, { file: first }));
  for (const { kernel, defaults } of calls) {
    const place = { file: kernel.entry.file, line: kernel.entry.line };
    for (const key of defaults.excessive)
      warnings.push(
        warning(`the value given to ${key} may take a subscript past the end of its array`, place),
      );
  }
  for (const { name, ...entry } of spare.map(({ kernel }) => kernel.entry))
    warnings.push(
      warning(`the driver leaves out ${name}, which has no loop and needs sizes`, {
        file: entry.file,
        line: entry.line,
      }),
    );
  const includes = included.map((name) => name.slice(directoryName(file).length));
  return { driver: { ...form, text: writeDriver(includes, calls, seed) }, warnings };
}
