import { type ReactElement, type ReactNode, useState } from 'react';
import './kernel.css';

interface Props {
  /** By the name of their tab. */
  pictures: Record<string, ReactNode>;
  code: string;
}

/** A design's pictures, and the C that it stands for, one at a time. */
export function PictureOrCode({ pictures, code }: Props): ReactElement {
  const tabs = [...Object.keys(pictures), 'C'];
  const [chosen, choose] = useState(tabs[0]);
  return (
    <>
      <div className="segments kernel-tabs" role="group" aria-label="What to show">
        {tabs.map((tab) => (
          <button key={tab} type="button" aria-pressed={tab === chosen} onClick={() => choose(tab)}>
            {tab === 'C' ? 'Rewritten C' : tab}
          </button>
        ))}
      </div>
      {pictures[chosen] ?? (
        <pre className="emitted-code" role="region" aria-label="Rewritten C" tabIndex={0}>
          {code.split('\n').map((line, index) => (
            <span
              key={index}
              className={line.startsWith('#') ? 'directive' : /^\s*\/\//.test(line) ? 'muted' : undefined}
            >
              {line}
              {'\n'}
            </span>
          ))}
        </pre>
      )}
    </>
  );
}
