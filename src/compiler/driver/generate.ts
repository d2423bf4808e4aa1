import { type Diagnostic, InputError, warning } from '../../model/input-error';
import { type Driver, DRIVER_MACROS, type DriverDiagnostic, type DriverSetting } from '../../model/program';
import { baseName, directoryName, type Sources } from '../../model/source-file';
import { isCpp, type Project } from '../project';
import { parseUnit } from '../toolchain';
import { type Definition, Library, type ParsedUnit } from './kernel';
import { readDeclarations } from './syntax-tree';
import { CallWriter, indent } from './write-call';

const SUGGESTED_SIZE = 1024;

const randomNumbers = (seed: string): string => `static unsigned driver_state = ${seed};

static inline long long driver_integer(long long least, long long most) {
  driver_state = driver_state * 1664525u + 1013904223u;
  return least + (long long)((driver_state * (unsigned long long)(most - least + 1)) >> 32);
}

/* From 0.125 to 1: safe to divide by, and to take a root or a logarithm of. */
static inline double driver_real(void) { return driver_integer(128, 1024) / 1024.0; }`;

/** The same error, carrying the driver, so that its fields stay at hand. */
export function withDriver(error: unknown, driver: Driver): unknown {
  if (!(error instanceof InputError)) return error;
  const [first, ...others] = error.diagnostics;
  const carrier: DriverDiagnostic = { ...first, driver };
  const message = `${first.message} (called by a generated driver, whose sizes and arguments can be set)`;
  return new InputError([driver.text === undefined ? carrier : { ...carrier, message }, ...others]);
}

function problemsOf({ name, file, line }: Definition, { settings, refused }: CallWriter): Diagnostic[] {
  const unsized = settings.filter(({ value }) => value === undefined);
  const flags = unsized.map(({ macro, hint }) => `-D ${macro}=${hint ?? SUGGESTED_SIZE}`).join(' ');
  const messages = [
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

async function parseProject(project: Project, { files, build }: Sources): Promise<Library> {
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
export async function generateDriver(
  project: Project,
  sources: Sources,
): Promise<{ driver: Driver & { text: string }; warnings: Diagnostic[] }> {
  const macros = new Map(
    sources.build.defines.map((macro) => [
      macro.split('=')[0],
      macro.split('=').slice(1).join('=').trim() || undefined,
    ]),
  );
  const library = await parseProject(project, sources);
  const functions = [...new Set(library.functions.map(({ name }) => name))];
  const first = project.displayName(project.units[0]);
  if (functions.length === 0)
    throw new InputError('there is no main, and no plain function that a generated driver could call', {
      file: first,
    });
  let entries: Definition[];
  try {
    entries =
      macros
        .get(DRIVER_MACROS.entry)
        ?.split(',')
        .map((name) => library.named(name.trim())) ?? library.uncalled();
  } catch (error) {
    throw withDriver(error, { file: driverName([first], sources), functions, entries: [], settings: [] });
  }
  entries = [...new Map(entries.map((entry) => [entry.name, entry])).values()];
  const calls = entries.map(
    (entry) => new CallWriter(library.kernelOf(entry), (kind, key) => macros.get(DRIVER_MACROS[kind] + key)),
  );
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
  const problems = entries.flatMap((entry, index) => problemsOf(entry, calls[index]));
  if (problems.length > 0) throw withDriver(new InputError(problems), form);

  const paragraphs = [
    [
      `/* Generated by Paretoscope: calls ${form.entries.join(', ')} once, on seeded data. */`,
      ...included.map((name) => `#include "${name.slice(directoryName(file).length)}"`),
    ],
    [...new Set(calls.flatMap(({ definitions }) => definitions))],
    [randomNumbers(seed)],
    ...calls.map(({ body }, index) => [
      `static void driver_call_${form.entries[index]}(void) {`,
      ...indent(body.slice(body.findIndex(Boolean))),
      '}',
    ]),
    [
      'int main(void) {',
      ...indent([...form.entries.map((name) => `driver_call_${name}();`), 'return 0;']),
      '}',
    ],
  ];
  const text = paragraphs.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
  const known = [...settings.keys()].join(', ');
  const warnings = [...macros.keys()]
    .filter((macro) => /^DRIVER_(ARG|SIZE|MAX)_/.test(macro) && !settings.has(macro))
    .map((macro) => warning(`the driver has no setting ${macro}; it has ${known}`, { file: first }));
  return { driver: { ...form, text }, warnings };
}
