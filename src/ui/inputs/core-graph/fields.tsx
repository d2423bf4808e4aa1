import type { ReactElement } from 'react';
import { DATA_RATE, LENGTH, readNumber } from '../../../formats/numbers';
import { type Core, CORE_ROLES, type CoreRole } from '../../../model/core-graph';
import { reporting } from '../../graph-editor/actions';
import type { LinkEnds } from '../../graph-editor/editable-graph';
import { Field } from '../../graph-editor/Field';
import { capitalised } from '../../store/notices';
import { changeCore, setLoad } from './actions';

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
