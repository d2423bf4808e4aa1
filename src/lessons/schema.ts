// What the YAML parts of a lesson may say. Stored lessons hold this as text, so nothing here may be taken away.
import * as z from 'zod';
import { LESSON_FORMAT } from '../formats/own-formats';
import { designStateSchema } from '../model/design-document';
import { parseCondition } from './conditions';

export const LESSON_VERSION = 1;

const { shape } = designStateSchema;
const names = z.array(z.string());
const knobs = shape.knobs.unwrap();

/** What differs from another design. */
const changeSchema = z.strictObject({
  study: z.string().optional(),
  example: z.string().optional(),
  revision: z.int().min(1).optional(),
  knobs: knobs.optional(),
  forced: shape.forced,
  forbidden: shape.forbidden,
  edited: shape.edited,
  view: z.strictObject(shape.view.unwrap().shape).optional(),
});

const FREEDOMS = ['picks', 'choices', 'edits', 'input'] as const;

const rulesSchema = z.object({
  /** Every other knob is hidden, except the constraint and those that are locked. */
  show: names.optional(),
  hide: names.optional(),
  lock: names.optional(),
  /** What an answer may use besides the knobs. */
  allow: z.array(z.enum(FREEDOMS)).optional(),
});

export const setupSchema = changeSchema.extend(rulesSchema.shape);

export const frontMatterSchema = setupSchema.extend({
  format: z.literal(LESSON_FORMAT).optional(),
  version: z.literal(LESSON_VERSION).optional(),
});

const condition = z.string().transform((text, context) => {
  const parsed = parseCondition(text);
  if (!parsed)
    context.addIssue(
      'write a measure, a comparison and a value, such as "speedup >= 5", "area <= 25%" or "merit < 0.9 * reference"',
    );
  return parsed ?? z.NEVER;
});

export const goalSchema = z
  .strictObject({
    reach: z.array(condition, { error: 'give a list of conditions, such as [speedup >= 5]' }).min(1).max(8),
    /** Turns the student's design into the one that it is compared with. */
    reference: changeSchema.optional(),
    hint: z.string().optional(),
    solution: changeSchema.optional(),
  })
  .refine(({ reach, reference }) => reference || reach.every(({ target }) => !('times' in target)), {
    path: ['reach'],
    error: 'a condition names the reference, so say under `reference` how that design differs',
  });

const option = changeSchema.extend({
  label: z.union([z.string(), z.number().transform(String)], { error: 'give the option a label' }),
  measure: z.string().optional(),
});

const tolerance = z.union(
  [
    z
      .number()
      .min(0)
      .transform((absolute) => ({ absolute, relative: 0 })),
    z
      .string()
      .regex(/^\d+(\.\d+)? ?%$/)
      .transform((text) => ({ absolute: 0, relative: parseFloat(text) / 100 })),
  ],
  { error: 'give a number, or a percentage such as 10%' },
);

export const predictionSchema = z
  .strictObject({
    measure: z.string({ error: 'name what is predicted, such as speedup' }),
    with: changeSchema.optional(),
    within: tolerance.optional(),
    /** Asks which way the measure moves. */
    change: changeSchema.optional(),
    /** Asks which of these has the highest, or the lowest. */
    options: z.array(option).min(2).max(8).optional(),
    pick: z.enum(['highest', 'lowest']).optional(),
  })
  .refine(({ change, options }) => !change || !options, {
    path: ['change'],
    error: 'give `change` or `options`, not both',
  })
  .refine(({ options, pick }) => !options === !pick, {
    error: '`options` goes with `pick: highest` or `pick: lowest`',
  })
  .refine(({ options = [] }) => new Set(options.map(({ label }) => label)).size === options.length, {
    path: ['options'],
    error: 'two options have the same label',
  });

export type Change = z.infer<typeof changeSchema>;
export type Rules = z.infer<typeof rulesSchema>;
export type Freedom = (typeof FREEDOMS)[number];
export type Setup = z.infer<typeof setupSchema>;
export type Goal = z.infer<typeof goalSchema>;
export type Prediction = z.infer<typeof predictionSchema>;
