import type { ReactElement } from 'react';

/** Goes beside an estimate. The build makes its page from docs/accuracy.md. */
export function AccuracyLink(): ReactElement {
  return (
    <a href="accuracy.html" target="_blank" rel="noreferrer">
      How accurate?
    </a>
  );
}
