import { type FormEvent, type ReactElement, type ReactNode, useMemo, useState } from 'react';
import { formatReading } from '../../lessons/check-goal';
import { optionsOf, resolvePrediction, toleranceOf } from '../../lessons/check-prediction';
import type { Prediction } from '../../lessons/schema';
import type { Stage } from '../../lessons/stages';
import type { Answer } from '../../model/design-document';
import { formatNumber, formatPercent, parseTyped } from '../../model/quantity';
import { Pending, Tick } from './marks';
import { predict, showDesign } from './navigate';
import { examiner } from './page-examiner';
import { useChecked, valueOf } from './use-checked';

interface PredictionProps {
  prediction: Prediction;
  stage: Stage;
}

function allowance(prediction: Prediction): string {
  const { absolute, relative } = toleranceOf(prediction);
  if (absolute + relative === 0) return 'exactly';
  return `within ${relative > 0 ? formatPercent(relative) : `±${formatNumber(absolute)}`}`;
}

function Question({ prediction, stage }: PredictionProps): ReactElement {
  const [given, setGiven] = useState('');
  const options = optionsOf(prediction);
  // Of the design on screen, only to learn the measure's name and unit.
  const reading = valueOf(
    useChecked(
      useMemo(
        () => (optionsOf(prediction) ? null : () => examiner.measure(stage.design, prediction.measure)),
        [prediction, stage],
      ),
    ),
  );
  const typed = parseTyped(
    given.replace(/[×x]\s*$/, ''),
    reading?.unit === '%' ? 1 : reading?.alternative?.per,
  );
  const isGiven = options ? given !== '' : Number.isFinite(typed);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    if (isGiven) predict(options ? given : typed);
  };
  return (
    <form className="task" aria-label="Your prediction" onSubmit={submit}>
      <h4>Predict</h4>
      {options?.map((option) => (
        <label key={option} className="option">
          <input
            type="radio"
            name="prediction"
            checked={given === option}
            onChange={() => setGiven(option)}
          />
          {option}
        </label>
      )) ?? (
        <label className="guess">
          <span>
            {reading?.label ?? prediction.measure}, {allowance(prediction)}
          </span>
          <input
            inputMode="decimal"
            value={given}
            aria-invalid={given !== '' && !isGiven}
            onChange={({ target }) => setGiven(target.value)}
          />
          {reading?.unit}
        </label>
      )}
      {prediction.change && <small>“About the same” is {allowance(prediction)}.</small>}
      <button type="submit" className="primary" disabled={!isGiven}>
        Check
      </button>
    </form>
  );
}

function Verdict({
  prediction,
  stage,
  given,
  children,
}: PredictionProps & { given: number | string; children: ReactNode }): ReactElement {
  const checked = useChecked(
    useMemo(() => () => resolvePrediction(prediction, stage.design, examiner), [prediction, stage]),
  );
  const resolution = valueOf(checked);
  const isRight = resolution?.accepts(given);
  const said =
    typeof given === 'number' && resolution ? formatReading(resolution.findings[0].reading, given) : given;
  return (
    <>
      <div className="task" data-right={isRight} aria-busy={!checked.isCurrent}>
        <h4 role="status">
          {isRight !== undefined && <Tick isRight={isRight} />}{' '}
          {isRight === undefined ? 'Predict' : isRight ? 'Right' : 'Not quite'}
        </h4>
        <Pending checked={checked} />
        {resolution && (
          <>
            <p>
              You said: {said}. {!isRight && `The solver: ${resolution.answer}.`}
            </p>
            <table>
              <tbody>
                {resolution.findings.map(({ label, reading, design }) => (
                  <tr key={label}>
                    <td>{label}</td>
                    <td className="numeric">{formatReading({ ...reading, alternative: undefined })}</td>
                    <td className="numeric">
                      <button
                        type="button"
                        className="chip"
                        aria-label={`Show: ${label}`}
                        onClick={() => void showDesign(design)}
                      >
                        Show
                      </button>
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          </>
        )}
      </div>
      {resolution && children}
    </>
  );
}

/** The student commits first, and then the solver answers. `children` are shown after that. */
export function PredictionCard({
  answer,
  children,
  ...props
}: PredictionProps & { answer: Answer | undefined; children: ReactNode }): ReactElement {
  return answer && 'prediction' in answer ? (
    <Verdict {...props} given={answer.prediction}>
      {children}
    </Verdict>
  ) : (
    <Question {...props} />
  );
}
