import { type ReactElement, useState } from 'react';
import { DATA_RATE, LENGTH, readNumber } from '../../../formats/numbers';
import { type Core, CORE_ROLES, type CoreRole } from '../../../model/core-graph';
import { diagnosticsOf } from '../../../model/input-error';
import { capitalised } from '../../store/notices';
import { changeCore, type LinkEnds, reporting, setLoad } from './actions';

interface FieldProps {
  label: string;
  value: string;
  isNumber?: boolean;
  /** Throws to refuse the text, which then stays in the field with the reason. */
  onCommit(text: string): void;
}

/** Takes effect on Enter or on leaving. */
function Field({ label, value, isNumber, onCommit }: FieldProps): ReactElement {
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

const shown = (value: number): string => String(Number(value.toPrecision(7)));

export function NameField({ core: { name } }: { core: Core }): ReactElement {
  return (
    <Field label={`Name of ${name}`} value={name} onCommit={(text) => changeCore(name, { name: text })} />
  );
}

export function RoleField({ core: { name, role } }: { core: Core }): ReactElement {
  return (
    <select
      aria-label={`Role of ${name}`}
      value={role}
      onChange={({ target }) => reporting(() => changeCore(name, { role: target.value as CoreRole }))}
    >
      {CORE_ROLES.map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}

export function SideField({ core, side }: { core: Core; side: 'width' | 'height' }): ReactElement {
  const key = `${side}Um` as const;
  return (
    <Field
      label={`${capitalised(side)} of ${core.name} in µm`}
      value={shown(core[key])}
      isNumber
      onCommit={(text) =>
        changeCore(core.name, { [key]: readNumber(text, `the ${side}`, {}, { dimension: LENGTH }) })
      }
    />
  );
}

export function LoadField({ ends, mbps }: { ends: LinkEnds; mbps: number }): ReactElement {
  return (
    <Field
      label={`Load from ${ends.source} to ${ends.target} in Mbps`}
      value={shown(mbps)}
      isNumber
      onCommit={(text) => setLoad(ends, readNumber(text, 'the load', {}, { dimension: DATA_RATE }))}
    />
  );
}
