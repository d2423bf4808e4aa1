import type { ReactElement } from 'react';
import { setChoice, useDocument } from '../store/document';

const STATES = [
  { state: 'forced', label: 'Force', help: 'Every design must make this choice' },
  { state: 'forbidden', label: 'Forbid', help: 'No design may make this choice' },
] as const;

/** Takes one of a study's choices out of the solver's hands, or gives it back. */
export function ChoiceButtons({ choice }: { choice: string }): ReactElement {
  const current = useDocument(
    ({ document }) => STATES.find(({ state }) => document[state]?.includes(choice))?.state,
  );
  return (
    <>
      {STATES.map(({ state, label, help }) => (
        <button
          key={state}
          type="button"
          className="chip"
          title={help}
          aria-pressed={current === state}
          onClick={() => setChoice(choice, current === state ? 'free' : state)}
        >
          {label}
        </button>
      ))}
    </>
  );
}
