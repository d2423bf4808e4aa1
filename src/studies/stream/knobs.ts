import * as z from 'zod';
import { largest } from '../../search/collections';
import { boundKnob, choiceKnob, flagKnob, methodKnob, numberKnob, seedKnob, textKnob } from '../knobs';
import { type LoopGraphInput, USUAL_CLOCK_MHZ } from '../loop-graph-input';
import { periodForRate } from './rate';

export const MOST_EXACT_LOOPS = 10;

export const costUnitOf = (input?: LoopGraphInput): string => (input && 'program' in input ? 'µm²' : '');

function systemKnob(input?: LoopGraphInput): z.ZodType<string> {
  const knob = { label: 'System function', help: 'In a C program, the function whose calls are the stages.' };
  return input && 'systems' in input
    ? choiceKnob({
        ...knob,
        options: input.systems.map((value) => ({ value, label: value })),
        default: input.systems[0],
        advanced: true,
      })
    : textKnob({ ...knob, default: '', advanced: true });
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: LoopGraphInput) => {
  const graph = input?.graph;
  const system = { system: systemKnob(input) };
  return z
    .object({
      period: numberKnob({
        label: 'Period',
        help: 'The most cycles between two packets. It starts at twice the least that is possible.',
        unit: 'cycles',
        min: 0,
        max: Infinity,
        default: graph
          ? (graph.period ?? 2 * largest(graph.loops, ({ versions }) => versions[0].cycles))
          : 1000,
      }),
      method: methodKnob(
        'its integer program on GLPK, within a time limit.',
        `exact up to ${MOST_EXACT_LOOPS} loops; beyond, annealing with a lower bound.`,
      ),
      sharing: flagKnob({
        label: 'Share accelerators',
        help: 'Loops may take turns on one multifunction accelerator.',
        default: true,
      }),
      rate: boundKnob({
        label: 'Data rate',
        help: 'Sets the period from the packet and the clock. As in the paper, a megabit is 2²⁰ bits.',
        unit: 'Mbps',
        min: 0.001,
        max: 1e6,
        scale: 'log',
        default: null,
      }),
      packet: numberKnob({
        label: 'Packet',
        help: 'The data in one call of the system function.',
        unit: 'bits',
        min: 1,
        max: 1e15,
        scale: 'log',
        default: Math.max(1, graph?.packetBits ?? 8192),
        advanced: true,
      }),
      clock: numberKnob({
        label: 'Clock',
        help: 'Turns a data rate into a period. Kernels in C are scheduled for it.',
        unit: 'MHz',
        min: 1,
        max: 5000,
        scale: 'log',
        default: Math.min(5000, Math.max(1, graph?.clockMhz ?? USUAL_CLOCK_MHZ)),
        advanced: true,
      }),
      sharedCost: numberKnob({
        label: 'Cost of a shared loop',
        help: 'What each loop but the dearest adds to a multifunction accelerator, as a share of its own cost.',
        unit: '',
        min: 0,
        max: 1,
        default: 0.5,
        advanced: true,
      }),
      // Nothing reads it for a graph.
      ...((input && !('program' in input) ? {} : system) as typeof system),
      seconds: numberKnob({
        label: 'ILP time limit',
        help: 'A result that this cuts short says so.',
        unit: 's',
        min: 0.1,
        max: 600,
        scale: 'log',
        default: 1,
        advanced: true,
        onlyFor: 'paper',
      }),
      seed: seedKnob(),
    })
    .overwrite((knobs) =>
      knobs.rate === null ? knobs : { ...knobs, period: periodForRate(knobs.rate, knobs) },
    );
};

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
