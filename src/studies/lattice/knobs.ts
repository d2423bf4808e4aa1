import * as z from 'zod';
import type { DataflowInput } from '../dataflow-input';
import { baselineKnob, boundKnob, flagKnob, methodKnob, numberKnob, textKnob } from '../knobs';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: DataflowInput) =>
  z.object({
    area: boundKnob({
      label: 'Area budget',
      help: 'For the operators, the routing and its configuration bits.',
      unit: 'µm²',
      min: 0,
      max: Infinity,
      default: null,
    }),
    method: methodKnob(
      'fuses all paths into a superpath, repeats it in columns, and routes every graph.',
      'also searches for leaner rows, and adds spare rows and tracks.',
    ),
    oversize: numberKnob({
      label: 'Spare columns',
      help: 'The most columns to add beyond what the graphs need. The front holds every number up to this.',
      unit: '',
      min: 0,
      max: 8,
      integer: true,
      default: 2,
    }),
    newGraphs: textKnob({
      label: 'New graphs',
      help: 'Names of graphs, with commas between, that are only tried on the array. So is any whose name or file begins with "new".',
      default: '',
      advanced: true,
    }),
    graphs: numberKnob({
      label: 'Graphs',
      help: 'How many of the hottest graphs shape the array.',
      unit: '',
      min: 1,
      max: 32,
      integer: true,
      default: input?.program ? 8 : 32,
      advanced: true,
    }),
    addSubtract: flagKnob({
      label: 'Adder-subtractors',
      help: 'One kind of operator both adds and subtracts.',
      default: true,
      advanced: true,
    }),
    rebalance: flagKnob({
      label: 'Rebalance trees',
      help: 'Turns chains of sums or products into trees. In floating point that changes the rounding.',
      default: true,
      advanced: true,
    }),
    baseline: baselineKnob([
      { value: 'merged', label: 'Datapath merging' },
      { value: 'dedicated', label: 'Dedicated circuits' },
    ]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
