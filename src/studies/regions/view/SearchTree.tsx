import { type ReactElement, useMemo } from 'react';
import { formatShort } from '../../../model/quantity';
import { SearchTreeDiagram } from '../../../ui/stepper/SearchTreeDiagram';
import { StepPlayer } from '../../../ui/stepper/StepPlayer';
import { useDerived } from '../../../ui/store/derived';
import type { Catalogue } from '../region';
import { type Step, traceSearch } from '../search-trace';
import { cropped, selectionOf } from '../selection';
import type { Props } from './props';
import { partOf } from './shown-regions';

const MOST_STEPS = 300;

function Player({
  steps,
  isComplete,
  catalogue,
}: {
  steps: Step[];
  isComplete: boolean;
  catalogue: Catalogue;
}): ReactElement {
  const nodes = useMemo(
    () =>
      steps.map(({ decision, ...step }) => ({
        ...step,
        label: decision ? `${decision.isTaken ? '+' : '−'} ${decision.name}` : 'start',
        figures:
          step.outcome === 'bound'
            ? `✕ ${formatShort(step.bound)} < ${formatShort(steps[step.best].merit)}`
            : `${formatShort(step.merit)} for ${formatShort(step.cost)}`,
        isTaken: decision?.isTaken ?? false,
        parts: decision ? [partOf(catalogue.regions[decision.region].identity)] : [],
      })),
    [steps, catalogue],
  );
  const ending = isComplete
    ? 'The search ends.'
    : `The search goes on; only its first ${MOST_STEPS} steps are drawn.`;
  return (
    <StepPlayer steps={steps} ending={ending} startsAtEnd>
      {(at, go) => <SearchTreeDiagram nodes={nodes} at={at} onPick={go} />}
    </StepPlayer>
  );
}

/** The published search at the budget as it stands now, which under `best` is newer than the solved knobs. */
export function SearchTree({ catalogue, choices, knobs }: Props & { catalogue: Catalogue }): ReactElement {
  const budget = useDerived().goal.bound ?? knobs.budget;
  const { baseline, method, crop } = knobs;
  const selection = useMemo(() => {
    const whole = selectionOf(catalogue, choices, baseline);
    return method === 'cropped' && baseline === 'none' ? cropped(whole, crop) : whole;
  }, [catalogue, choices, baseline, method, crop]);
  const trace = useMemo(
    () => traceSearch(catalogue, selection, budget, MOST_STEPS),
    [catalogue, selection, budget],
  );
  return trace.steps.length > 0 ? (
    <Player {...trace} catalogue={catalogue} />
  ) : (
    <p className="placeholder">The forced regions alone cost more than the budget.</p>
  );
}
