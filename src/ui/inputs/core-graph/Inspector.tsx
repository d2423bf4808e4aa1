import { type ReactElement, useEffect, useRef } from 'react';
import { CORE_ROLES, type CoreGraph } from '../../../model/core-graph';
import { remove, reporting, select, type Selection, useGraphEditor } from './actions';
import { LoadField, NameField, RoleField, SideField } from './fields';
import { outlineOf } from './geometry';

function DeleteButton({ part }: { part: NonNullable<Selection> }): ReactElement {
  return (
    <button type="button" onClick={() => reporting(() => remove(part))}>
      Delete
    </button>
  );
}

function Key({ remark }: { remark?: string }): ReactElement {
  return (
    <>
      <div className="inspector-row graph-key">
        {CORE_ROLES.map((role) => (
          <span key={role}>
            <svg viewBox="-8 -8 16 16" aria-hidden="true">
              <path className="core-outline" data-role={role} d={outlineOf(role, 13, 13)} />
            </svg>
            {role}
          </span>
        ))}
      </div>
      <p className="muted">{remark ?? 'Select a core or a link to edit it. Double-click to add a core.'}</p>
    </>
  );
}

/** The fields of what is selected. Its height is fixed, so that selecting never moves the drawing. */
export function Inspector({
  graph: { cores, links },
  remark,
}: {
  graph: CoreGraph;
  remark?: string;
}): ReactElement {
  const selection = useGraphEditor((state) => state.selection);
  const linkingFrom = useGraphEditor((state) => state.linkingFrom);
  const wantsFocus = useGraphEditor((state) => state.wantsFocus);
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const field = wantsFocus ? root.current?.querySelector('input') : null;
    if (!field) return;
    field.focus();
    useGraphEditor.setState({ wantsFocus: false });
  });
  const contents = (): ReactElement => {
    if (linkingFrom !== null)
      return (
        <div className="inspector-row">
          <span className="spacer" role="status">
            Choose the core that {linkingFrom} sends to.
          </span>
          <button type="button" onClick={() => select({ core: linkingFrom })}>
            Cancel
          </button>
        </div>
      );
    if (selection && 'core' in selection) {
      const core = cores.find(({ name }) => name === selection.core);
      if (!core) return <Key remark={remark} />;
      return (
        <>
          <div className="inspector-row">
            <NameField core={core} />
            <RoleField core={core} />
            <DeleteButton part={selection} />
          </div>
          <div className="inspector-row">
            <SideField core={core} side="width" /> × <SideField core={core} side="height" /> µm
            <span className="spacer" />
            <button type="button" onClick={() => useGraphEditor.setState({ linkingFrom: core.name })}>
              Link to…
            </button>
          </div>
        </>
      );
    }
    const link = links.find(
      ({ source, target }) =>
        cores[source].name === selection?.source && cores[target].name === selection.target,
    );
    if (!link || !selection) return <Key remark={remark} />;
    return (
      <>
        <div className="inspector-row">
          <strong className="spacer">
            {selection.source} → {selection.target}
          </strong>
          <DeleteButton part={selection} />
        </div>
        <div className="inspector-row">
          <LoadField ends={selection} mbps={link.mbps} /> Mbps{' '}
          <span className="muted">or type a unit: 200 MB/s</span>
        </div>
      </>
    );
  };
  return (
    <div className="graph-inspector" role="group" aria-label="Selected core or link" ref={root}>
      {contents()}
    </div>
  );
}
