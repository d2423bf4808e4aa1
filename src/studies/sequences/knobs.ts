import * as z from 'zod';
import { MOST_SEQUENCE_LENGTH } from '../../model/instruction-runs';
import type { InstructionsInput } from '../instructions-input';
import { boundKnob, choiceKnob, flagKnob, methodKnob, numberKnob } from '../knobs';

export const MODES = ['default', 'subsequence', 'variant', 'full'] as const;
export type Mode = (typeof MODES)[number];

const instructions = { unit: 'instructions', min: 1, max: MOST_SEQUENCE_LENGTH, integer: true } as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: InstructionsInput) => {
  const isListed = input?.runs[0]?.minedAs !== undefined;
  return z.object({
    length: boundKnob({
      label: 'Length budget',
      help: 'The most instructions in the merged sequence, each of which costs hardware.',
      ...instructions,
      max: Infinity,
      default: isListed ? null : 16,
    }),
    method: methodKnob(
      'Algorithm 1, on the sequences of one mode, until the score stops rising.',
      'all modes, and a beam search over every path of the trees for the most coverage at each length.',
    ),
    mode: choiceKnob({
      label: 'Mode',
      help: 'Default takes the best path of each tree. Subsequence extends it, variant branches off it, and full does both.',
      options: MODES.map((value) => ({ value, label: value[0].toUpperCase() + value.slice(1) })),
      default: 'full',
      onlyFor: 'paper',
    }),
    shortest: numberKnob({
      label: 'Shortest sequence',
      help: 'Fewer instructions are not worth a call to the accelerator.',
      ...instructions,
      default: isListed ? 1 : 4,
    }),
    memory: flagKnob({
      label: 'Loads and stores',
      help: 'Whether the accelerator may reach memory.',
      default: true,
    }),
    nopCost: numberKnob({
      label: 'NOP cost',
      help: 'What a skipped instruction costs, against the gain of an executed one (equation 2).',
      unit: '',
      min: 0,
      max: 1,
      default: 0.1,
    }),
    depth: numberKnob({
      label: 'Tree depth',
      help: 'The longest sequence that is mined.',
      ...instructions,
      default: 24,
      advanced: true,
    }),
    variants: numberKnob({
      label: 'Variants',
      help: 'How many variants each tree gives.',
      unit: '',
      min: 0,
      max: 16,
      integer: true,
      default: 3,
      advanced: true,
    }),
  });
};

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
