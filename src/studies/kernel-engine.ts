import type { Kernel } from '../model/kernel/kernel';
import type { Engine, Problem } from './contract';
import { chosenKernel } from './kernel-choice';
import type { KernelInput } from './kernel-input';

/** A study's input, with the kernel that its knob names. */
export type OnKernel<Input> = Input & { kernel: Kernel };

/** Lets an engine take its kernel for granted. Where the chosen one does not fit, the result is infeasible and says why. */
export function kernelEngine<Input extends KernelInput, Knobs extends { kernel: string }, Design, Detail>(
  engine: Omit<Engine<OnKernel<Input>, Knobs, Design, Detail>, 'describeChoice'> &
    Partial<Pick<Engine<Input, Knobs, Design>, 'describeChoice'>>,
): Engine<Input, Knobs, Design, Detail> {
  const reasonOf = ({ input, knobs }: Problem<Input, Knobs>): string | undefined => {
    const choice = chosenKernel(input, knobs.kernel);
    return 'reason' in choice ? choice.reason : undefined;
  };
  const narrow = (problem: Problem<Input, Knobs>): Problem<OnKernel<Input>, Knobs> => {
    const choice = chosenKernel(problem.input, problem.knobs.kernel);
    if ('reason' in choice) throw new Error(choice.reason);
    return { ...problem, input: { ...problem.input, ...choice } };
  };
  return {
    designSchema: engine.designSchema,
    *solve(problem) {
      const reason = reasonOf(problem);
      if (reason) yield { designs: [], status: 'infeasible', reason };
      else yield* engine.solve(narrow(problem));
    },
    evaluate(problem, design) {
      const reason = reasonOf(problem);
      return reason ? { violations: [reason] } : engine.evaluate(narrow(problem), design);
    },
    explain: (problem, design) => engine.explain(narrow(problem), design),
    summarise: (problem, design) => engine.summarise(narrow(problem), design),
    describeChoice: engine.describeChoice ?? (() => null),
    exportDesign: (problem, design, id) => engine.exportDesign?.(narrow(problem), design, id) ?? '',
  };
}
