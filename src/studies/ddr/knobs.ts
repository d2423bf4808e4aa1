import * as z from 'zod';
import { type KernelInput, kernelKnob } from '../kernel-input';
import { boundKnob, flagKnob, methodKnob, numberKnob } from '../knobs';

const time = { unit: 'ns', min: 0, max: 10_000, scale: 'log' } as const;
const count = { integer: true, scale: 'log', advanced: true } as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: KernelInput) =>
  z.object({
    budget: boundKnob({
      label: 'Memory budget',
      help: 'The local memory of all buffers together.',
      unit: 'B',
      min: 0,
      max: Infinity,
      default: null,
    }),
    method: methodKnob(
      "double-buffered tiles of one size in every loop that may be tiled, in the source's order.",
      'also tiles of any shape, in any legal order, with one buffer or two.',
    ),
    kernel: kernelKnob(input),
    rowBytes: numberKnob({
      label: 'Row size',
      help: 'The bytes in one row of a bank.',
      unit: 'B',
      min: 16,
      max: 65_536,
      integer: true,
      scale: 'log',
      default: 1024,
    }),
    tCK: numberKnob({
      label: 'tCK',
      help: "The memory's clock period. Four bytes take two of them.",
      ...time,
      min: 0.1,
      default: 5,
    }),
    tRAS: numberKnob({
      label: 'tRAS',
      help: 'From activating a row to precharging it.',
      ...time,
      default: 40,
    }),
    tRP: numberKnob({ label: 'tRP', help: 'The time to precharge a bank.', ...time, default: 15 }),
    tWTR: numberKnob({
      label: 'tWTR',
      help: 'The time to turn from reading to writing, or back, within an open row.',
      ...time,
      default: 10,
      advanced: true,
    }),
    fetchDelay: numberKnob({
      label: 'Fetch delay',
      help: 'From a request to its data. A loop that reads waits for it each time it starts.',
      ...time,
      default: 400,
      advanced: true,
    }),
    banks: numberKnob({
      label: 'Banks',
      help: 'Each keeps one row open.',
      unit: '',
      min: 1,
      max: 64,
      ...count,
      default: 4,
    }),
    interleave: flagKnob({
      label: 'Interleave banks',
      help: 'Deals successive rows out to the banks in turn. Otherwise a bank holds 4,096 rows on end.',
      default: false,
      advanced: true,
    }),
    iterationTime: numberKnob({
      label: 'Iteration time',
      help: 'What the accelerator takes for an iteration of an innermost loop, once it has the data.',
      ...time,
      min: 0.1,
      default: 10,
      advanced: true,
    }),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
