import { type ReactElement, type SyntheticEvent, useEffect, useRef } from 'react';
import { type Driver, DRIVER_MACROS, type DriverSetting } from '../../../model/program';
import type { Sources } from '../../../model/source-file';
import { showPlace } from '../../editor/place';
import { currentDocument, endGesture, setKnob } from '../../store/document';
import { editSources } from '../../store/reading';
import './driver.css';

interface DriverPanelProps {
  driver: Driver;
  sources: Sources;
  /** The function that the driver calls, if there is just one. */
  top: string | undefined;
  /** The latest error may be mended here. */
  isAtFault: boolean;
}

const LABELS: Record<DriverSetting['kind'], (name: string) => string> = {
  size: (name) => `Size of ${name}`,
  argument: (name) => name,
  most: (name) => `Largest in ${name}`,
  seed: () => 'Seed',
};

const TAKING_OVER = 'taking over the driver';

const macroOf = (definition: string): string => definition.split('=')[0];

/** What was set, as against a default. The last definition wins, as in the compiler. */
const givenValue = ({ build }: Sources, macro: string): string =>
  build.defines.findLast((other) => macroOf(other) === macro)?.slice(macro.length + 1) ?? '';

/** An empty value gives a macro back to its default. */
function withMacros(sources: Sources, values: [macro: string, value: string][]): Sources {
  const kept = sources.build.defines.filter((other) => !values.some(([macro]) => macro === macroOf(other)));
  const added = values.flatMap(([macro, value]) => (value ? `${macro}=${value}` : []));
  return { ...sources, build: { ...sources.build, defines: [...kept, ...added] } };
}

export default function DriverPanel({ driver, sources, top, isAtFault }: DriverPanelProps): ReactElement {
  const { file, text, entries, functions } = driver;
  const panel = useRef<HTMLDetailsElement>(null);
  useEffect(() => {
    if (isAtFault && panel.current) panel.current.open = true;
  }, [isAtFault, driver]);
  const settings = Object.keys(LABELS).flatMap((kind) =>
    driver.settings.filter((each) => each.kind === kind),
  );
  const entry = givenValue(sources, DRIVER_MACROS.entry);

  const apply = (event: SyntheticEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    editSources(
      withMacros(
        sources,
        settings.map(({ macro }) => [macro, String(form.get(macro)).trim()]),
      ),
    );
  };
  // Another function has other settings.
  const cleared = settings.flatMap(({ kind, macro }): [string, string][] =>
    kind === 'seed' ? [] : [[macro, '']],
  );
  const takeOver = (content: string): void => {
    const plain = withMacros(sources, [...cleared, [DRIVER_MACROS.seed, ''], [DRIVER_MACROS.entry, '']]);
    editSources({ ...plain, files: [...sources.files, { name: file, content }] }, TAKING_OVER);
    // The speedup should stay the kernel's, now that main is the user's own.
    if (top !== undefined && !('top' in currentDocument().knobs)) setKnob('top', top, TAKING_OVER);
    endGesture();
    showPlace({ file });
  };
  return (
    <details className="driver" ref={panel}>
      <summary>Generated driver{entries.length > 0 && ` for ${entries.join(', ')}`}</summary>
      <form onSubmit={apply}>
        <div className="driver-fields">
          {(functions.length > 1 || entry) && (
            <label>
              Function
              <select
                value={entry}
                onChange={({ target }) =>
                  editSources(withMacros(sources, [...cleared, [DRIVER_MACROS.entry, target.value]]))
                }
              >
                <option value="">Outermost</option>
                {[...new Set([...functions, entry])].filter(Boolean).map((name) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            </label>
          )}
          {settings.map(({ kind, name, macro, value, hint }) => (
            <label key={`${macro}=${givenValue(sources, macro)}`} title={`-D ${macro}`}>
              {LABELS[kind](name)}
              <input
                name={macro}
                defaultValue={givenValue(sources, macro)}
                placeholder={value ?? (hint ? `${hint}?` : 'needed')}
                required={value === undefined}
                aria-invalid={value === undefined}
                autoComplete="off"
                spellCheck={false}
              />
            </label>
          ))}
        </div>
        <div className="button-row">
          <button className="primary">Apply</button>
          {text !== undefined && (
            <button type="button" onClick={() => takeOver(text)}>
              Edit as a file
            </button>
          )}
        </div>
        {text !== undefined && (
          <pre tabIndex={0} role="group" aria-label="Source of the driver">
            {text}
          </pre>
        )}
      </form>
    </details>
  );
}
