import * as z from 'zod';
import { isOperation, type NamedGraph } from '../../model/dataflow';
import type { DataflowInput } from '../dataflow-input';
import { baselineKnob, boundKnob, choiceKnob, methodKnob, textKnob } from '../knobs';

export const ALL_GRAPHS = '(all)';

function repeatsWork({ nodes }: NamedGraph): boolean {
  const opcodes = nodes
    .filter(isOperation)
    .flatMap(({ opcode }) => (/load|store|call/.test(opcode) ? [] : opcode));
  return new Set(opcodes).size < opcodes.length;
}

function kernelKnob(input?: DataflowInput): z.ZodType<string> {
  const about = { label: 'Kernel', help: 'The graph to fold, or all of them side by side.' };
  if (!input) return textKnob({ ...about, default: '' });
  const { graphs, program } = input;
  const names = [...(graphs.length > 1 ? [ALL_GRAPHS] : []), ...graphs.map(({ name }) => name)];
  return choiceKnob({
    ...about,
    options: names.map((value) => ({ value, label: value })),
    default: program ? (graphs.find(repeatsWork) ?? graphs[0]).name : names[0],
    ...(graphs.length === 1 && { advanced: true }),
  });
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: DataflowInput) =>
  z.object({
    period: boundKnob({
      label: 'Sample period',
      help: 'The longest time between two samples: the folding factor times the clock period.',
      unit: 'ns',
      min: 0,
      max: Infinity,
      default: null,
    }),
    method: methodKnob(
      'folds on the cores that you name or mark.',
      'also finds isomorphic cores itself, at every folding factor.',
    ),
    kernel: kernelKnob(input),
    cores: textKnob({
      label: 'Cores',
      help: 'Cores to fold on, as in 14{prod,add,delay}, 2{prod}. A semicolon starts another design.',
      default: '',
    }),
    baseline: baselineKnob([
      { value: 'single', label: 'Single operations' },
      { value: 'original', label: 'Not folded' },
    ]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
