import * as z from 'zod';
import { PLAIN_SYSTEM, type ThroughputPath } from '../../model/memory-system';
import { groupBy, largest, sum } from '../../search/collections';
import type { CoreGraphInput } from '../core-graph-input';
import { baselineKnob, boundKnob, flagKnob, methodKnob, numberKnob, seedKnob } from '../knobs';
import { transfersOf } from './traffic';

export const throughputKey = ({ name }: ThroughputPath): `throughput.${string}` => `throughput.${name}`;

export interface Knobs {
  maxMemoryArea: number | null;
  method: 'best' | 'paper';
  width: number;
  maxClock: number;
  simulate: boolean;
  tau: number;
  solutions: number;
  baseline: 'none' | 'full-matrix' | 'pruned-matrix' | 'memory-first';
  seed: number;
  [path: `throughput.${string}`]: number;
}

export const MOST_WIDTH_BITS = 4096;
export const MOST_CLOCK_MHZ = 100_000;
/** The default bus leaves the busiest slave this much of its capacity, or less. */
const COMFORTABLE_LOAD = 0.6;

/** The paper's 32 bits and 400 MHz, unless the file says otherwise or its busiest slave needs more. */
function suitableBus(input?: CoreGraphInput): { width: number; maxClock: number } {
  const { widthBits, global, local } = input?.system ?? PLAIN_SYSTEM;
  const slaves = groupBy(input ? transfersOf(input.graph) : [], ({ slave }) => slave);
  const needed =
    largest(slaves.values(), (transfers) => sum(transfers, ({ mbps }) => mbps)) / COMFORTABLE_LOAD;
  const listed = largest(
    [global, ...local].flatMap(({ clocksMhz = [] }) => clocksMhz),
    (clock) => clock,
  );
  let maxClock = Math.max(listed, global.clocksMhz ? 0 : 400);
  let width = widthBits ?? 32;
  while (widthBits === null && width < 1024 && width * maxClock < needed) width *= 2;
  while (!global.clocksMhz && width * maxClock < needed) maxClock *= 2;
  return { width, maxClock };
}

export function knobSchema(input?: CoreGraphInput): z.ZodObject & z.ZodType<Knobs> {
  const { areaBoundMm2, paths } = input?.system ?? PLAIN_SYSTEM;
  const { width, maxClock } = suitableBus(input);
  const throughputs = paths.map((path) => [
    throughputKey(path),
    numberKnob({
      label: `Path ${path.name}`,
      help: 'The throughput that this path must keep up. The loads of its links scale with it.',
      unit: 'Mbps',
      min: Math.min(1, path.mbps),
      max: Infinity,
      default: path.mbps,
    }),
  ]);
  return z.object({
    maxMemoryArea: boundKnob({
      label: 'Memory area bound',
      help: 'The area of all memories together. The design with the fewest buses within it is selected.',
      unit: 'mm²',
      min: 0,
      max: Infinity,
      default: areaBoundMm2,
    }),
    method: methodKnob(
      "COSMECA's five phases.",
      'exact clustering, then clusters and memories searched together.',
    ),
    width: numberKnob({
      label: 'Bus width',
      help: 'Of every bus, and of a word of every memory.',
      unit: 'bits',
      min: 1,
      max: MOST_WIDTH_BITS,
      integer: true,
      scale: 'log',
      default: width,
    }),
    maxClock: numberKnob({
      label: 'Highest clock',
      help: 'No bus runs faster. Each is then slowed to the lowest allowed clock that keeps up.',
      unit: 'MHz',
      min: 1,
      max: Math.max(MOST_CLOCK_MHZ, maxClock),
      scale: 'log',
      default: maxClock,
    }),
    simulate: flagKnob({
      label: 'Simulate',
      help: "Checks each design in the simulator. Without it, a cluster's traffic need only fit width × clock.",
      default: true,
    }),
    tau: numberKnob({
      label: 'Overlap τ',
      help: 'Virtual memories merge if their accesses overlap by no more than this; one that overlaps itself by more gets two ports.',
      unit: '%',
      min: 0,
      max: 100,
      default: 10,
      onlyFor: 'paper',
    }),
    ...Object.fromEntries(throughputs),
    solutions: numberKnob({
      label: 'Solutions N',
      help: 'How many clusterings with each number of buses go through memory mapping.',
      unit: '',
      min: 1,
      max: 100,
      integer: true,
      default: 10,
      onlyFor: 'paper',
      advanced: true,
    }),
    baseline: baselineKnob([
      { value: 'full-matrix', label: 'Full matrix' },
      { value: 'pruned-matrix', label: 'Pruned matrix' },
      { value: 'memory-first', label: 'Memory first' },
    ]),
    seed: seedKnob(),
  }) as z.ZodObject & z.ZodType<Knobs>;
}
