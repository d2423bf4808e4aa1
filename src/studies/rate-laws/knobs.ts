import * as z from 'zod';
import { baselineKnob, boundKnob, choiceKnob, methodKnob, numberKnob, seedKnob } from '../knobs';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = () =>
  z.object({
    throughput: boundKnob({
      label: 'Throughput needed',
      help: 'Reactions in each cycle, over one step of the whole model. The busiest core sets it.',
      unit: 'reactions/cycle',
      min: 0,
      max: Infinity,
      default: null,
    }),
    method: methodKnob(
      'clusters the laws, and combines their common subgraphs by the selection tree.',
      'also clusters by the slices saved, shares single operations, and anneals each pipeline.',
    ),
    clustering: choiceKnob({
      label: 'Clustering',
      help: "How the paper's method groups laws: by their largest common subgraph, or by k-means on size and height.",
      options: [
        { value: 'subgraph', label: 'Subgraph' },
        { value: 'k-means', label: 'k-means' },
      ],
      default: 'subgraph',
    }),
    subgraphs: choiceKnob({
      label: 'Common subgraphs',
      help: "Whether the paper's method requires a common subgraph to be in one piece.",
      options: [
        { value: 'connected', label: 'Connected' },
        { value: 'unconnected', label: 'Unconnected' },
      ],
      default: 'connected',
      advanced: true,
    }),
    depth: numberKnob({
      label: 'Selection depth',
      help: 'How many of the largest common subgraphs the selection tree decides on.',
      unit: 'levels',
      min: 1,
      max: 100,
      integer: true,
      default: 30,
      advanced: true,
    }),
    threshold: numberKnob({
      label: 'Subgraph threshold',
      help: 'A common subgraph must have more operations than this.',
      unit: '',
      min: 0,
      max: 20,
      integer: true,
      default: 2,
      advanced: true,
    }),
    baseline: baselineKnob([
      { value: 'uncombined', label: 'Not combined' },
      { value: 'combined', label: 'All combined' },
    ]),
    seed: seedKnob(),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
