import type { DesignState } from '../model/design-document';
import { InputError } from '../model/input-error';
import { formatReading } from './check-goal';
import { isClose } from './conditions';
import { type Examiner, type Reading, SEARCH_PREFIX } from './examiner';
import type { Prediction } from './schema';
import { changed } from './stages';

/** A design that the solver was asked about, and what it gave. */
export interface Finding {
  label: string;
  design: DesignState;
  reading: Reading;
}

export interface Resolution {
  findings: Finding[];
  /** The right answer, in words. */
  answer: string;
  accepts(prediction: number | string): boolean;
}

const [RISES, STAYS, FALLS] = ['It rises', 'It stays about the same', 'It falls'];
const USUAL_ERROR = { absolute: 0, relative: 0.1 };
const USUAL_STILLNESS = { absolute: 0, relative: 0.01 };

/** What a student chooses among, or null if the answer is a number. Stored answers hold these words. */
export const optionsOf = ({ options, change }: Prediction): string[] | null =>
  options?.map(({ label }) => label) ?? (change ? [RISES, STAYS, FALLS] : null);

export const toleranceOf = ({ within, change }: Prediction): typeof USUAL_ERROR =>
  within ?? (change ? USUAL_STILLNESS : USUAL_ERROR);

/** The designs that a prediction is about. */
export function scenariosOf(
  prediction: Prediction,
  start: DesignState,
): { label: string; design: DesignState; measure: string }[] {
  const { measure, options, change } = prediction;
  const design = changed(start, prediction.with);
  if (options)
    return options.map((option) => ({
      label: option.label,
      design: changed(design, option),
      measure: option.measure ?? measure,
    }));
  if (!change) return [{ label: '', design, measure }];
  return [
    { label: 'Before', design, measure },
    { label: 'After', design: changed(design, change), measure },
  ];
}

/** Asks the solver. A lesson holds no answers. */
export async function resolvePrediction(
  prediction: Prediction,
  start: DesignState,
  examiner: Examiner,
): Promise<Resolution> {
  const findings: Finding[] = [];
  for (const { label, design, measure } of scenariosOf(prediction, start)) {
    const reading = await examiner.measure(design, measure);
    const shown = measure.startsWith(SEARCH_PREFIX) ? changed(design, { view: { stepping: true } }) : design;
    findings.push({ label: label || reading.label, design: shown, reading });
  }
  const values = findings.map(({ reading }) => reading.value).filter(Number.isFinite);
  if (values.length < (prediction.options ? 1 : findings.length))
    throw new InputError(
      `the solver gives no ${prediction.measure} here, as when no design meets the constraint`,
    );
  const { absolute, relative } = toleranceOf(prediction);
  const isNear = (value: number): boolean => {
    const [error, allowed] = [Math.abs(value - values[0]), absolute + relative * Math.abs(values[0])];
    return error <= allowed || isClose(error, allowed) || isClose(value, values[0]);
  };
  if (!optionsOf(prediction))
    return {
      findings,
      answer: formatReading(findings[0].reading),
      accepts: (given) => typeof given === 'number' && isNear(given),
    };

  const extreme = prediction.pick === 'highest' ? Math.max(...values) : Math.min(...values);
  const right = prediction.options
    ? findings.filter(({ reading }) => isClose(reading.value, extreme)).map(({ label }) => label)
    : [isNear(values[1]) ? STAYS : values[1] > values[0] ? RISES : FALLS];
  return { findings, answer: right.join(', or '), accepts: (given) => right.includes(String(given)) };
}
