import * as z from 'zod';
import { FPGAS } from '../../model/fpga';
import { kernelKnob } from '../kernel-input';
import { choiceKnob, flagKnob, methodKnob, numberKnob } from '../knobs';
import type { PragmasInput } from './input';

export const WIDEST_BITS = 512;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: PragmasInput) =>
  z.object({
    budget: numberKnob({
      label: 'Resource budget',
      help: "The most that may be used of each of the FPGA's BRAMs, DSPs, flip-flops and LUTs.",
      unit: '%',
      min: 0,
      max: 100,
      default: 80,
    }),
    method: methodKnob(
      'the five pruning rules and saddleback search, with one bank for each copy of a loop.',
      'that, and a local search along the whole front that also sets the banks and the block freely.',
    ),
    device: choiceKnob<string>({
      label: 'FPGA',
      help: 'The device whose resources the budget is a share of.',
      options: [
        ...(input?.report?.available
          ? [{ value: 'report', label: input.report.part ?? "The report's" }]
          : []),
        ...Object.entries(FPGAS).map(([value, { label }]) => ({ value, label })),
      ],
      default: input?.report?.available ? 'report' : 'xc7vx690t',
    }),
    kernel: kernelKnob(input),
    unsafeMath: flagKnob({
      label: 'Reorder real sums',
      help: 'Lets synthesis add floating-point numbers in any order, which changes their rounding.',
      default: false,
    }),
    memoryLatency: numberKnob({
      label: 'Burst latency',
      help: 'The cycles from the request for a burst to its first word.',
      unit: 'cycles',
      min: 0,
      max: 10_000,
      integer: true,
      scale: 'log',
      default: 64,
      advanced: true,
    }),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
