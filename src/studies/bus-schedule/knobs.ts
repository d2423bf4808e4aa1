import * as z from 'zod';
import type { TransferTable } from '../../formats/transfer-table';
import { needsRam } from '../../model/periodic-transfers';
import { methodKnob, numberKnob, seedKnob } from '../knobs';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: TransferTable) =>
  z.object({
    ramLimit: numberKnob({
      label: 'RAM limit',
      help: 'The RAMs on all buses together. It starts at one more than the values that must be stored.',
      unit: '',
      min: 0,
      max: Infinity,
      integer: true,
      default: 1 + (input?.transfers.filter(needsRam).length ?? 0),
    }),
    method: methodKnob(
      'cluster by period, schedule each cluster by branch and bound with first-fit slices, then merge buses.',
      'that, annealing, and an exact search over cycles and slices together.',
    ),
    ramCycles: numberKnob({
      label: 'RAM access',
      help: 'The cycles of a write or a read, unless a library says.',
      unit: 'cycles',
      min: 1,
      max: 64,
      integer: true,
      default: 2,
    }),
    ramWeight: numberKnob({
      label: 'Weight of a RAM',
      help: "In the paper's cost, how many bus lines the cheapest RAM is worth.",
      unit: 'lines',
      min: 0,
      max: 1000,
      scale: 'log',
      default: 8,
      advanced: true,
    }),
    seed: seedKnob(),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
