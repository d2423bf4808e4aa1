import * as z from 'zod';
import type { Problem } from '../contract';
import type { ProgramInput } from '../program-input';
import type { Knobs } from './knobs';
import type { Accelerators, Layout, Matrix, Steps } from './steps';

export interface Bus {
  /** Of every bus, in bits. */
  width: number;
  /** Whether the memory library holds DRAM. */
  offChip: boolean;
}

/** Each part is a design of its own study. */
export interface Design {
  selection: Accelerators;
  /** The memory system that the accelerators were scheduled for, where it is slower than the knobs'. */
  assumes?: { memoryLatency: number; bandwidth: number };
  /** Null where nothing reaches memory, or where the interconnect is free and instant. */
  system: (Bus & { matrix: Matrix; layout: Layout }) | null;
}

export type ChipProblem = Problem<ProgramInput, Knobs>;

export const designSchemaOf = ({ accelerators, matrix, layout }: Steps): z.ZodType<Design> =>
  z.strictObject({
    selection: accelerators.engine.designSchema,
    assumes: z
      .strictObject({ memoryLatency: z.int().min(1).max(1000), bandwidth: z.int().min(1).max(256) })
      .optional(),
    system: z
      .strictObject({
        width: z.int().min(8).max(1024),
        offChip: z.boolean(),
        matrix: matrix.engine.designSchema,
        layout: layout.engine.designSchema,
      })
      .nullable(),
  });

export const isIdeal = ({ baseline, interconnectArea, interconnectDelay }: Knobs): boolean =>
  baseline === 'accelerators' || (interconnectArea === 0 && interconnectDelay === 0);
