import type { ReactElement } from 'react';
import { formatPercent, formatQuantity } from '../../model/quantity';
import { describeValue } from '../knobs/describe-value';
import { useStudyView } from '../shell/lazy-parts';
import { useDerived } from '../store/derived';
import { useDocument } from '../store/document';
import { type Pin, pinName, pinShown, unpin } from '../store/pins';
import { editDesign } from '../store/selection';
import { useShown } from '../store/shown';
import { IconButton } from '../widgets/Icon';
import { flattenDesign } from './flatten-design';

const MOST_ROWS = 60;

/** A cell that differs from the first column is marked, by a sign as well as by colour. */
function Row({ label, cells }: { label: string; cells: string[] }): ReactElement {
  return (
    <tr>
      <th scope="row">{label}</th>
      {cells.map((cell, index) => (
        <td key={index}>{cell === cells[0] ? cell : <mark>{cell}</mark>}</td>
      ))}
    </tr>
  );
}

/** The pinned designs side by side, with the one on screen last. */
export function Comparison(): ReactElement {
  const { objectives, knobInfo, study } = useDerived();
  const { pins = [], knobs } = useDocument((state) => state.document);
  const { design, metrics } = useShown();
  const view = useStudyView(study.id);
  const pinButton = (
    <button type="button" onClick={pinShown}>
      Pin the selected design
    </button>
  );
  if (pins.length === 0) {
    return (
      <div className="placeholder">
        <p>Pin a design, then move the constraint or a knob to compare it with others.</p>
        {pinButton}
      </div>
    );
  }
  const columns: Pin[] = [...pins, ...(metrics ? [{ metrics, design, knobs }] : [])];
  const flat = columns.map((column) => (view?.linesOf ?? flattenDesign)(column.design));
  const differs = ({ cells }: { cells: string[] }): boolean => new Set(cells).size > 1;
  const rows = [
    ...knobInfo
      .filter(({ key }) => key !== study.constraint.knob)
      .map((knob) => ({
        label: knob.label,
        cells: columns.map((column) => describeValue(knob, column.knobs[knob.key] ?? knob.default)),
      })),
    ...[...new Set(flat.flatMap((lines) => [...lines.keys()]))].map((label) => ({
      label,
      cells: flat.map((lines) => lines.get(label) ?? '—'),
    })),
  ].filter(differs);
  const against = (key: string, value: number): string => {
    const change = value / pins[0].metrics[key] - 1;
    return change === 0 || !Number.isFinite(change)
      ? ''
      : ` (${change > 0 ? '+' : '−'}${formatPercent(Math.abs(change))})`;
  };
  return (
    <div className="explore-scroll" tabIndex={0} role="group" aria-label="Comparison">
      <table className="comparison">
        <thead>
          <tr>
            <td />
            {columns.map((column, index) => (
              <th key={index} scope="col">
                {index < pins.length ? pinName(index) : 'On screen'}
                {index < pins.length && (
                  <IconButton
                    name="edit"
                    label={`Show ${pinName(index)} under the current knobs`}
                    onClick={() => editDesign(column.design)}
                  />
                )}
                {index < pins.length && (
                  <IconButton name="close" label={`Unpin ${pinName(index)}`} onClick={() => unpin(index)} />
                )}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {objectives.map(({ key, label, unit }) => (
            <Row
              key={key}
              label={label}
              cells={columns.map((column) =>
                key in column.metrics
                  ? formatQuantity(column.metrics[key], unit) + against(key, column.metrics[key])
                  : '—',
              )}
            />
          ))}
          {rows.slice(0, MOST_ROWS).map((row) => (
            <Row key={row.label} {...row} />
          ))}
        </tbody>
      </table>
      <p className="explore-note button-row">
        {pinButton}
        Only what differs is listed{rows.length > MOST_ROWS && `, up to ${MOST_ROWS} rows`}; marks are against
        A.
      </p>
    </div>
  );
}
