import { type KeyboardEvent, type ReactElement, useMemo } from 'react';
import { formatMetric } from '../../studies/front';
import { thinForDisplay } from '../../studies/report';
import { domainOf, rounded, valuesOf } from '../plot/scales';
import { useDerived } from '../store/derived';
import { endGesture } from '../store/document';
import { useKnobAccess } from '../store/knob-access';
import { setBound } from '../store/selection';
import { useSession } from '../store/session';
import { NumberField } from '../widgets/NumberField';
import { LockMark } from './Knob';

/** The arrow keys visit about this many points along the front. */
const KEY_STOPS = 40;
const DIRECTIONS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

export function ConstraintSlider(): ReactElement | null {
  const { study, knobInfo, goal, result, objectives, point } = useDerived();
  const { bounded, bound } = goal;
  // With no front, as when the bound is infeasible, the one before keeps the slider's range.
  const ghost = useSession((state) => state.ghost);
  const points = result?.front.points.length === 0 ? ghost?.points : result?.front.points;
  const { low, high, stops } = useMemo(() => {
    const [from, to] = domainOf(valuesOf([points ?? []], bounded.key), false);
    const values = thinForDisplay(points ?? [], objectives, KEY_STOPS).map(
      (index) => points?.[index].metrics[bounded.key] ?? 0,
    );
    return { low: from, high: to, stops: values.sort((a, b) => a - b) };
  }, [points, objectives, bounded]);
  const knob = knobInfo.find(({ key }) => key === study.constraint.knob);
  const access = useKnobAccess().accessTo(study.constraint.knob);
  if (knob?.type !== 'number' || access === 'hidden') return null;

  const min = Math.max(knob.min, Math.floor(low));
  const max = Math.min(knob.max, Math.max(Math.ceil(high), knob.default ?? 0));
  const value = bound ?? (bounded.goal === 'min' ? max : min);
  const text = bound === null ? 'no limit' : formatMetric(bounded, bound);
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = DIRECTIONS[event.key];
    // Stepping back starts from the selected design, so that each press changes it.
    const isTightening = direction < 0 === (bounded.goal === 'min');
    const from = isTightening ? (point?.metrics[bounded.key] ?? value) : value;
    const stop =
      direction > 0 ? stops.find((other) => other > from) : stops.findLast((other) => other < from);
    if (!direction || stop === undefined) return;
    event.preventDefault();
    setBound(stop, 'bound');
  };
  return (
    <fieldset className="constraint" role="none" disabled={access === 'locked'} title={knob.help}>
      <div className="constraint-head">
        <label htmlFor="constraint">{knob.label}</label>
        {access === 'locked' && <LockMark />}
        <span className="muted">{/\((.*)\)$/.exec(text)?.[1]}</span>
        <NumberField
          label={`Exact limit${knob.unit && ` in ${knob.unit}`}`}
          value={bound}
          min={knob.min}
          max={knob.max}
          integer={knob.integer}
          nullable={knob.nullable}
          perPercent={bounded.alternative?.per}
          onCommit={(typed) => setBound(typed)}
        />
        <span className="unit">{knob.unit}</span>
      </div>
      <input
        id="constraint"
        type="range"
        min={min}
        max={max}
        step={knob.integer ? 1 : 'any'}
        value={value}
        aria-valuetext={text}
        onChange={({ target: { valueAsNumber } }) =>
          setBound(
            knob.integer || [min, max].includes(valueAsNumber) ? valueAsNumber : rounded(valueAsNumber),
            'bound',
          )
        }
        onKeyDown={onKeyDown}
        onKeyUp={endGesture}
        onPointerUp={endGesture}
        onPointerCancel={endGesture}
        onBlur={endGesture}
      />
    </fieldset>
  );
}
