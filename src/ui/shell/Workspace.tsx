import { lazy, type ReactElement, type ReactNode, Suspense } from 'react';
import { SelectedDesign } from '../details/SelectedDesign';
import { EditVerdict } from '../details/EditVerdict';
import { FrontTabs } from '../explore/FrontTabs';
import { ConstraintSlider } from '../knobs/ConstraintSlider';
import { KnobPanel } from '../knobs/KnobPanel';
import { useStudy } from '../store/derived';
import { setView, useDocument } from '../store/document';
import { pinShown } from '../store/pins';
import { useSession } from '../store/session';
import { Guard } from '../widgets/Guard';
import { AccuracyLink } from '../widgets/AccuracyLink';
import { IconButton } from '../widgets/Icon';
import { dialogAction } from './actions';
import { DiagnosticList, InputPane } from './InputPane';
import { Pane, useEnlarged } from './Pane';
import { SolveStatus, StudyPart, usePictureTitle } from './StudyPanes';

const Stepper = lazy(() => import('../stepper/Stepper'));

/** What is out of date stays on screen, marked, until its successor arrives. */
function Fading({ className, children }: { className: string; children: ReactNode }): ReactElement {
  const stale = useSession((state) => state.stale);
  return (
    <div
      className={`${className} fading${stale ? ' faded' : ''}`}
      aria-busy={stale}
      tabIndex={className === 'pane-scroll' ? 0 : undefined}
    >
      {children}
    </div>
  );
}

function SolveErrors(): ReactElement | null {
  const errors = useSession((state) => state.solveErrors);
  if (errors.length === 0) return null;
  return (
    <div className="callout error" role="alert">
      <DiagnosticList diagnostics={errors} />
    </div>
  );
}

function PicturePane(): ReactElement {
  const canStep = useStudy().loadRecorder !== undefined;
  const isStepping = useDocument((state) => state.document.view?.stepping === true) && canStep;
  const title = usePictureTitle();
  const toggle = (
    <button
      type="button"
      className="chip"
      aria-pressed={isStepping}
      onClick={() => setView({ stepping: !isStepping || undefined })}
    >
      Step through
    </button>
  );
  return (
    <Pane area="picture" title={isStepping ? 'Algorithm' : title} tools={canStep && toggle}>
      <Fading className="pane-fill">
        {isStepping ? (
          <Guard retryOn={title}>
            <Suspense>
              <Stepper />
            </Suspense>
          </Guard>
        ) : (
          <StudyPart part="Picture" />
        )}
      </Fading>
    </Pane>
  );
}

export function Workspace(): ReactElement {
  const study = useStudy();
  const enlarged = useEnlarged((state) => state.area);
  return (
    <main className="workspace" data-enlarged={enlarged ?? undefined} key={study.id}>
      <Pane area="input" title="Input">
        <InputPane />
      </Pane>
      <PicturePane />
      <Pane area="front" title="Front" tools={<SolveStatus />}>
        <SolveErrors />
        <FrontTabs />
        <ConstraintSlider />
        <div className="knob-scroll">
          <KnobPanel />
        </div>
      </Pane>
      <Pane
        area="details"
        title="Selected design"
        tools={
          <>
            <IconButton name="pin" label="Pin this design" onClick={pinShown} />
            <IconButton name="edit" label="Edit by hand" onClick={dialogAction('edit')} />
            <span className="accuracy">
              <AccuracyLink />
            </span>
          </>
        }
      >
        <Fading className="pane-scroll">
          <EditVerdict />
          <SelectedDesign>
            <StudyPart part="Details" />
          </SelectedDesign>
        </Fading>
      </Pane>
    </main>
  );
}
