import { type ReactElement, useMemo } from 'react';
import { describeProgress } from '../../compiler/progress';
import type { Diagnostic } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import { showPlace } from '../editor/place';
import { useStudy } from '../store/derived';
import { capitalised } from '../store/notices';
import { cancelReading, readInput } from '../store/reading';
import { useSession } from '../store/session';
import { useShown } from '../store/shown';
import { Guard } from '../widgets/Guard';
import { useInputEditor, useStudyView } from './lazy-parts';

const MOST_LISTED = 20;

export function DiagnosticList({ diagnostics }: { diagnostics: readonly Diagnostic[] }): ReactElement {
  return (
    <ul className="diagnostics">
      {diagnostics.slice(0, MOST_LISTED).map(({ file, line, column, message, excerpt }, index) => (
        <li key={index}>
          {file && (
            <button type="button" className="link" onClick={() => showPlace({ file, line })}>
              {[file, line, column].filter(Boolean).join(':')}
            </button>
          )}{' '}
          {file ? message : capitalised(message)}
          {excerpt && <pre tabIndex={0}>{excerpt}</pre>}
        </li>
      ))}
      {diagnostics.length > MOST_LISTED && <li>and {diagnostics.length - MOST_LISTED} more</li>}
    </ul>
  );
}

function ReadingStatus(): ReactElement | null {
  const reading = useSession((state) => state.reading);
  const cancelled = useSession((state) => state.cancelled);
  if (cancelled) {
    return (
      <div className="reading" role="status">
        <span>Cancelled. The result is of the earlier input.</span>
        <button type="button" onClick={() => void readInput()}>
          Try again
        </button>
      </div>
    );
  }
  if (!reading || reading.stage === 'read') return null;
  return (
    <div className="reading" role="status">
      <span>{describeProgress(reading)}…</span>
      <progress aria-label="Progress" value={reading.stage === 'load' ? reading.fraction : undefined} />
      <button type="button" onClick={cancelReading}>
        Cancel
      </button>
    </div>
  );
}

function Editor(): ReactElement | null {
  const study = useStudy();
  const [editor, view] = [useInputEditor(study.input.id), useStudyView(study.id)];
  const sources = useSession((state) => state.sources);
  const loaded = useSession((state) => state.loaded);
  const errors = useSession((state) => state.inputErrors);
  const isCurrent = useSession((state) => state.result?.input === state.loaded?.input);
  const { design } = useShown();
  const chosen = useMemo(
    () => (view && design && isCurrent ? view.partsOf(design) : []),
    [view, design, isCurrent],
  );
  const diagnostics = errors.length > 0 || !loaded ? errors : loaded.input.warnings;
  const element = useMemo(
    () =>
      editor &&
      sources && (
        <editor.Editor sources={sources} loaded={loaded} diagnostics={diagnostics} chosen={chosen} />
      ),
    [editor, sources, loaded, diagnostics, chosen],
  );
  return <Guard retryOn={sources}>{element}</Guard>;
}

export function InputPane(): ReactElement {
  const errors = useSession((state) => state.inputErrors);
  const warnings = useSession((state) => state.loaded?.input.warnings);
  const hasResult = useSession((state) => state.result !== null);
  return (
    <>
      <Editor />
      <ReadingStatus />
      {errors.length > 0 && (
        <div className="callout error input-message" role="alert">
          <DiagnosticList diagnostics={errors} />
          {hasResult && <p className="muted">The last good result is still shown.</p>}
        </div>
      )}
      {errors.length === 0 && warnings && warnings.length > 0 && (
        <details
          className="callout warning input-message"
          open={warnings.length <= 3 && warnings.every(({ excerpt }) => !excerpt)}
        >
          <summary>{formatCount(warnings.length, 'note')} on this input</summary>
          <DiagnosticList diagnostics={warnings} />
        </details>
      )}
    </>
  );
}
