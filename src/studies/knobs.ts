import * as z from 'zod';
import type { KnobValue, KnobValues } from '../model/design-document';

interface Described {
  label: string;
  help: string;
  /** Shown under "More". */
  advanced?: true;
  /** It has an effect only with this method. */
  onlyFor?: 'paper' | 'best';
}

export interface KnobOption<Value extends string = string> {
  value: Value;
  label: string;
}

interface Range {
  unit: string;
  min: number;
  max: number;
  integer?: true;
  scale?: 'log';
}

type KnobKind =
  | ({ type: 'number'; default: number | null; nullable: boolean } & Range)
  | { type: 'choice'; default: string; options: KnobOption[] }
  | { type: 'set'; default: string[]; options: KnobOption[] }
  | { type: 'flag'; default: boolean }
  | { type: 'text'; default: string; placeholder?: string };

export type KnobInfo = Described & KnobKind & { key: string };

const descriptions = new WeakMap<object, Described & KnobKind>();

function described<Schema extends z.ZodType>(schema: Schema, description: Described & KnobKind): Schema {
  descriptions.set(schema, description);
  return schema;
}

function rangeSchema({ min, max, integer }: Range): z.ZodNumber {
  const error = `must be ${integer ? 'a whole number' : 'a number'} from ${min}${max === Infinity ? ' up' : ` to ${max}`}`;
  return z
    .number({ error })
    .refine((value) => value >= min && value <= max && (!integer || Number.isInteger(value)), { error });
}

function optionSchema<Value extends string>(
  options: KnobOption<Value>[],
): z.ZodEnum<{ [Key in Value]: Key }> {
  const values = options.map(({ value }) => value);
  return z.enum(values, { error: `must be one of ${values.join(', ')}` });
}

export function numberKnob(knob: Described & Range & { default: number }): z.ZodDefault<z.ZodNumber> {
  return described(rangeSchema(knob).default(knob.default), { type: 'number', nullable: false, ...knob });
}

/** A bound that may be lifted: null, or `none` on the command line. */
export function boundKnob(
  knob: Described & Range & { default: number | null },
): z.ZodDefault<z.ZodNullable<z.ZodNumber>> {
  return described(rangeSchema(knob).nullable().default(knob.default), {
    type: 'number',
    nullable: true,
    ...knob,
  });
}

export function choiceKnob<const Value extends string>(
  knob: Described & { options: KnobOption<Value>[]; default: NoInfer<Value> },
): z.ZodType<Value> {
  return described(optionSchema(knob.options).default(knob.default as never), {
    type: 'choice',
    ...knob,
  }) as z.ZodType<Value>;
}

/** Any non-empty subset of the options. */
export function setKnob<const Value extends string>(
  knob: Described & { options: KnobOption<Value>[]; default: NoInfer<Value>[] },
): z.ZodType<Value[]> {
  const schema = z.array(optionSchema(knob.options)).min(1, { error: 'must name at least one option' });
  return described(schema.default(knob.default as never), { type: 'set', ...knob }) as z.ZodType<Value[]>;
}

export function flagKnob(knob: Described & { default: boolean }): z.ZodDefault<z.ZodBoolean> {
  return described(z.boolean({ error: 'must be true or false' }).default(knob.default), {
    type: 'flag',
    ...knob,
  });
}

export function textKnob(
  knob: Described & { default: string; placeholder?: string },
): z.ZodDefault<z.ZodString> {
  return described(z.string().default(knob.default), { type: 'text', ...knob });
}

/** Every study has this one. */
export function methodKnob(paper: string, best: string): z.ZodType<'best' | 'paper'> {
  const options: KnobOption<'best' | 'paper'>[] = [
    { value: 'best', label: 'Best' },
    { value: 'paper', label: 'Paper' },
  ];
  return choiceKnob({ label: 'Method', help: `Best: ${best} Paper: ${paper}`, options, default: 'best' });
}

/** Any value but `none` solves that baseline in place of the method. The plot offers each as an overlay. */
export function baselineKnob<const Value extends string>(
  baselines: KnobOption<Value>[],
): z.ZodType<Value | 'none'> {
  return choiceKnob<Value | 'none'>({
    label: 'Baseline',
    help: "Solves one of the paper's baselines in place of the method.",
    options: [{ value: 'none', label: 'None' }, ...baselines],
    default: 'none',
    advanced: true,
  });
}

/** For a study that draws random numbers. */
export function seedKnob(): z.ZodDefault<z.ZodNumber> {
  const help = 'Starts the random numbers. The same seed always gives the same result.';
  return numberKnob({
    label: 'Seed',
    help,
    unit: '',
    min: 0,
    max: 999_999_999,
    integer: true,
    default: 1,
    advanced: true,
  });
}

export function describeKnobs(schema: z.ZodObject): KnobInfo[] {
  return Object.entries(schema.shape).map(([key, field]) => {
    const description = descriptions.get(field as object);
    if (!description) throw new Error(`The knob ${key} was not made by a helper in knobs.ts`);
    return { key, ...description };
  });
}

/** Fills in the defaults. A value that is unknown or out of range is left out, and named in `faults`. */
export function resolveKnobs(
  schema: z.ZodObject,
  given: KnobValues,
): { knobs: KnobValues; faults: string[] } {
  const faults: string[] = [];
  const accepted = Object.entries(given).filter(([key, value]) => {
    const field = Object.hasOwn(schema.shape, key) ? (schema.shape[key] as z.ZodType) : undefined;
    const issue = field?.safeParse(value).error?.issues[0];
    if (!field) faults.push(`there is no knob ${key}; the knobs are ${Object.keys(schema.shape).join(', ')}`);
    else if (issue) faults.push(`${key} ${issue.message}, not ${JSON.stringify(value)}`);
    return field && !issue;
  });
  return { knobs: schema.parse(Object.fromEntries(accepted)) as KnobValues, faults };
}

const FLAGS: Record<string, boolean> = {
  true: true,
  on: true,
  yes: true,
  1: true,
  false: false,
  off: false,
  no: false,
  0: false,
};

/** Reads a value as typed. What cannot be read stays text, for `resolveKnobs` to name. */
export function parseKnobText(knob: KnobInfo | undefined, text: string): KnobValue {
  const word = text.trim().toLowerCase();
  switch (knob?.type) {
    case 'number':
      if (word === 'none') return null;
      return word !== '' && Number.isFinite(Number(word)) ? Number(word) : text;
    case 'flag':
      return Object.hasOwn(FLAGS, word) ? FLAGS[word] : text;
    case 'set':
      return text
        .split(',')
        .map((part) => part.trim())
        .filter(Boolean);
    default:
      return text;
  }
}

export function formatKnobText(value: KnobValue): string {
  return value === null ? 'none' : String(value);
}
