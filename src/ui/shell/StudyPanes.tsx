import { type ReactElement, useMemo } from 'react';
import { formatCount, formatPercent } from '../../model/quantity';
import { useDerived, useStudy } from '../store/derived';
import { isStuck, useSession } from '../store/session';
import { useShown } from '../store/shown';
import { Guard } from '../widgets/Guard';
import { useStudyView } from './lazy-parts';

/** One of the study's own components. It is drawn again only when the design changes, not with each move of a drag. */
export function StudyPart({ part }: { part: 'Picture' | 'Details' }): ReactElement {
  const { study, result } = useDerived();
  const { design = null, explained } = useShown();
  const Part = useStudyView(study.id)?.[part];
  const [explainedDesign, detail] = [explained?.design, explained?.detail];
  const { input, knobs, choices } = result ?? {};
  const element = useMemo(
    () =>
      Part &&
      choices && (
        <Part
          input={input}
          knobs={knobs}
          choices={choices}
          design={design}
          explained={explainedDesign ? { design: explainedDesign, detail } : null}
        />
      ),
    [Part, input, knobs, choices, design, explainedDesign, detail],
  );
  if (!result && part === 'Picture')
    return <p className="placeholder">The design appears here once the input is read.</p>;
  return <Guard retryOn={design}>{element}</Guard>;
}

export function usePictureTitle(): string {
  return useStudyView(useStudy().id)?.title ?? 'Design';
}

/** Whether the front is still being searched for, and then whether it is proved. */
export function SolveStatus(): ReactElement {
  const result = useSession((state) => state.result);
  const stale = useSession((state) => state.stale);
  const hasStopped = useSession(isStuck);
  const gap = result?.front.gap ? `, gap ${formatPercent(result.front.gap)}` : '';
  if (hasStopped)
    return (
      <span className="status" data-status="stale">
        {result ? 'out of date' : 'no result'}
      </span>
    );
  if (!result?.isFinal || stale)
    return (
      <span className="status" data-status="solving">
        solving…{!stale && gap}
      </span>
    );
  const { status, points } = result.front;
  return (
    <span className="status" data-status={status}>
      {status === 'infeasible' ? status : `${status}${gap} · ${formatCount(points.length, 'point')}`}
    </span>
  );
}
