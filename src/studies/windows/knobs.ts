import * as z from 'zod';
import { type KernelInput, kernelKnob } from '../kernel-input';
import { baselineKnob, boundKnob, methodKnob, numberKnob } from '../knobs';
import { platformKnobs } from '../program-knobs';

const width = { unit: 'elements', min: 1, max: 256, integer: true, scale: 'log', default: 16 } as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: KernelInput) =>
  z.object({
    budget: boundKnob({
      label: 'Area budget',
      help: 'The area of the buffer and the datapaths together.',
      unit: 'µm²',
      min: 0,
      max: Infinity,
      default: null,
    }),
    method: methodKnob(
      'a shift register as wide as the input, which slides down the frame in strips.',
      'that, and line buffers, which read each element once and waste none of the input.',
    ),
    inputWidth: numberKnob({
      label: 'Input width',
      help: 'The most elements of each array that can be read in one cycle. Narrower designs are tried too.',
      ...width,
    }),
    outputWidth: numberKnob({
      label: 'Output width',
      help: 'The most elements that can be written in one cycle.',
      ...width,
      default: width.max,
    }),
    kernel: kernelKnob(input),
    acceleratorClock: platformKnobs().acceleratorClock,
    baseline: baselineKnob([{ value: 'no-reuse', label: 'No reuse' }]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
