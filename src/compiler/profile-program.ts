import { textOf } from '../formats/decode';
import { type Diagnostic, InputError } from '../model/input-error';
import type { Driver, Program } from '../model/program';
import { indicesOf } from '../model/program-queries';
import type { Sources } from '../model/source-file';
import { findMemoryDependences } from './analysis/dependences';
import { Evolution } from './analysis/evolution';
import { markForbiddenBlocks } from './analysis/forbidden';
import { hoistInvariants } from './analysis/hoist';
import { countLines } from './analysis/line-counts';
import type { ObservedProgram } from './analysis/observed';
import { buildRegionTree } from './analysis/region-tree';
import { describeAccesses, describeLoop, markAddressArithmetic } from './analysis/streams';
import { generateDriver, parseProject, withDriver } from './driver/generate';
import type { Library } from './driver/kernel';
import { execute } from './execute';
import { definesMain, instrumentModule, isMain } from './instrument';
import { type IrModule, parseModule } from './ir/module';
import { findKernels } from './kernels/candidates';
import { DEFAULT_LIMITS, type RunLimits } from './limits';
import { type LoweredFunction, lowerModules, type Structure } from './lower';
import type { CompileProgress } from './progress';
import { isCpp, openProject, type Project } from './project';
import { layOutRecord } from './record-layout';
import { linkProgram, loadClang, simplify, type TranslatedUnit, translateUnit } from './toolchain';

/** The linker knows no lines, so a missing function is reported at its first call. */
function locateLinkError(error: unknown, { operations, blocks, functions }: Structure): unknown {
  if (!(error instanceof InputError)) return error;
  const located = error.diagnostics.map((diagnostic): Diagnostic => {
    const symbol = /undefined symbol: (.+)/.exec(diagnostic.message)?.[1];
    if (!symbol) return diagnostic;
    const use = operations.find(
      ({ opcode, name, operands }) =>
        (opcode === 'opaque' && name === symbol) ||
        operands.some(
          (operand) => typeof operand === 'object' && 'global' in operand && operand.global === symbol,
        ),
    );
    const place = use && { file: functions[blocks[use.block].function].file, line: use.line };
    return { severity: 'error', message: `${symbol} is undefined: add the file that defines it`, ...place };
  });
  return new InputError([...new Map(located.map((diagnostic) => [diagnostic.message, diagnostic])).values()]);
}

function analyseMemory(program: ObservedProgram, lowered: readonly LoweredFunction[]): void {
  for (const entry of lowered) hoistInvariants(program, entry);
  const evolution = new Evolution(program);
  program.loops.forEach((_, loop) => describeLoop(program, evolution, loop));
  for (const { id } of lowered) {
    describeAccesses(program, evolution, id);
    markAddressArithmetic(program, evolution, id);
  }
  for (const loop of program.functions.flatMap(({ loops }) => indicesOf(loops))) {
    const { dependences } = program.loops[loop];
    program.loops[loop].dependences = dependences.concat(findMemoryDependences(program, evolution, loop));
  }
}

type Report = (progress: CompileProgress) => void;

/** Compiles a program, runs it with counters, and analyses what it did. One with no main gets a driver. */
export async function profileProgram(
  sources: Sources,
  report: Report = () => undefined,
  limits: RunLimits = DEFAULT_LIMITS,
): Promise<Program> {
  const project = openProject(sources);
  await loadClang((fraction) => report({ stage: 'load', fraction }));
  const translated = new Map<string, TranslatedUnit>();
  const translate = async (from: Project): Promise<TranslatedUnit[]> => {
    for (const unit of from.units.filter((other) => !translated.has(other))) {
      report({ stage: 'compile', file: from.displayName(unit) });
      translated.set(unit, await translateUnit(from, unit, sources.build.defines));
    }
    return from.units.flatMap((unit) => translated.get(unit) ?? []);
  };
  const units = await translate(project);
  const library = sources.withKernels && (await parseProject(project, sources));
  if (units.some(({ sourceIr }) => definesMain(sourceIr)))
    return profileUnits({ sources, project, units, library }, report, limits);

  const { driver, warnings } = generateDriver(
    project,
    sources,
    library ?? (await parseProject(project, sources)),
  );
  try {
    const driven = { ...sources, files: [...sources.files, { name: driver.file, content: driver.text }] };
    const whole = openProject(driven);
    const build = { sources: driven, project: whole, units: await translate(whole), driver, library };
    const program = await profileUnits(build, report, limits);
    return { ...program, driver, warnings: [...warnings, ...program.warnings] };
  } catch (error) {
    throw withDriver(error, driver);
  }
}

interface Build {
  sources: Sources;
  project: Project;
  units: TranslatedUnit[];
  driver?: Driver;
  /** The syntax trees, where kernels are wanted. */
  library?: Library;
}

async function profileUnits(
  { sources, project, units, driver, library }: Build,
  report: Report,
  limits: RunLimits,
): Promise<Program> {
  const modules: IrModule[] = [];
  for (const [index, { sourceIr }] of units.entries()) {
    report({ stage: 'compile', file: project.displayName(project.units[index]) });
    modules.push(parseModule(await simplify(sourceIr)));
  }
  const { structure, lowered } = lowerModules(modules, project.displayName);
  const mains = lowered.filter(({ ir }) => isMain(ir)).map(({ id }) => structure.functions[id]);
  if (mains.length > 1) {
    throw new InputError(`main is also defined in ${mains[0].file}; give one program at a time`, {
      file: mains[1].file,
      line: mains[1].line,
    });
  }

  report({ stage: 'link' });
  const layouts = lowered.map(({ id }) => layOutRecord(structure, id, library !== undefined));
  const instrumented = modules.map((module) => instrumentModule(module, lowered, structure, layouts));
  const hasCpp = project.units.some((name) => isCpp({ name }));
  const options = { memoryBytes: limits.memoryBytes, hasCpp, operations: structure.operations.length };
  const linked = await linkProgram(instrumented, options).catch((error: unknown) => {
    throw locateLinkError(error, structure);
  });
  report({ stage: 'run' });
  const { contexts, warnings, ...outputs } = await execute(
    { binary: linked.binary, structure, layouts },
    sources,
    limits,
  );

  report({ stage: 'analyse' });
  const observed: ObservedProgram = { ...structure, contexts };
  markForbiddenBlocks(structure, driver?.file);
  const regions = buildRegionTree(structure, lowered);
  analyseMemory(observed, lowered);
  const texts = new Map(sources.files.map((file) => [file.name, textOf(file) ?? '']));
  const sourceUnits = units.map(({ sourceIr }, index) => ({
    source: parseModule(sourceIr),
    functions: lowered.filter(({ module }) => module === modules[index]),
  }));
  return {
    ...structure,
    regions,
    contexts: contexts.map(({ values, mostHeaderRuns, ...context }) => context),
    lines: countLines(observed, sourceUnits, project.displayName, texts),
    ...outputs,
    ...(library && { kernels: findKernels(library, observed) }),
    warnings: [...units.flatMap((unit) => unit.warnings), ...linked.warnings, ...warnings],
  };
}
