import * as z from 'zod';
import type { Session } from '../../model/session';
import type { StudyInput } from '../contract';
import { boundKnob, methodKnob, numberKnob, seedKnob } from '../knobs';

export interface SessionInput extends StudyInput {
  session: Session;
}

const WIDEST = 4096;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: SessionInput) => {
  const {
    deadline = null,
    maxBuses = 3,
    minWidth = 16,
    maxWidth = 64,
    widthStep = 4,
  } = input?.session.settings ?? {};
  const bits = (label: string, help: string, value: number): z.ZodDefault<z.ZodNumber> =>
    numberKnob({
      label,
      help,
      unit: 'bits',
      min: 1,
      max: WIDEST,
      integer: true,
      scale: 'log',
      default: Math.min(WIDEST, value),
      advanced: true,
    });
  return z.object({
    width: numberKnob({
      label: 'Width limit',
      help: 'The most lines of a bus. All buses are equally wide.',
      unit: 'bits',
      min: 0,
      max: Infinity,
      integer: true,
      default: input?.session.settings.width ?? maxWidth,
    }),
    method: methodKnob(
      'every transfer as soon as it can start; an ILP picks the width with the fewest overlaps, and cliques become buses.',
      'that, and an exact search that also moves transfers within their slack.',
    ),
    deadline: boundKnob({
      label: 'Deadline',
      help: 'The period in which all transfers must end.',
      unit: 'cycles',
      min: 1,
      max: 1e15,
      integer: true,
      scale: 'log',
      default: deadline,
    }),
    maxBuses: numberKnob({
      label: 'Bus limit',
      help: 'The most buses.',
      unit: '',
      min: 1,
      max: 32,
      integer: true,
      default: Math.min(32, maxBuses),
    }),
    minWidth: bits('Narrowest', 'The first width that is tried.', minWidth),
    maxWidth: bits('Widest', 'The last width that is tried.', maxWidth),
    widthStep: bits('Width step', 'From one width that is tried to the next.', widthStep),
    seed: seedKnob(),
  });
};

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;

/** Steps grow where they would give more widths than this. */
const MOST_WIDTHS = 64;

export function widthsOf({ minWidth, maxWidth, widthStep }: Knobs): number[] {
  const step = widthStep * Math.max(1, Math.ceil((maxWidth - minWidth) / widthStep / MOST_WIDTHS));
  const widths: number[] = [];
  for (let width = minWidth; width < maxWidth; width += step) widths.push(width);
  return [...widths, maxWidth];
}
