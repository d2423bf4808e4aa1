import { memo, type ReactElement, useId } from 'react';
import type { KnobValue } from '../../model/design-document';
import { formatQuantity } from '../../model/quantity';
import type { KnobInfo } from '../../studies/knobs';
import { endGesture, setKnob } from '../store/document';
import { Icon, IconButton } from '../widgets/Icon';
import { NumberField } from '../widgets/NumberField';

type NumberKnob = Extract<KnobInfo, { type: 'number' }>;

const MOST_SEGMENTS = 3;
const SLIDER_STEPS = 100;

/** The values that a knob's slider stops at, evenly or geometrically spaced, with the default among them. */
export function stopsOf(
  { min, max, scale, integer, default: usual }: NumberKnob,
  count = SLIDER_STEPS,
): number[] {
  const top = Number.isFinite(max) ? max : 10 * Math.max(1, usual ?? 1, min);
  const bottom = min > 0 ? min : Math.max(integer ? 1 : 0, Math.min(1, top / 1e4));
  const at = (fraction: number): number =>
    scale === 'log' ? bottom * (top / bottom) ** fraction : min + (top - min) * fraction;
  const inner = Array.from({ length: count + 1 }, (_, step) =>
    Number(at(step / count).toPrecision(scale === 'log' ? 2 : 3)),
  );
  const values = [min, top, usual ?? min, ...inner].map((value) => (integer ? Math.round(value) : value));
  return [...new Set(values)].filter((value) => value >= min && value <= top).sort((a, b) => a - b);
}

function NumberControl({
  knob,
  value,
  id,
}: {
  knob: NumberKnob;
  value: number | null;
  id: string;
}): ReactElement {
  const stops = stopsOf(knob);
  const position = stops.findIndex((stop) => value !== null && stop >= value);
  return (
    <>
      <input
        id={id}
        type="range"
        min={0}
        max={stops.length - 1}
        value={position < 0 ? stops.length - 1 : position}
        aria-valuetext={value === null ? 'none' : formatQuantity(value, knob.unit)}
        onChange={({ target }) => setKnob(knob.key, stops[target.valueAsNumber], `knob ${knob.key}`)}
        onKeyUp={endGesture}
        onPointerUp={endGesture}
        onPointerCancel={endGesture}
        onBlur={endGesture}
      />
      <NumberField
        label={`${knob.label}, typed`}
        value={value}
        min={knob.min}
        max={knob.max}
        integer={knob.integer}
        nullable={knob.nullable}
        onCommit={(typed) => setKnob(knob.key, typed)}
      />
      <span className="unit">{knob.unit}</span>
    </>
  );
}

function Control({ knob, value, id }: { knob: KnobInfo; value: KnobValue; id: string }): ReactElement {
  const set = (next: KnobValue): void => setKnob(knob.key, next);
  if (knob.type === 'number') return <NumberControl knob={knob} value={value as number | null} id={id} />;
  if (knob.type === 'flag')
    return (
      <input
        id={id}
        type="checkbox"
        checked={value === true}
        onChange={({ target }) => set(target.checked)}
      />
    );
  if (knob.type === 'text') {
    return (
      <input
        id={id}
        key={String(value)}
        type="text"
        defaultValue={String(value)}
        placeholder={knob.placeholder}
        onBlur={({ target }) => set(target.value)}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && set(currentTarget.value)}
      />
    );
  }
  if (
    knob.type === 'choice' &&
    (knob.options.length > MOST_SEGMENTS || knob.options.some(({ label }) => label.length > 12))
  ) {
    return (
      <select id={id} value={String(value)} onChange={({ target }) => set(target.value)}>
        {knob.options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    );
  }
  const picked = Array.isArray(value) ? value : [value];
  const toggled = (option: string): string[] =>
    knob.options.map((other) => other.value).filter((other) => picked.includes(other) !== (other === option));
  return (
    <div className="segments" role="group" aria-label={knob.label}>
      {knob.options.map((option) => (
        <button
          key={option.value}
          type="button"
          aria-pressed={picked.includes(option.value)}
          onClick={() =>
            knob.type === 'choice'
              ? set(option.value)
              : toggled(option.value).length > 0 && set(toggled(option.value))
          }
        >
          {option.label}
        </button>
      ))}
    </div>
  );
}

export const LockMark = (): ReactElement => (
  <span className="lock-mark" role="img" aria-label="Locked" title="Locked by the lesson">
    <Icon name="lock" />
  </span>
);

export const Knob = memo(
  function Knob({
    knob,
    value,
    isLocked,
  }: {
    knob: KnobInfo;
    value: KnobValue;
    isLocked: boolean;
  }): ReactElement {
    const id = useId();
    return (
      <div className="knob" title={knob.help}>
        <label htmlFor={id}>
          {knob.label}
          {knob.onlyFor && <span className="muted"> ({knob.onlyFor})</span>}
        </label>
        <fieldset className="knob-control" role="none" disabled={isLocked}>
          <Control knob={knob} value={value} id={id} />
        </fieldset>
        {isLocked && <LockMark />}
        {!isLocked && String(value) !== String(knob.default) && (
          <IconButton
            name="reset"
            label={`Reset ${knob.label.toLowerCase()}`}
            onClick={() => setKnob(knob.key, undefined)}
          />
        )}
      </div>
    );
  },
  (a, b) => a.knob === b.knob && a.isLocked === b.isLocked && String(a.value) === String(b.value),
);
