import type { ReactElement } from 'react';
import { currentDocument, setView } from '../store/document';
import { useSession } from '../store/session';
import { SeriesSwatch } from './Series';
import { useOverlays } from './use-projection';

export function toggleOverlay(value: string): void {
  const shown = currentDocument().view?.overlays ?? [];
  setView({ overlays: shown.includes(value) ? shown.filter((other) => other !== value) : [...shown, value] });
}

/** The key to the plot, whose entries switch the overlays on and off. */
export function Legend(): ReactElement {
  const hasGhost = useSession((state) => state.ghost !== null);
  return (
    <div className="legend" role="group" aria-label="Overlays">
      {useOverlays().map(({ value, label, style, isOn }) => (
        <button
          key={value}
          type="button"
          className="chip"
          aria-pressed={isOn}
          title={`Overlay: ${label}`}
          onClick={() => toggleOverlay(value)}
        >
          <SeriesSwatch style={style} />
          {label.replace(/( only)?( \(.*\))?$/, '')}
        </button>
      ))}
      {hasGhost && (
        <button
          type="button"
          className="chip"
          aria-pressed
          title="The front before your last change. Press to clear it."
          onClick={() => useSession.setState({ ghost: null })}
        >
          <SeriesSwatch style="ghost" />
          Before
        </button>
      )}
    </div>
  );
}
