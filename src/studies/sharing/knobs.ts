import * as z from 'zod';
import type { DataflowInput } from '../dataflow-input';
import { boundKnob, choiceKnob, methodKnob, numberKnob, seedKnob } from '../knobs';

const MOST_BLOCKS = 256;

export const HEURISTICS = ['interconnect', 'area', 'pattern', 'slack', 'combined'] as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: DataflowInput) =>
  z.object({
    delta: boundKnob({
      label: 'Delay limit',
      help: 'Δ: how much sharing may add to the expected delay, in which each block counts as often as it runs.',
      unit: '%',
      min: -100,
      max: Infinity,
      default: 2,
    }),
    method: methodKnob(
      'merges pairs of modules by one heuristic, until the next would pass the limit.',
      'all five heuristics, and then annealing, or on a small input every way to share.',
    ),
    heuristic: choiceKnob({
      label: 'Heuristic',
      help: 'Which pair of modules is merged next.',
      options: HEURISTICS.map((value) => ({ value, label: value[0].toUpperCase() + value.slice(1) })),
      default: 'combined',
      onlyFor: 'paper',
    }),
    blocks: numberKnob({
      label: 'Blocks',
      help: 'How many of the hottest blocks become hardware.',
      unit: '',
      min: 1,
      max: MOST_BLOCKS,
      integer: true,
      default: input && !input.program ? Math.min(MOST_BLOCKS, input.graphs.length) : 24,
      advanced: true,
    }),
    seed: seedKnob(),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
export type Heuristic = (typeof HEURISTICS)[number];
