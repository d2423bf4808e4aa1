import type { ReactElement } from 'react';
import { inSentence } from '../../studies/front';
import { currentDerived, useDerived } from '../store/derived';
import { currentDocument, setView, useDocument } from '../store/document';
import { capitalised } from '../store/notices';
import { useSession } from '../store/session';
import { chosenAxes } from './chosen-axes';
import { type Projection, SeriesMark, SeriesSwatch } from './Series';
import { useOverlays } from './use-projection';

export function toggleOverlay(value: string): void {
  const shown = currentDocument().view?.overlays ?? currentDerived().study.overlays ?? [];
  setView({ overlays: shown.includes(value) ? shown.filter((other) => other !== value) : [...shown, value] });
}

/** With more objectives than axes, some points of the front look beaten. */
function OffTheLine(): ReactElement | null {
  const { objectives, result } = useDerived();
  const view = useDocument((state) => state.document.view);
  if (objectives.length < 3) return null;
  const { xObjective, yObjective } = chosenAxes(objectives, view, result?.front.points ?? []);
  const unseen = objectives.filter((objective) => objective !== xObjective && objective !== yObjective);
  return (
    <small>A point off the line wins in {unseen.map(({ label }) => inSentence(label)).join(' or ')}.</small>
  );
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
      <OffTheLine />
      {hasGhost && (
        <button
          type="button"
          className="chip ghost-key"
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

const KEY_ROW = 15;

/** The same key inside the SVG, shown only when the plot is exported. */
export function PaperLegend({ projection }: { projection: Projection }): ReactElement | null {
  const { knobs } = useDerived();
  const hasGhost = useSession((state) => state.ghost !== null);
  const entries = [
    {
      label: capitalised(String(knobs.baseline && knobs.baseline !== 'none' ? knobs.baseline : knobs.method)),
      style: 0,
    },
    ...useOverlays().filter(({ isOn }) => isOn),
    ...(hasGhost ? [{ label: 'Before', style: 'ghost' as const }] : []),
  ];
  if (entries.length === 1) return null;
  return (
    <g
      className="paper-only axes"
      transform={`translate(${projection.x.scale.range()[0] + 8} ${projection.y.scale.range()[0] + 44})`}
    >
      {entries.map(({ label, style }, row) => (
        <g key={label} transform={`translate(${160 * (row % 2)} ${KEY_ROW * Math.floor(row / 2)})`}>
          <SeriesMark style={style} />
          <text x={12} dy="0.32em">
            {label}
          </text>
        </g>
      ))}
    </g>
  );
}
