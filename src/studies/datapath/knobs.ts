import * as z from 'zod';
import type { DataflowInput } from '../dataflow-input';
import { graphKnob } from '../graph-knob';
import { boundKnob, flagKnob, methodKnob, numberKnob } from '../knobs';

const most = (label: string, help: string, advanced?: true): ReturnType<typeof boundKnob> =>
  boundKnob({
    label,
    help,
    unit: '',
    min: 0,
    max: 256,
    integer: true,
    scale: 'log',
    default: null,
    advanced,
  });

const threshold = (label: string, of: string, value: number): ReturnType<typeof numberKnob> =>
  numberKnob({
    label,
    help: `A block is critical if it has this share of ${of}.`,
    unit: '%',
    min: 0,
    max: 100,
    default: value,
    advanced: true,
  });

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: DataflowInput) =>
  z.object({
    budget: boundKnob({
      label: 'Area budget',
      help: 'The most area for the units, the register file and the buses.',
      unit: 'µm²',
      min: 0,
      max: Infinity,
      default: null,
    }),
    method: methodKnob(
      'trims an initial datapath by the spill estimate, on the critical blocks alone.',
      'schedules every block on each candidate, and searches for shorter schedules.',
    ),
    kernel: graphKnob('The graph to build for, or all of them on one datapath.', input),
    multipliers: most('Most multipliers', 'They also divide, and compute roots and other functions.'),
    alus: most('Most ALUs', 'An ALU does any other operation in one cycle.'),
    multiplierCycles: numberKnob({
      label: 'Multiplier time',
      help: 'How long a multiplication or a division takes.',
      unit: 'cycles',
      min: 1,
      max: 32,
      integer: true,
      default: 2,
    }),
    pipelined: flagKnob({
      label: 'Pipelined',
      help: 'Registers around each unit shorten the clock and let it start in every cycle, but a result takes two cycles more.',
      default: false,
    }),
    memoryPorts: most(
      'Most memory ports',
      'Loads and stores in one cycle. A DOT graph does them on its ALUs.',
      true,
    ),
    readPorts: most(
      'Most read ports',
      'Of the register file, each with its source bus. A DOT graph has no limit.',
      true,
    ),
    writePorts: most(
      'Most write ports',
      'Of the register file, each with its destination bus. A DOT graph has no limit.',
      true,
    ),
    lengthShare: threshold('Critical length', "the longest block's length", 60),
    frequencyShare: threshold('Critical frequency', "the busiest block's frequency", 50),
    timeShare: threshold('Critical time', 'the run time', 45),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
