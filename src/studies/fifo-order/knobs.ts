import * as z from 'zod';
import { baselineKnob, choiceKnob, methodKnob, numberKnob, seedKnob, textKnob } from '../knobs';
import type { ProcessPairInput } from './input/kind';

function processKnob(
  label: string,
  side: 'producer' | 'consumer',
  input?: ProcessPairInput,
): z.ZodType<string> {
  const knob = {
    label,
    help: `The function or graph that ${side === 'producer' ? 'sends' : 'receives'}.`,
    default: input?.[side] ?? '',
    advanced: true,
  } as const;
  return input
    ? choiceKnob({ ...knob, options: input.processes.map(({ name }) => ({ value: name, label: name })) })
    : textKnob(knob);
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: ProcessPairInput) =>
  z.object({
    budget: numberKnob({
      label: 'Table budget',
      help: 'The integers that both processes may store to reorder their loops and transfers.',
      unit: 'entries',
      min: 0,
      max: Infinity,
      integer: true,
      default: 256,
    }),
    method: methodKnob(
      'one list schedule of both processes and the channel, then compression of its indices.',
      'that, and loop interchanges, orders led by either process, and annealing, each with its tables.',
    ),
    depth: numberKnob({
      label: 'Deepest FIFO',
      help: 'Each design is offered at the depths up to this that gain something.',
      unit: 'words',
      min: 1,
      max: 16_384,
      integer: true,
      scale: 'log',
      default: 16,
    }),
    transfer: numberKnob({
      label: 'Transfer time',
      help: 'How long the channel takes for one value.',
      unit: 'cycles',
      min: 1,
      max: 100,
      integer: true,
      scale: 'log',
      default: 1,
    }),
    producer: processKnob('Producer', 'producer', input),
    consumer: processKnob('Consumer', 'consumer', input),
    baseline: baselineKnob([{ value: 'original', label: 'Original order' }]),
    seed: seedKnob(),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
