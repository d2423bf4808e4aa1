import { textOf } from '../formats/decode';
import { type Diagnostic, InputError } from '../model/input-error';
import type { Program } from '../model/program';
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
import { execute } from './execute';
import { instrumentModule, isMain } from './instrument';
import { parseModule } from './ir/module';
import { DEFAULT_LIMITS, type RunLimits } from './limits';
import { type LoweredFunction, lowerModules, type Structure } from './lower';
import type { CompileProgress } from './progress';
import { openProject } from './project';
import { layOutRecord } from './record-layout';
import { type CompiledUnit, compileUnit, linkProgram, loadClang } from './toolchain';

/** The linker knows no lines, so a missing function is reported at its first call. */
function locateLinkError(error: unknown, { operations, blocks, functions }: Structure): unknown {
  if (!(error instanceof InputError)) return error;
  const located = error.diagnostics.map((diagnostic): Diagnostic => {
    const symbol = /undefined symbol: (\S+)/.exec(diagnostic.message)?.[1];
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

/** Compiles a C program, runs it with counters, and analyses what it did. */
export async function profileProgram(
  sources: Sources,
  report: (progress: CompileProgress) => void = () => undefined,
  limits: RunLimits = DEFAULT_LIMITS,
): Promise<Program> {
  const project = openProject(sources);
  await loadClang((fraction) => report({ stage: 'load', fraction }));
  const units: CompiledUnit[] = [];
  for (const unit of project.units) {
    report({ stage: 'compile', file: project.displayName(unit) });
    units.push(await compileUnit(project, unit, sources.build.defines));
  }
  const modules = units.map(({ optimisedIr }) => parseModule(optimisedIr));
  const { structure, lowered } = lowerModules(modules, project.displayName);
  const mains = lowered.filter(({ ir }) => isMain(ir)).map(({ id }) => structure.functions[id]);
  if (mains.length === 0) {
    const file = project.displayName(project.units[0]);
    throw new InputError('there is no main function; add one that calls the code with typical data', {
      file,
    });
  }
  if (mains.length > 1) {
    throw new InputError(`main is also defined in ${mains[0].file}; give one program at a time`, {
      file: mains[1].file,
      line: mains[1].line,
    });
  }

  report({ stage: 'link' });
  const layouts = lowered.map(({ id }) => layOutRecord(structure, id));
  const instrumented = modules.map((module) => instrumentModule(module, lowered, structure, layouts));
  const linked = await linkProgram(instrumented, limits.memoryBytes).catch((error: unknown) => {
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
  markForbiddenBlocks(structure);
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
    warnings: [...units.flatMap((unit) => unit.warnings), ...linked.warnings, ...warnings],
  };
}
