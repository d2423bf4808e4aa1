import * as z from 'zod';
import type { NamedGraph } from '../../model/dataflow';
import type { DataflowInput } from '../dataflow-input';
import { graphKnob } from '../graph-knob';
import { baselineKnob, boundKnob, methodKnob, textKnob } from '../knobs';

/** Folding pays on operations that cost more than their multiplexers. */
function repeatsCostlyWork({ nodes }: NamedGraph): boolean {
  const opcodes = nodes
    .map(({ opcode }) => opcode)
    .filter((opcode) => /mul|div|rem|sqrt|elementary/.test(opcode));
  return new Set(opcodes).size < opcodes.length;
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
    kernel: graphKnob(
      'The graph to fold, or all of them side by side.',
      input,
      input?.program && (input.graphs.find(repeatsCostlyWork) ?? input.graphs[0]).name,
    ),
    cores: textKnob({
      label: 'Cores',
      help: 'Cores to fold on, as in 14{prod,add,delay}, 2{prod}. A semicolon starts another design.',
      default: '',
      placeholder: 'such as 4{mul,add}',
    }),
    baseline: baselineKnob([
      { value: 'single', label: 'Single operations' },
      { value: 'original', label: 'Not folded' },
    ]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
