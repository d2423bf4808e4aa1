import type { ReactElement } from 'react';
import { useWorkerAnswer } from '../store/worker-answers';
import { explainer } from '../clients/solver';
import { setChoice, useDocument } from '../store/document';
import { IconButton } from '../widgets/Icon';

/** What the user has forced or forbidden, each with a button that releases it. */
export function ChoiceList(): ReactElement | null {
  const forced = useDocument((state) => state.document.forced) ?? [];
  const forbidden = useDocument((state) => state.document.forbidden) ?? [];
  const keys = [...forced, ...forbidden];
  const names = useWorkerAnswer(keys, (job, asked) => explainer.describeChoices(job, asked));
  if (keys.length === 0) return null;
  return (
    <ul className="choices" aria-label="Your choices">
      {keys.map((key, index) => (
        <li key={`${index} ${key}`}>
          <span className="tag">{index < forced.length ? 'forced' : 'forbidden'}</span>
          <span className="spacer">
            {names[index] === null ? `${key} (not in this input)` : (names[index] ?? key)}
          </span>
          <IconButton
            name="close"
            label={`Release ${names[index] ?? key}`}
            onClick={() => setChoice(key, 'free')}
          />
        </li>
      ))}
    </ul>
  );
}
