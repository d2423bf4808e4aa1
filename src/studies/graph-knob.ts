import type * as z from 'zod';
import type { DataflowInput } from './dataflow-input';
import { choiceKnob, textKnob } from './knobs';

export const ALL_GRAPHS = '(all)';

/** The `kernel` knob of a study on dataflow graphs: one of them by name, or all. Without `usual` it starts at all. */
export function graphKnob(help: string, input?: DataflowInput, usual?: string): z.ZodType<string> {
  const about = { label: 'Kernel', help };
  if (!input) return textKnob({ ...about, default: '' });
  const { graphs } = input;
  const names = [...(graphs.length > 1 ? [ALL_GRAPHS] : []), ...graphs.map(({ name }) => name)];
  return choiceKnob({
    ...about,
    options: names.map((value) => ({ value, label: value })),
    default: usual ?? names[0],
    ...(graphs.length === 1 && { advanced: true }),
  });
}
