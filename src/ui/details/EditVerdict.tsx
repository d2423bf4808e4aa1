import type { ReactElement } from 'react';
import { formatCount } from '../../model/quantity';
import type { Metrics } from '../../studies/contract';
import { costOf, formatMetric, meetsBound } from '../../studies/front';
import { type Derived, useDerived } from '../store/derived';
import { useDocument } from '../store/document';
import { editDesign } from '../store/selection';
import { useShown } from '../store/shown';

const MOST_VIOLATIONS = 8;

function standing({ objectives, result, goal }: Derived, own: Metrics): string {
  const leads = (metrics: Metrics): number[] =>
    objectives.map((objective) => costOf(objective, own) - costOf(objective, metrics));
  const matching = (result?.front.points ?? []).filter(({ metrics }) =>
    leads(metrics).every((lead) => lead >= 0),
  );
  const better = matching.filter(({ metrics }) => leads(metrics).some((lead) => lead > 0));
  const excess = meetsBound(goal, own)
    ? ''
    : ` It breaks the limit of ${formatMetric(goal.bounded, goal.bound ?? 0)} on ${goal.bounded.label.toLowerCase()}.`;
  if (better.length > 0)
    return `It is beaten by ${formatCount(better.length, 'design')} on the front.${excess}`;
  return (matching.length > 0 ? 'It is on the front.' : 'No design on the front beats it.') + excess;
}

/** Where a design edited by hand stands against the front, or what it breaks. */
export function EditVerdict(): ReactElement | null {
  const derived = useDerived();
  const hasEdit = useDocument((state) => state.document.edited !== undefined);
  const { metrics, isEdited, violations } = useShown();
  if (!hasEdit) return null;
  return (
    <div className={violations.length > 0 ? 'callout error' : 'callout'}>
      <strong>Edited by hand.</strong>{' '}
      {violations.length === 0 && isEdited && metrics && standing(derived, metrics)}
      {violations.length > 0 && !isEdited && 'It cannot be built, so the selected point is shown.'}{' '}
      <button type="button" className="link" onClick={() => editDesign(undefined)}>
        Discard the edit
      </button>
      {violations.slice(0, MOST_VIOLATIONS).map((violation, index) => (
        <p key={index}>{violation}</p>
      ))}
      {violations.length > MOST_VIOLATIONS && <p>and {violations.length - MOST_VIOLATIONS} more</p>}
    </div>
  );
}
