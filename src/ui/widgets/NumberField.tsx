import { type ReactElement, useState } from 'react';
import { parseTyped } from '../../model/quantity';

interface NumberFieldProps {
  label: string;
  value: number | null;
  min?: number;
  max?: number;
  integer?: boolean;
  /** An empty field, or "none", is then taken as null. */
  nullable?: boolean;
  /** What one percent is worth, if the value may be typed as a percentage. */
  perPercent?: number;
  onCommit(value: number | null): void;
}

const exact = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 9 });

/** Takes effect on Enter or on leaving. A value that does not fit stays in the field, with the reason. */
export function NumberField({
  label,
  value,
  min = -Infinity,
  max = Infinity,
  integer,
  nullable,
  perPercent,
  onCommit,
}: NumberFieldProps): ReactElement {
  const [draft, setDraft] = useState<{ text: string; over: number | null } | null>(null);
  const text = draft?.over === value ? draft.text : null;
  const typed = nullable && /^(none)?$/i.test(text?.trim() ?? '') ? null : parseTyped(text ?? '', perPercent);
  const fits =
    text === null ||
    typed === null ||
    (typed >= min && typed <= max && (!integer || Number.isInteger(typed)));
  const expectation = `Type ${integer ? 'a whole number' : 'a number'}${min > -Infinity ? ` from ${exact.format(min)}` : ''}${max < Infinity ? ` to ${exact.format(max)}` : ''}.`;
  const commit = (field: HTMLInputElement, complain: boolean): void => {
    field.setCustomValidity(fits ? '' : expectation);
    if (!fits) return void (complain && field.reportValidity());
    if (text !== null) onCommit(typed);
    setDraft(null);
  };
  return (
    <input
      className="number-field"
      inputMode="decimal"
      aria-label={label}
      aria-invalid={!fits}
      title={fits ? undefined : expectation}
      value={text ?? (value === null ? 'none' : exact.format(value))}
      onChange={({ target }) => setDraft({ text: target.value, over: value })}
      onFocus={({ target }) => target.select()}
      onBlur={({ target }) => commit(target, false)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter') commit(currentTarget, true);
        if (key === 'Escape') setDraft(null);
      }}
    />
  );
}
