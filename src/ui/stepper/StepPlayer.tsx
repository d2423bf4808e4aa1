import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import './stepper.css';

const PLAY_MS = 1400;

interface StepPlayerProps {
  /** The player starts again when these change. */
  steps: readonly { story: string }[];
  ending: string;
  startsAtEnd?: boolean;
  /** Draws one step. */
  children(at: number, go: (step: number) => void): ReactNode;
}

/** A recorded run: the picture of one step, what happened in it, and the controls. */
export function StepPlayer({ steps, ending, startsAtEnd, children }: StepPlayerProps): ReactElement {
  const last = steps.length - 1;
  const first = { steps, at: startsAtEnd ? last : 0, isPlaying: false };
  const [cursor, setCursor] = useState(first);
  const { at, isPlaying } = cursor.steps === steps ? cursor : first;
  const go = (to: number, plays = false): void =>
    setCursor({ steps, at: Math.max(0, Math.min(last, to)), isPlaying: plays && to < last });
  useEffect(() => {
    const timer = isPlaying ? setTimeout(() => go(at + 1, true), PLAY_MS) : undefined;
    return () => clearTimeout(timer);
    // eslint-disable-next-line react-hooks/exhaustive-deps -- `go` depends only on the steps
  }, [steps, at, isPlaying]);
  return (
    <>
      {children(at, go)}
      <p className="step-story" role="status" tabIndex={0}>
        {steps[at].story} {at === last && ending}
      </p>
      <div className="step-bar">
        <button type="button" className="chip" onClick={() => go(at - 1)}>
          Back
        </button>
        <button type="button" className="chip" onClick={() => go(at === last ? 0 : at, !isPlaying)}>
          {isPlaying ? 'Pause' : 'Play'}
        </button>
        <button type="button" className="chip" onClick={() => go(at + 1)}>
          Forward
        </button>
        <input
          type="range"
          aria-label="Step of the search"
          min={1}
          max={steps.length}
          value={at + 1}
          onChange={({ target }) => go(target.valueAsNumber - 1)}
        />
        <span>
          {at + 1} of {steps.length}
        </span>
      </div>
    </>
  );
}
