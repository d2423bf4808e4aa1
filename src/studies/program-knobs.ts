import type * as z from 'zod';
import { MOST_UNROLL } from '../hardware/accelerator/configuration';
import { DEFAULT_TECHNOLOGY } from '../model/technology';
import type { Objective } from './contract';
import { drivenFunction } from '../model/program-queries';
import { choiceKnob, numberKnob, textKnob } from './knobs';
import type { ProgramInput } from './program-input';

type Quantity = 'memoryLatency' | 'acceleratorClock' | 'cpuClock' | 'bandwidth' | 'overhead';

/** The knobs that every study of a program's accelerators has. */
export type PlatformKnobs = Record<Quantity, number> & { top: string };

export function topKnob(input?: ProgramInput): z.ZodType<string> {
  const knob = {
    label: 'Top function',
    help: 'The speedup is that of this function, with all that it calls.',
    default: 'main',
  };
  if (!input) return textKnob(knob);
  const { contexts, functions, driver } = input.program;
  const ran = contexts
    .map((context) => functions[context.function])
    .filter(({ file }) => file !== driver?.file);
  const names = new Set(['main', ...ran.map(({ name }) => name)]);
  const kernel = drivenFunction(input.program);
  const whole = driver ? 'all that the driver calls' : 'main (whole program)';
  return choiceKnob({
    ...knob,
    default: kernel !== undefined && names.has(kernel) ? kernel : 'main',
    options: [...names].map((name) => ({
      value: name,
      label: name === 'main' ? whole : name,
    })),
  });
}

export const maxUnrollKnob = (): z.ZodDefault<z.ZodNumber> =>
  numberKnob({
    label: 'Largest unroll',
    help: 'Loops are tried unrolled by each power of two up to this.',
    unit: '×',
    min: 1,
    max: MOST_UNROLL,
    integer: true,
    scale: 'log',
    default: 8,
  });

const clock = { unit: 'MHz', min: 10, max: 5000, default: 500, scale: 'log' } as const;

export const platformKnobs = (): Record<Quantity, z.ZodDefault<z.ZodNumber>> => ({
  memoryLatency: numberKnob({
    label: 'Memory latency',
    help: "Accelerator cycles from a read's request to its data.",
    unit: 'cycles',
    min: 1,
    max: 1000,
    integer: true,
    scale: 'log',
    default: 3,
  }),
  acceleratorClock: numberKnob({
    label: 'Accelerator clock',
    help: 'A faster clock needs larger operators and chains fewer of them.',
    ...clock,
    advanced: true,
  }),
  cpuClock: numberKnob({
    label: 'CPU clock',
    help: 'The clock of the core that runs the software.',
    ...clock,
    advanced: true,
  }),
  bandwidth: numberKnob({
    label: 'Memory bandwidth',
    help: 'What streams and DMA can read, and write, in one accelerator cycle.',
    unit: 'B/cycle',
    min: 1,
    max: 256,
    integer: true,
    scale: 'log',
    default: 16,
    advanced: true,
  }),
  overhead: numberKnob({
    label: 'Invocation overhead',
    help: 'CPU cycles to start an accelerator and to see it finish, besides one for each argument word.',
    unit: 'cycles',
    min: 0,
    max: 1_000_000,
    scale: 'log',
    default: 20,
    advanced: true,
  }),
});

const cpuAreaUm2 = (input?: ProgramInput): number => (input?.technology ?? DEFAULT_TECHNOLOGY).cpu.areaUm2;

export const areaBudgetKnob = (
  input?: ProgramInput,
  help = "The area of all accelerators together. It starts at a tenth of the CPU's.",
  shareOfCpu = 0.1,
): z.ZodDefault<z.ZodNumber> =>
  numberKnob({
    label: 'Area budget',
    help,
    unit: 'µm²',
    min: 0,
    max: Infinity,
    default: Number((shareOfCpu * cpuAreaUm2(input)).toPrecision(3)),
  });

export const areaObjective = (input?: ProgramInput): Objective => ({
  key: 'area',
  label: 'Area',
  unit: 'µm²',
  goal: 'min',
  alternative: { unit: '% of the CPU', per: cpuAreaUm2(input) / 100 },
});

export const SPEEDUP: Objective = { key: 'speedup', label: 'Speedup', unit: '×', goal: 'max' };
