import type * as z from 'zod';
import type { KnobValues } from '../model/design-document';
import type { Choices, Study, StudyInput } from '../studies/contract';
import type { AnyEngine } from '../studies/front';
import { describeKnobs, parseKnobText, resolveKnobs } from '../studies/knobs';
import { findStudy, STUDIES } from '../studies/registry';
import { UsageError } from './arguments';

export const KNOWN_STUDIES = `the studies are ${STUDIES.map(({ id }) => id).join(', ')}`;

export function studyNamed(id: string | undefined, whenMissing: string): Study {
  const study = findStudy(id ?? '');
  if (!study)
    throw new UsageError(`${id === undefined ? whenMissing : `there is no study ${id}`}; ${KNOWN_STUDIES}`);
  return study;
}

export function requireValid(schema: z.ZodObject, knobs: KnobValues): KnobValues {
  const [fault] = resolveKnobs(schema, knobs).faults;
  if (fault) throw new UsageError(fault);
  return knobs;
}

/** The values of `--set`, without the defaults. */
export function typedKnobs(
  schema: z.ZodObject,
  settings: readonly (readonly [string, string])[],
): KnobValues {
  const described = describeKnobs(schema);
  return requireValid(
    schema,
    Object.fromEntries(
      settings.map(([key, text]) => [
        key,
        parseKnobText(
          described.find((knob) => knob.key === key),
          text,
        ),
      ]),
    ),
  );
}

export function requireChoices(engine: AnyEngine, input: StudyInput, { forced, forbidden }: Choices): void {
  const unknown = [...forced, ...forbidden].find((key) => engine.describeChoice(input, key) === null);
  if (unknown !== undefined)
    throw new UsageError(`${unknown} names nothing that can be forced or forbidden in this input`);
}
