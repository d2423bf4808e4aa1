import * as z from 'zod';
import { INTERFACES, MOST_UNROLL } from '../../hardware/accelerator/configuration';
import { DEFAULT_TECHNOLOGY } from '../../model/technology';
import { baselineKnob, choiceKnob, methodKnob, numberKnob, setKnob, textKnob } from '../knobs';
import type { ProgramInput } from '../program-input';

function topKnob(input?: ProgramInput): z.ZodType<string> {
  const knob = {
    label: 'Top function',
    help: 'The speedup is that of this function, with all that it calls.',
    default: 'main',
  };
  if (!input) return textKnob(knob);
  const { contexts, functions } = input.program;
  const names = new Set(['main', ...contexts.map((context) => functions[context.function].name)]);
  return choiceKnob({
    ...knob,
    options: [...names].map((name) => ({
      value: name,
      label: name === 'main' ? 'main (whole program)' : name,
    })),
  });
}

const clock = { unit: 'MHz', min: 10, max: 5000, default: 500, scale: 'log' } as const;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: ProgramInput) =>
  z.object({
    budget: numberKnob({
      label: 'Area budget',
      help: "The area of all accelerators together. It starts at a tenth of the CPU's; the paper uses 25% and 65%.",
      unit: 'µm²',
      min: 0,
      max: Infinity,
      default: Number(((input?.technology ?? DEFAULT_TECHNOLOGY).cpu.areaUm2 / 10).toPrecision(3)),
    }),
    method: methodKnob(
      'Algorithm 1, with its β rule for interfaces and its α filter.',
      'the exact front, over more configurations.',
    ),
    top: topKnob(input),
    interfaces: setKnob({
      label: 'Interfaces',
      help: 'Coupled accesses wait for memory, decoupled ones stream through a FIFO, and a scratchpad holds a copy of the array.',
      options: INTERFACES.map((value) => ({ value, label: value })),
      default: [...INTERFACES],
    }),
    maxUnroll: numberKnob({
      label: 'Largest unroll',
      help: 'Loops are tried unrolled by each power of two up to this.',
      unit: '×',
      min: 1,
      max: MOST_UNROLL,
      integer: true,
      scale: 'log',
      default: 8,
    }),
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
    alpha: numberKnob({
      label: 'Filter α',
      help: 'A solution is kept only if its area is more than α times that of the one before.',
      unit: '',
      min: 1,
      max: 4,
      default: 1.1,
      advanced: true,
      onlyFor: 'paper',
    }),
    beta: numberKnob({
      label: 'Reuse threshold β',
      help: 'An array gets a scratchpad when it is accessed at least β times as often as it has elements.',
      unit: '',
      min: 0,
      max: 1000,
      scale: 'log',
      default: 4,
      advanced: true,
      onlyFor: 'paper',
    }),
    prune: numberKnob({
      label: 'Prune below',
      help: 'Regions with less than this share of the time are not considered. The front is then no longer proved.',
      unit: '%',
      min: 0,
      max: 100,
      scale: 'log',
      default: 0,
      advanced: true,
    }),
    baseline: baselineKnob([
      { value: 'dataflow', label: 'Dataflow only (as NOVIA)' },
      { value: 'sequential', label: 'Sequential (as QsCores)' },
      { value: 'coupled', label: 'Coupled only' },
    ]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
