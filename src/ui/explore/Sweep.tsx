import { type ReactElement, useRef } from 'react';
import type { KnobValue } from '../../model/design-document';
import { formatQuantity } from '../../model/quantity';
import { selectPoint } from '../../studies/front';
import type { KnobInfo } from '../../studies/knobs';
import { describeValue } from '../knobs/describe-value';
import { stopsOf } from '../knobs/Knob';
import { Axes, PLOT_MARGIN } from '../plot/Axes';
import { domainOf, makeAxis } from '../plot/scales';
import { useDerived } from '../store/derived';
import { setKnob, setView, useDocument } from '../store/document';
import { useKnobAccess } from '../store/knob-access';
import { NumberField } from '../widgets/NumberField';
import { useSize } from '../widgets/use-size';
import { useSweep } from './use-sweep';

const STEPS = 8;
const MOST_OPTIONS = 12;

function valuesToTry(knob: KnobInfo, from?: number, to?: number): KnobValue[] {
  if (knob.type === 'choice') return knob.options.slice(0, MOST_OPTIONS).map(({ value }) => value);
  if (knob.type !== 'number') return [false, true];
  const within = (value: number): number => Math.max(knob.min, Math.min(knob.max, value));
  const ends = [within(from ?? knob.min), within(to ?? knob.max)];
  return stopsOf({ ...knob, min: Math.min(...ends), max: Math.max(...ends) }, STEPS);
}

/** Solves at several values of one knob, and plots what the constraint would select at each. */
function SweepAmong({ candidates }: { candidates: KnobInfo[] }): ReactElement {
  const { knobs, goal } = useDerived();
  const stored = useDocument((state) => state.document.view?.sweep);
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const knob =
    candidates.find(({ key }) => key === stored?.knob) ??
    candidates.find(({ type }) => type === 'number') ??
    candidates[0];
  const values = valuesToTry(knob, stored?.from, stored?.to);
  const { preferred } = goal;
  const results = useSweep(knob.key, values).map(
    (points) => points[selectPoint(points, goal) ?? -1]?.metrics[preferred.key] ?? null,
  );

  const isNumber = knob.type === 'number';
  const positions = values.map((value, index) => (isNumber ? Number(value) : index));
  const isLog = isNumber && knob.scale === 'log' && positions[0] > 0;
  const across: [number, number] = [PLOT_MARGIN.left, size.width - PLOT_MARGIN.right];
  const x = makeAxis(
    isNumber ? knob : { label: knob.label, unit: '' },
    isNumber ? domainOf(positions, isLog) : [-0.5, values.length - 0.5],
    across,
    isLog,
  );
  const y = makeAxis(
    preferred,
    domainOf(
      results.filter((value) => value !== null),
      false,
    ),
    [size.height - PLOT_MARGIN.bottom, PLOT_MARGIN.top],
    false,
  );
  const floor = y.scale.range()[0];
  const marks = results.map((result, index) => ({
    value: values[index],
    result,
    x: x.scale(positions[index]),
    y: result === null ? floor - 8 : y.scale(result),
  }));
  const line = marks.map((mark, index) =>
    mark.result === null
      ? ''
      : `${(marks[index - 1]?.result ?? null) === null ? 'M' : 'L'}${mark.x} ${mark.y}`,
  );
  const [from, to] = [positions[0], positions[positions.length - 1]];

  return (
    <>
      <div className="explore-note button-row">
        <select
          aria-label="Knob to sweep"
          value={knob.key}
          onChange={({ target }) => setView({ sweep: { knob: target.value } })}
        >
          {candidates.map(({ key, label }) => (
            <option key={key} value={key}>
              {label}
            </option>
          ))}
        </select>
        {isNumber && (
          <NumberField
            label="Sweep from"
            value={from}
            min={knob.min}
            max={knob.max}
            onCommit={(value) => setView({ sweep: { knob: knob.key, from: value ?? from, to } })}
          />
        )}
        {isNumber && (
          <NumberField
            label="Sweep to"
            value={to}
            min={knob.min}
            max={knob.max}
            onCommit={(value) => setView({ sweep: { knob: knob.key, from, to: value ?? to } })}
          />
        )}
        <span role="status" data-sweep={results.length < values.length ? 'running' : 'done'}>
          {results.length}/{values.length}
        </span>
      </div>
      <div className="plot sweep" ref={frame}>
        {size.width > 0 && (
          <svg
            {...size}
            role="group"
            aria-label={`${preferred.label} against ${knob.label.toLowerCase()}`}
            data-picture={`Sweep of ${knob.label.toLowerCase()}`}
          >
            <Axes x={isNumber ? x : { ...x, ticks: [] }} y={y} />
            {isNumber && <path className="sweep-line" d={line.join('')} />}
            {marks.map((mark, index) => {
              const label = `${describeValue(knob, mark.value)}: ${mark.result === null ? 'nothing fits' : formatQuantity(mark.result, preferred.unit)}`;
              const choose = (): void => setKnob(knob.key, mark.value);
              return (
                <g
                  key={index}
                  className="sweep-mark"
                  role="button"
                  tabIndex={0}
                  aria-label={label}
                  aria-current={mark.value === knobs[knob.key]}
                  onClick={choose}
                  onKeyDown={({ key }) => key === 'Enter' && choose()}
                >
                  <title>{label}</title>
                  {mark.result === null ? (
                    <path d={`M${mark.x - 4} ${mark.y - 4}l8 8m0-8l-8 8`} />
                  ) : (
                    <circle cx={mark.x} cy={mark.y} r={5} />
                  )}
                  {!isNumber && (
                    <text x={mark.x} y={floor + 15} textAnchor="middle">
                      {String(mark.value).slice(0, Math.floor((across[1] - across[0]) / values.length / 6.5))}
                    </text>
                  )}
                </g>
              );
            })}
          </svg>
        )}
      </div>
    </>
  );
}

export function Sweep(): ReactElement {
  const { study, knobInfo } = useDerived();
  const { accessTo } = useKnobAccess();
  const candidates = knobInfo.filter(
    ({ key, type }) =>
      key !== study.constraint.knob && type !== 'text' && type !== 'set' && accessTo(key) !== 'hidden',
  );
  return candidates.length > 0 ? (
    <SweepAmong candidates={candidates} />
  ) : (
    <p className="placeholder">This step has no knob to sweep.</p>
  );
}
