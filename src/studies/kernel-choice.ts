import { type Diagnostic, InputError, warning } from '../model/input-error';
import { analyse, reachOf } from '../model/kernel/analysis';
import type { Kernel, KernelCandidate, Obstacle } from '../model/kernel/kernel';
import { isExternal, pitchesOf } from '../model/kernel/walk';
import type { Program } from '../model/program';
import { contextIndex, indicesOf, observedRange } from '../model/program-queries';
import { largest } from '../search/collections';
import type { KernelInput, KernelTest } from './kernel-input';
import type { ProgramInput } from './program-input';

/** A pointer's array reaches as far as its affine subscripts do, or as far as the run went if that is further. */
function withPointersSized(kernel: Kernel): Kernel {
  const { accesses } = analyse(kernel);
  const variables = kernel.variables.map((variable) => {
    if (!variable.isPointer) return variable;
    const reaches = accesses.filter(({ array }) => array === variable).map((access) => reachOf(access).high);
    const rows = Math.floor(largest(reaches.filter(Number.isFinite), Number) / pitchesOf(variable)[0]) + 1;
    return { ...variable, dimensions: variable.dimensions.with(0, Math.max(rows, variable.dimensions[0])) };
  });
  return { ...kernel, variables };
}

function diagnosticOf({ name, file }: KernelCandidate, { message, ...place }: Obstacle): Diagnostic {
  return { severity: 'error', message: `${name} ${message}`, file, ...place };
}

/** Rewriting takes arrays to be apart, so two that the run saw overlap are worth a warning. */
function overlapIn(program: Program, { name, file, line, kernel }: KernelCandidate): Diagnostic[] {
  const owner = program.functions.findIndex((each) => each.name === name.split(':')[0]);
  const isOutside = (array: string): boolean =>
    kernel?.variables.some((each) => each.name === array && isExternal(each)) ?? false;
  for (const context of contextIndex(program).byFunction.get(owner) ?? []) {
    const touches = indicesOf(program.functions[owner].accesses).flatMap((access) => {
      const [range, { array, kind }] = [observedRange(program, context, access), program.accesses[access]];
      return range && isOutside(array) ? { array, kind, low: range[0], end: range[1] } : [];
    });
    for (const store of touches.filter(({ kind }) => kind === 'store')) {
      const other = touches.find(
        ({ array, low, end }) => array !== store.array && low < store.end && store.low < end,
      );
      if (other)
        return [
          warning(
            `${store.array} and ${other.array} overlapped when ${name} ran, but rewritten C is right only if they are apart`,
            { file, line },
          ),
        ];
    }
  }
  return [];
}

function guessedLengths({ name, file, line, kernel }: KernelCandidate): Diagnostic[] {
  const arrays = new Set(
    kernel
      ? analyse(kernel).accesses.flatMap((access) =>
          access.array.isPointer && !Number.isFinite(reachOf(access).high) ? access.array : [],
        )
      : [],
  );
  return [...arrays].map(({ name: array, dimensions: [length] }) =>
    warning(
      `${name} takes the length of ${array} to be ${length}, as far as the run reached; declare it as an array to set another`,
      { file, line },
    ),
  );
}

const MOST_TOLD = 3;

/** Marks each kernel that does not fit. Hotter ones that are passed over are warned of; if none fits, that is an error. */
export function judgeKernels(
  { program: { kernels: found = [], ...program }, ...input }: ProgramInput,
  test: KernelTest,
): KernelInput {
  const kernels = found.map((candidate): KernelCandidate => {
    const kernel = candidate.kernel && withPointersSized(candidate.kernel);
    const obstacle = kernel && test(kernel);
    return { ...candidate, ...(kernel && { kernel }), ...(obstacle && { obstacle }) };
  });
  const chosen = kernels.find(({ obstacle }) => !obstacle);
  const hotter = kernels.slice(0, chosen && kernels.indexOf(chosen));
  const all = hotter.flatMap((each) => (each.obstacle ? diagnosticOf(each, each.obstacle) : []));
  const told = all
    .filter((each) => each === all.find(({ file, line }) => file === each.file && line === each.line))
    .slice(0, MOST_TOLD);
  if (kernels.length === 0)
    throw new InputError('there is no kernel: main has no loop, and no other function ran', {
      file: program.functions[0]?.file,
    });
  if (!chosen) throw new InputError(told);
  const passedOver = told.map((each): Diagnostic => ({
    ...each,
    severity: 'warning',
    message: `${each.message}; the hottest kernel that fits is ${chosen.name}`,
  }));
  return {
    ...input,
    program,
    kernels,
    warnings: [
      ...input.warnings,
      ...passedOver,
      ...kernels.flatMap((each) =>
        each.obstacle ? [] : [...overlapIn(program, each), ...guessedLengths(each)],
      ),
    ],
  };
}

/** The kernel that the `kernel` knob names, or the sentence that says where it stops fitting. */
export function chosenKernel(
  { kernels }: KernelInput,
  name: string,
): { kernel: Kernel } | { reason: string } {
  const candidate = kernels.find((each) => each.name === name);
  if (candidate?.obstacle) {
    const { file, line, message } = diagnosticOf(candidate, candidate.obstacle);
    return { reason: `${file}:${line}: ${message}.` };
  }
  return candidate?.kernel ? { kernel: candidate.kernel } : { reason: `There is no kernel ${name}.` };
}
