import * as z from 'zod';
import { baselineKnob, flagKnob, methodKnob, numberKnob } from '../knobs';
import type { ProgramInput } from '../program-input';
import { areaBudgetKnob, maxUnrollKnob, platformKnobs, topKnob } from '../program-knobs';

const scale = { unit: '%', min: 0, max: 400, default: 100 };

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: ProgramInput) =>
  z.object({
    budget: areaBudgetKnob(input, 'The area of the accelerators, memories, switches and wires.', 0.25),
    method: methodKnob(
      "each step once, by its own paper's method, on 32-bit buses.",
      'widens the buses where accelerators stall, and selects again for the memory system that they really get.',
    ),
    interconnectArea: numberKnob({
      label: 'Interconnect area',
      help: 'Scales the area and the energy of memories, switches and wires. At 0 they are free.',
      ...scale,
    }),
    interconnectDelay: numberKnob({
      label: 'Interconnect delay',
      help: 'Scales the time of every transfer. At 0 it is instant.',
      ...scale,
    }),
    offChip: flagKnob({
      label: 'Off-chip memory',
      help: 'Whether arrays may go to DRAM, which costs only its controller but answers in 40 ns.',
      default: true,
    }),
    wireResistance: numberKnob({
      label: 'Wire resistance',
      help: "Limits a long bus's clock. The default is assumed for a middle metal layer.",
      unit: 'Ω/mm',
      min: 0.1,
      max: 10_000,
      scale: 'log',
      default: 150,
    }),
    merge: flagKnob({
      label: 'Merge datapaths',
      help: 'Accelerators with common operations share them, and become one macro.',
      default: true,
      advanced: true,
    }),
    top: topKnob(input),
    maxUnroll: maxUnrollKnob(),
    ...platformKnobs(),
    baseline: baselineKnob([{ value: 'accelerators', label: 'Accelerators alone' }]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
