import * as z from 'zod';
import type { AccessGraph } from '../../model/access-graph';
import { sum } from '../../search/collections';
import type { AccessGraphInput } from '../access-graph-input';
import { baselineKnob, boundKnob, choiceKnob, methodKnob, numberKnob, seedKnob } from '../knobs';

/** Each metric's knob, with its label and its weight at the start, by what it clusters. */
export const WEIGHTS = {
  objects: {
    connectivity: ['Connectivity', 1],
    communication: ['Communication', 0],
    hardwareSharing: ['Hardware sharing', 1],
    commonAccessors: ['Common accessors', 0],
    sequentialExecution: ['Sequential execution', 1],
    constrainedCommunication: ['Constrained communication', 1],
    balancedSize: ['Balanced size', 0],
  },
  variables: {
    variableAccessors: ['Variables: common accessors', 1],
    variableSequence: ['Variables: sequential access', 1],
    variableWidth: ['Variables: width similarity', 1],
  },
  channels: {
    channelAccessors: ['Channels: common accessors', 1],
    channelSequence: ['Channels: sequential access', 1],
    channelWidth: ['Channels: width similarity', 1],
  },
} as const;

export type Subject = keyof typeof WEIGHTS;
export type Metric = { [Each in Subject]: keyof (typeof WEIGHTS)[Each] }[Subject];

export const unitsOf = (input?: AccessGraphInput): { size: string; time: string } =>
  input && 'program' in input ? { size: 'µm²', time: 'cycles' } : { size: '', time: '' };

const weightKnobs = (): Record<Metric, z.ZodDefault<z.ZodNumber>> =>
  Object.fromEntries(
    Object.values(WEIGHTS)
      .flatMap((weights) => Object.entries<readonly [string, number]>(weights))
      .map(([key, [label, weight]]) => [
        key,
        numberKnob({
          label,
          help: 'The weight of this metric in the closeness.',
          unit: '',
          min: 0,
          max: 1,
          default: weight,
          advanced: true,
        }),
      ]),
  ) as ReturnType<typeof weightKnobs>;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: AccessGraphInput) => {
  const settings: AccessGraph['settings'] = input?.graph.settings ?? {};
  const count = (
    label: string,
    help: string,
    given: number | undefined,
    min: number,
  ): z.ZodDefault<z.ZodNumber> =>
    numberKnob({
      label,
      help,
      unit: '',
      min,
      max: 8,
      integer: true,
      default: Math.max(min, Math.min(8, given ?? 1)),
      ...(label !== 'ASICs' && { advanced: true }),
    });
  const bytes = { unit: 'B', min: 0, max: 1e15, scale: 'log', advanced: true } as const;
  return z.object({
    budget: numberKnob({
      label: 'Size limit',
      help: 'The size of each ASIC. It starts at a third of the whole design.',
      unit: unitsOf(input).size,
      min: 0,
      max: Infinity,
      default:
        settings.budget ?? Number((sum(input?.graph.nodes ?? [], ({ size }) => size) / 3).toPrecision(2)),
    }),
    method: methodKnob(
      'merge the closest objects, then partition the rest from a random start.',
      'every partition if they are few; otherwise the paper, then annealing of single objects and channels.',
    ),
    asics: count('ASICs', 'Custom chips, for behaviours and variables.', settings.asics, 1),
    pins: boundKnob({
      label: 'Pin limit',
      help: "The wires of each ASIC's buses and ports.",
      unit: '',
      min: 0,
      max: 10_000,
      integer: true,
      scale: 'log',
      default: settings.pins ?? null,
    }),
    deadline: boundKnob({
      label: 'Time limit',
      help: 'For the whole system. A file can also give each behaviour a deadline.',
      unit: unitsOf(input).time,
      min: 0,
      max: 1e15,
      scale: 'log',
      default: null,
      advanced: true,
    }),
    processors: count(
      'Processors',
      'Standard processors, for behaviours and variables.',
      settings.processors,
      0,
    ),
    memories: count('Memories', 'For variables only.', settings.memories, 0),
    buses: count('Buses', 'They carry the channels between components.', settings.buses, 1),
    busWidth: numberKnob({
      label: 'Widest bus',
      help: 'A bus is as wide as its widest channel, up to this. A wider access takes several transfers.',
      unit: 'bits',
      min: 1,
      max: 4096,
      integer: true,
      scale: 'log',
      default: Math.max(1, settings.busWidth ?? 64),
      advanced: true,
    }),
    transfer: numberKnob({
      label: 'Bus transfer',
      help: 'The time of one transfer between components.',
      unit: unitsOf(input).time,
      min: 0,
      max: 1e9,
      scale: 'log',
      default: settings.transfer ?? 2,
      advanced: true,
    }),
    processorBytes: boundKnob({
      label: 'Processor capacity',
      help: 'The code and data that each processor holds.',
      ...bytes,
      default: settings.processorBytes ?? null,
    }),
    memoryBytes: boundKnob({
      label: 'Memory capacity',
      help: 'The data that each memory holds.',
      ...bytes,
      default: settings.memoryBytes ?? null,
    }),
    algorithm: choiceKnob({
      label: 'After merging',
      help: "How the paper's method partitions the merged objects.",
      options: [
        { value: 'migration', label: 'Group migration' },
        { value: 'annealing', label: 'Annealing' },
      ],
      default: 'migration',
      advanced: true,
    }),
    merge: numberKnob({
      label: 'Merge away',
      help: 'The share of the objects that clustering removes before partitioning.',
      unit: '%',
      min: 0,
      max: 100,
      default: 25,
      advanced: true,
    }),
    normalisation: choiceKnob({
      label: 'Normalisation',
      help: 'A metric is divided by its value over the two sets, or over the whole design.',
      options: [
        { value: 'local', label: 'Local' },
        { value: 'global', label: 'Global' },
      ],
      default: 'local',
      advanced: true,
    }),
    ...weightKnobs(),
    baseline: baselineKnob([
      { value: 'unmerged', label: 'No merging' },
      { value: 'clustering', label: 'Clustering alone' },
    ]),
    seed: seedKnob(),
  });
};

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
