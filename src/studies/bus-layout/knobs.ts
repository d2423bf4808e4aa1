import * as z from 'zod';
import { DEFAULT_WIRE } from '../../hardware/wire';
import type { CoreGraphInput } from '../core-graph-input';
import { boundKnob, flagKnob, methodKnob, numberKnob, seedKnob } from '../knobs';
import { DEFAULT_MAX_CLOCK_MHZ, defaultsFor } from './defaults';

const weight = (label: string, help: string, value: number): z.ZodDefault<z.ZodNumber> =>
  numberKnob({ label, help, unit: '', min: 0, max: 10, default: value });

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export function knobSchema(input?: CoreGraphInput) {
  const { channelUm, minClockMhz, widthBits, busyPercent } = defaultsFor(input?.graph);
  return z.object({
    maxLength: boundKnob({
      label: 'Length budget',
      help: 'The length of all buses together. With no limit, the weights choose the design.',
      unit: 'mm',
      min: 0,
      max: Infinity,
      default: null,
    }),
    method: methodKnob(
      'cluster-growth placement, then select-eliminate on the synthesis table.',
      'anneals the placement and the buses together.',
    ),
    lengthWeight: weight('Length weight', 'Favours short buses.', 2),
    busesWeight: weight('Buses weight', 'Favours few buses.', 0.5),
    conflictWeight: weight('Conflict weight', 'Favours links that seldom want one bus at once.', 5),
    lossWeight: weight('Loss weight', 'Favours little traffic at stake in the worst conflict.', 0.5),
    utilisationWeight: weight('Utilisation weight', 'Favours buses whose cores all talk to each other.', 0.5),
    minClock: numberKnob({
      label: 'Least bus clock',
      help: 'Every bus must be short enough to reach this clock.',
      unit: 'MHz',
      min: Math.min(1, minClockMhz / 10),
      max: 100_000,
      scale: 'log',
      default: minClockMhz,
    }),
    width: numberKnob({
      label: 'Bus width',
      help: 'A bus can carry its width times its clock.',
      unit: 'bits',
      min: 1,
      max: Math.max(4096, 16 * widthBits),
      integer: true,
      scale: 'log',
      default: widthBits,
    }),
    redundant: flagKnob({
      label: 'Redundant buses',
      help: 'Adds buses that share the heaviest links of each busy bus.',
      default: false,
    }),
    busyThreshold: numberKnob({
      label: 'Busy threshold',
      help: 'With redundant buses, a shared bus that is busier than this gets relief.',
      unit: '%',
      min: 0,
      max: 100,
      default: busyPercent,
      advanced: true,
    }),
    wholeFront: flagKnob({
      label: 'Whole front',
      help: 'Goes on past the design that the weights choose, up to a bus for each link.',
      default: false,
      advanced: true,
    }),
    maxClock: numberKnob({
      label: 'Greatest bus clock',
      help: "A bus runs at the clock that its wires reach, up to this limit of the cores' ports, or the least bus clock if that is higher.",
      unit: 'MHz',
      min: 1,
      max: 100_000,
      scale: 'log',
      default: DEFAULT_MAX_CLOCK_MHZ,
      advanced: true,
    }),
    channel: numberKnob({
      label: 'Channel width',
      help: 'The least space between two cores. Buses run along its middle.',
      unit: 'µm',
      min: Math.min(1, channelUm / 10),
      max: Math.max(2000, 10 * channelUm),
      scale: 'log',
      default: channelUm,
      advanced: true,
    }),
    wireResistance: numberKnob({
      label: 'Wire resistance',
      help: 'Of one bus wire. The default is assumed for a thick upper metal layer.',
      unit: 'Ω/mm',
      min: 0.1,
      max: 10_000,
      scale: 'log',
      default: DEFAULT_WIRE.ohmsPerMm,
      advanced: true,
    }),
    wireCapacitance: numberKnob({
      label: 'Wire capacitance',
      help: 'Of one bus wire, coupling to its neighbours included.',
      unit: 'fF/mm',
      min: 10,
      max: 2000,
      scale: 'log',
      default: DEFAULT_WIRE.femtofaradsPerMm,
      advanced: true,
    }),
    seed: seedKnob(),
  });
}

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
