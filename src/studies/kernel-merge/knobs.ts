import * as z from 'zod';
import { baselineKnob, boundKnob, choiceKnob, flagKnob, methodKnob, numberKnob, textKnob } from '../knobs';
import { MOST_BATCH, type WorkloadInput } from './input';

function kernelKnob(input?: WorkloadInput): z.ZodType<string> {
  const options = input?.workloads.map(({ name }) => ({ value: name, label: name }));
  const knob = {
    label: 'Kernel',
    help: 'For a C program with no workload file, the kernel to run.',
    default: options?.[0].value ?? '',
  };
  return options
    ? choiceKnob({ ...knob, options, advanced: options.length > 1 ? undefined : true })
    : textKnob(knob);
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: WorkloadInput) =>
  z.object({
    budget: boundKnob({
      label: 'DSP budget',
      help: 'The most DSP blocks.',
      unit: 'DSP',
      min: 0,
      max: Infinity,
      integer: true,
      default: 10,
    }),
    method: methodKnob(
      'counts the units by an estimate of the latency, and places each call as early as it can.',
      'places the calls on every candidate, also by their critical paths, and lets units share a long one.',
    ),
    kernel: kernelKnob(input),
    batch: numberKnob({
      label: 'Batch',
      help: 'Independent copies of the workload that run together.',
      unit: '',
      min: 1,
      max: MOST_BATCH,
      integer: true,
      default: input?.batch ?? 1,
    }),
    precision: choiceKnob({
      label: 'Data type',
      help: "Sets the operators' DSP blocks and latencies.",
      options: [
        { value: 'half', label: 'FP16' },
        { value: 'single', label: 'FP32' },
        { value: 'double', label: 'FP64' },
        { value: 'integer', label: 'INT32' },
      ],
      default: 'half',
    }),
    split: flagKnob({
      label: 'Share long calls',
      help: "Units may each take a part of a call's outermost loop.",
      default: true,
      onlyFor: 'best',
    }),
    units: textKnob({
      label: 'Fixed units',
      help: 'Runs on this accelerator alone, as in "add mul, add". Empty searches for one.',
      default: '',
      placeholder: 'such as add mul, add',
      advanced: true,
    }),
    baseline: baselineKnob([
      { value: 'sharing', label: 'Max sharing' },
      { value: 'throughput', label: 'Max throughput' },
    ]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
