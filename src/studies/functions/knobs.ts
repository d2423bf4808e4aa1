import * as z from 'zod';
import { baselineKnob, choiceKnob, methodKnob, numberKnob } from '../knobs';
import type { ProgramInput } from '../program-input';
import { areaBudgetKnob, platformKnobs, topKnob } from '../program-knobs';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: ProgramInput) =>
  z.object({
    budget: areaBudgetKnob(input),
    method: methodKnob(
      'a search of the independent sets, once for each budget.',
      'the exact front for all budgets at once.',
    ),
    objective: choiceKnob({
      label: 'Objective',
      help: 'Speedup, as in AccelSeeker, or energy saved, as in EnergySeeker.',
      options: [
        { value: 'speedup', label: 'Speedup' },
        { value: 'energy', label: 'Energy' },
      ],
      default: 'speedup',
    }),
    top: topKnob(input),
    ...platformKnobs(),
    cpuEnergy: numberKnob({
      label: 'CPU energy',
      help: 'What the CPU and its caches use in a busy cycle.',
      unit: 'pJ',
      min: 0.1,
      max: 10_000,
      scale: 'log',
      default: 100,
      advanced: true,
    }),
    cpuIdle: numberKnob({
      label: 'Waiting CPU',
      help: 'The share of that which it uses while it waits for an accelerator.',
      unit: '%',
      min: 0,
      max: 100,
      default: 20,
      advanced: true,
    }),
    transferEnergy: numberKnob({
      label: 'Transfer energy',
      help: 'What it takes to move a byte between memory and an accelerator.',
      unit: 'pJ',
      min: 0,
      max: 1000,
      scale: 'log',
      default: 10,
      advanced: true,
    }),
    baseline: baselineKnob([{ value: 'hottest', label: 'Hottest first' }]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
