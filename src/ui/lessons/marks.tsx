import type { ReactElement } from 'react';
import { DiagnosticList } from '../shell/InputPane';
import type { Checked } from './use-checked';

export const Tick = ({ isRight }: { isRight: boolean }): ReactElement => (
  <span className="tick" data-right={isRight} role="img" aria-label={isRight ? 'Yes:' : 'No:'}>
    {isRight ? '✓' : '✕'}
  </span>
);

/** What stands in for a verdict that has not come. */
export function Pending({ checked: { outcome } }: { checked: Checked<unknown> }): ReactElement | null {
  if (!outcome) return <p className="muted">Asking the solver…</p>;
  if ('value' in outcome) return null;
  return (
    <div className="callout error" role="alert">
      This cannot be checked. <DiagnosticList diagnostics={outcome.diagnostics} />
    </div>
  );
}
