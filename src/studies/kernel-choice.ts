import { type Diagnostic, InputError } from '../model/input-error';
import { analyse, reachOf } from '../model/kernel/analysis';
import type { Kernel, KernelCandidate, Obstacle } from '../model/kernel/kernel';
import { pitchesOf } from '../model/kernel/walk';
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
  const told = hotter
    .flatMap((each) => (each.obstacle ? diagnosticOf(each, each.obstacle) : []))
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
  return { ...input, program, kernels, warnings: [...input.warnings, ...passedOver] };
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
