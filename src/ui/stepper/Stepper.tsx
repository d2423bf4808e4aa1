import { type ComponentType, type ReactElement, useEffect, useState } from 'react';
import { diagnosticsOf } from '../../model/input-error';
import type { Trace } from '../../studies/trace';
import { SolverClient } from '../clients/solver';
import { useLoaded } from '../shell/lazy-parts';
import { useStudy } from '../store/derived';
import { capitalised } from '../store/notices';
import { useSession } from '../store/session';
import type { StepProps } from '../view-contract';
import { StepPlayer } from './StepPlayer';

const pictures = import.meta.glob<ComponentType<StepProps<Trace>>>('../../studies/*/view/steps.tsx', {
  import: 'StepPicture',
});

/** A worker of its own, so that recording never delays the front on screen. */
const recorder = new SolverClient();

/** The trace of the problem on screen, or what went wrong. The one before stays until it arrives. */
function useTrace(study: string): Trace | string | null {
  const input = useSession((state) => state.result?.input);
  const knobs = useSession((state) => state.result?.knobs);
  const choices = useSession((state) => state.result?.choices);
  const [trace, setTrace] = useState<Trace | string | null>(null);
  useEffect(() => {
    if (!input || !knobs || !choices) return undefined;
    let isWanted = true;
    void recorder
      .trace({ study, input, knobs, choices })
      .catch((error: unknown) => `${capitalised(diagnosticsOf(error)[0].message)}.`)
      .then((recorded) => isWanted && setTrace(recorded));
    return () => {
      isWanted = false;
      recorder.stop();
    };
  }, [study, input, knobs, choices]);
  return trace;
}

export default function Stepper(): ReactElement {
  const { id } = useStudy();
  const Picture = useLoaded(pictures[`../../studies/${id}/view/steps.tsx`]);
  const trace = useTrace(id);
  if (!trace || !Picture) return <p className="placeholder">Recording the algorithm…</p>;
  if (typeof trace === 'string') return <p className="placeholder">{trace}</p>;
  if (trace.steps.length === 0) return <p className="placeholder">{trace.ending}</p>;
  return (
    <StepPlayer steps={trace.steps} ending={trace.ending}>
      {(at, go) => (
        <div className="step-frame">
          <div className="step-halves">
            <Picture trace={trace} at={at} go={go} />
          </div>
        </div>
      )}
    </StepPlayer>
  );
}
