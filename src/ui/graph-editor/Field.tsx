import { type ReactElement, useState } from 'react';
import { diagnosticsOf } from '../../model/input-error';
import { capitalised } from '../store/notices';

interface FieldProps {
  label: string;
  value: string;
  isNumber?: boolean;
  /** Throws to refuse the text, which then stays in the field with the reason. */
  onCommit(text: string): void;
}

/** Takes effect on Enter or on leaving. */
export function Field({ label, value, isNumber, onCommit }: FieldProps): ReactElement {
  const [draft, setDraft] = useState<{ text: string; over: string; fault?: string } | null>(null);
  const current = draft?.over === label + value ? draft : null;
  const commit = (field: HTMLInputElement): void => {
    try {
      if (current && current.text.trim() !== value) onCommit(current.text.trim());
      setDraft(null);
    } catch (error) {
      const fault = `${capitalised(diagnosticsOf(error)[0].message)}.`;
      if (current) setDraft({ ...current, fault });
      field.setCustomValidity(fault);
      if (document.activeElement === field) field.reportValidity();
    }
  };
  const retype = (field: HTMLInputElement, next: typeof draft): void => {
    field.setCustomValidity('');
    setDraft(next);
  };
  return (
    <input
      className={isNumber ? 'number-field' : undefined}
      aria-label={label}
      aria-invalid={current?.fault !== undefined}
      title={current?.fault}
      spellCheck={false}
      autoCapitalize="off"
      value={current?.text ?? value}
      onChange={({ target }) => retype(target, { text: target.value, over: label + value })}
      onFocus={({ target }) => target.select()}
      onBlur={({ target }) => commit(target)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter') commit(currentTarget);
        if (key === 'Escape') retype(currentTarget, null);
      }}
    />
  );
}
