import * as z from 'zod';
import type { TransferTable } from '../../formats/transfer-table';
import type { RamType } from '../../model/periodic-transfers';
import type { Problem } from '../contract';
import type { Knobs } from './knobs';

const cycle = z.int().min(0).max(1e6);

/** A transfer takes the lines from `line` up. Those that name one RAM type at one line of a bus share that RAM. */
const slotSchema = z.strictObject({
  id: z.string(),
  line: z.int().min(0).max(1e6),
  send: cycle,
  ram: z.string().optional(),
  /** With a RAM, the cycle in which each receiver starts to read; or the write's last, to take the value off the bus. */
  receives: z.array(cycle).optional(),
});

export const designSchema = z.strictObject({ buses: z.array(z.array(slotSchema)) });

export type Slot = z.infer<typeof slotSchema>;
export type Design = z.infer<typeof designSchema>;
export type ScheduleProblem = Problem<TransferTable, Knobs>;

/** The choice that a value goes through a RAM. */
export const ramKey = (id: string): string => `ram:${id}`;

export function libraryOf({ input, knobs: { ramCycles } }: ScheduleProblem): Required<RamType>[] {
  const types = input.rams.length > 0 ? input.rams : [{ name: 'RAM', width: Infinity, cost: 1 } as RamType];
  return types.map(({ write = ramCycles, read = ramCycles, ...rest }) => ({ ...rest, write, read }));
}
