import type { ReactElement } from 'react';
import type { Program } from '../../../model/program';

const MOST_SHOWN_CHARACTERS = 20_000;

export function ProgramOutput({ program: { stdout, stderr, exitCode } }: { program: Program }): ReactElement {
  const text = stdout + stderr;
  return (
    <details className="program-output">
      <summary>Program output (exit status {exitCode})</summary>
      <pre tabIndex={0}>
        {text.slice(0, MOST_SHOWN_CHARACTERS) + (text.length > MOST_SHOWN_CHARACTERS ? '\n…' : '') ||
          'It printed nothing.'}
      </pre>
    </details>
  );
}
