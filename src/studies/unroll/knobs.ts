import * as z from 'zod';
import { type KernelInput, kernelKnob } from '../kernel-input';
import { baselineKnob, boundKnob, methodKnob, numberKnob } from '../knobs';
import { platformKnobs } from '../program-knobs';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: KernelInput) =>
  z.object({
    budget: boundKnob({
      label: 'Area budget',
      help: "The area of the kernel's accelerator.",
      unit: 'µm²',
      min: 0,
      max: Infinity,
      default: null,
    }),
    alpha: numberKnob({
      label: 'α, weight of latency',
      help: 'The impact is α times the share of latency saved, less 1 − α times the share of area added.',
      unit: '',
      min: 0,
      max: 1,
      default: 0.5,
    }),
    method: methodKnob(
      "a random forest's guess for each loop, from five features.",
      'every factor of every loop, scheduled.',
    ),
    kernel: kernelKnob(input),
    ports: numberKnob({
      label: 'Ports',
      help: 'The accesses that each array serves in a cycle. The forest was trained with 4.',
      unit: '',
      min: 1,
      max: 128,
      integer: true,
      scale: 'log',
      default: 4,
      advanced: true,
    }),
    acceleratorClock: platformKnobs().acceleratorClock,
    baseline: baselineKnob([{ value: 'commonest', label: 'Commonest factor' }]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
