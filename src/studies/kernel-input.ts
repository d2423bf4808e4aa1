import type * as z from 'zod';
import type { Kernel, KernelCandidate, Obstacle } from '../model/kernel/kernel';
import type { InputKind } from './contract';
import { choiceKnob, textKnob } from './knobs';
import { type ProgramInput, programInput } from './program-input';

export interface KernelInput extends ProgramInput {
  /** Hottest first. Those with no obstacle fit the study, and there is at least one. */
  kernels: KernelCandidate[];
}

/** What keeps a study from taking a kernel, or nothing if it fits. */
export type KernelTest = (kernel: Kernel) => Obstacle | undefined;

/** A C program, for a study that works on one of its kernels. The test is loaded only when an input is read. */
export function kernelInput(loadTest: () => Promise<KernelTest>): InputKind<KernelInput> {
  return {
    id: 'kernel',
    description: 'a C kernel, or a C program that holds one',
    alsoReads: programInput,
    recognises: programInput.recognises,
    async read(sources, services) {
      const input = await programInput.read(sources, {
        profile: (request) => services.profile({ ...request, withKernels: true }),
      });
      return (await import('./kernel-choice')).judgeKernels(input, await loadTest());
    },
  };
}

export function kernelKnob(input?: KernelInput): z.ZodType<string> {
  const knob = {
    label: 'Kernel',
    help: 'The function, or the loop of a function, to work on. It starts at the hottest one that fits.',
    default: input?.kernels.find(({ obstacle }) => !obstacle)?.name ?? '',
  };
  const options = input?.kernels.map(({ name, obstacle }) => ({
    value: name,
    label: obstacle ? `${name} (does not fit)` : name,
  }));
  return options ? choiceKnob({ ...knob, options }) : textKnob(knob);
}
