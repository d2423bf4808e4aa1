import { type ReactElement, useRef, useState } from 'react';
import { EXAMPLE_PREFIX, type SweepRow } from '../../formats/sweep';
import { formatCount, formatNumber } from '../../model/quantity';
import { groupBy } from '../../search/collections';
import { currentExamples, exampleDocument } from '../../studies/examples';
import { describeKnobs, parseKnobText } from '../../studies/knobs';
import { loadStudy } from '../../studies/lazy-registry';
import { Axes, PLOT_MARGIN } from '../plot/Axes';
import { domainOf, makeAxis } from '../plot/scales';
import { markerPath, seriesColour, SeriesSwatch } from '../plot/Series';
import { closeDialog } from '../store/dialogs';
import { openDocument } from '../store/document';
import { notifyError } from '../store/notices';
import { Dialog } from '../widgets/Dialog';
import { useSize } from '../widgets/use-size';
import './sweep-dialog.css';

const HEIGHT = 250;
const MOST_SERIES = 12;
const MOST_ROWS = 300;

interface Column {
  label: string;
  valueOf(row: SweepRow): number;
  /** The knob that it shows. */
  knob?: string;
}

async function openRow({ study: id, input, knobs }: SweepRow): Promise<void> {
  const study = await loadStudy(id);
  const example = currentExamples(study).find((each) => EXAMPLE_PREFIX + each.id === input);
  if (!example) return;
  const described = describeKnobs(study.knobs());
  const values = Object.entries(knobs).map(([key, text]) => [
    key,
    parseKnobText(
      described.find((knob) => knob.key === key),
      text,
    ),
  ]);
  closeDialog();
  openDocument({ ...exampleDocument(study, example), knobs: Object.fromEntries(values) });
}

function SweepPlot({
  rows,
  x,
  y,
  varied,
}: {
  rows: SweepRow[];
  x: Column;
  y: Column;
  varied: string[];
}): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const { width } = useSize(frame);
  const plotted = rows.filter((row) => Number.isFinite(x.valueOf(row) + y.valueOf(row)));
  const nameOf = ({ input, knobs }: SweepRow): string =>
    [
      input.replace(EXAMPLE_PREFIX, ''),
      ...varied.filter((key) => key !== x.knob).map((key) => `${key}=${knobs[key]}`),
    ].join(' ');
  const series = [...groupBy(plotted, nameOf)];
  const axisOf = (column: Column, range: [number, number]): ReturnType<typeof makeAxis> =>
    makeAxis(
      {
        label: column.label,
        unit: '',
        integer: plotted.map(column.valueOf).every(Number.isInteger) || undefined,
      },
      domainOf(plotted.map(column.valueOf), false),
      range,
      false,
    );
  const [across, up] = [
    axisOf(x, [PLOT_MARGIN.left, width - PLOT_MARGIN.right]),
    axisOf(y, [HEIGHT - PLOT_MARGIN.bottom, PLOT_MARGIN.top / 2]),
  ];
  const positionOf = (row: SweepRow): string => `${across.scale(x.valueOf(row))} ${up.scale(y.valueOf(row))}`;
  return (
    <div ref={frame} className="sweep-plot">
      <svg width={width} height={HEIGHT} role="img" aria-label={`${y.label} against ${x.label}`}>
        <Axes x={across} y={up} />
        {series.slice(0, MOST_SERIES).map(([name, own], style) => (
          <g key={name} className="series" style={{ color: seriesColour(style) }}>
            <path
              className="stairs"
              d={`M${own
                .toSorted((a, b) => x.valueOf(a) - x.valueOf(b))
                .map(positionOf)
                .join('L')}`}
            />
            {own.slice(0, MOST_ROWS).map((row, index) => (
              <path
                key={index}
                className="marker"
                d={markerPath(style, 40)}
                transform={`translate(${positionOf(row)})`}
              />
            ))}
          </g>
        ))}
      </svg>
      <p className="notes">
        {series.slice(0, MOST_SERIES).map(([name], style) => (
          <span key={name}>
            <SeriesSwatch style={style} /> {name}
          </span>
        ))}
        {series.length > MOST_SERIES &&
          `and ${series.length - MOST_SERIES} more that are not drawn; narrow them with the filter`}
      </p>
    </div>
  );
}

export default function SweepDialog({ title, rows: all }: { title: string; rows: SweepRow[] }): ReactElement {
  const distinct = (keysOf: (row: SweepRow) => string[]): string[] => [...new Set(all.flatMap(keysOf))];
  const varied = distinct(({ knobs }) => Object.keys(knobs)).filter(
    (key) => distinct(({ knobs }) => [knobs[key]]).length > 1,
  );
  const metrics = distinct((row) => Object.keys(row.metrics ?? {}));
  const columns: Column[] = [
    ...varied.map((knob) => ({
      label: `${knob} (knob)`,
      knob,
      valueOf: ({ knobs }: SweepRow) => Number(knobs[knob]),
    })),
    ...metrics.map((label) => ({ label, valueOf: (row: SweepRow) => row.metrics?.[label] ?? NaN })),
  ].filter(({ valueOf }) => all.some((row) => Number.isFinite(valueOf(row))));
  const [picked, pick] = useState([
    0,
    Math.max(
      0,
      columns.findIndex(({ label }) => label === (metrics[1] ?? metrics[0])),
    ),
  ]);
  const [filter, setFilter] = useState('');
  const textOf = ({ input, knobs }: SweepRow): string =>
    [input, ...Object.entries(knobs).map((entry) => entry.join('='))].join(' ');
  const rows = all.filter((row) => filter.split(/\s+/).every((word) => textOf(row).includes(word)));
  return (
    <Dialog title={`${title}: ${formatCount(all.length, 'run')}`} onClose={closeDialog} wide>
      <div className="button-row sweep-controls">
        {['Across', 'Up'].map((label, axis) => (
          <label key={label}>
            {label}{' '}
            <select
              value={picked[axis]}
              onChange={({ target }) => pick(picked.with(axis, Number(target.value)))}
            >
              {columns.map((column, index) => (
                <option key={column.label} value={index}>
                  {column.label}
                </option>
              ))}
            </select>
          </label>
        ))}
        <label>
          Filter{' '}
          <input
            value={filter}
            placeholder="method=best"
            onChange={({ target }) => setFilter(target.value)}
          />
        </label>
      </div>
      {columns.length > 0 && (
        <SweepPlot rows={rows} x={columns[picked[0]]} y={columns[picked[1]]} varied={varied} />
      )}
      <div className="sweep-rows" tabIndex={0}>
        <table aria-label="Runs">
          <thead>
            <tr>
              {['Input', ...varied, ...metrics, 'Design'].map((name, index) => (
                <th key={index}>{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MOST_ROWS).map((row, index) => (
              <tr key={index}>
                <td>
                  {row.input.startsWith(EXAMPLE_PREFIX) ? (
                    <button
                      type="button"
                      className="chip"
                      title="Open this run"
                      onClick={() => void openRow(row).catch(notifyError)}
                    >
                      {row.input.slice(EXAMPLE_PREFIX.length)}
                    </button>
                  ) : (
                    row.input
                  )}
                </td>
                {[
                  ...varied.map((key) => row.knobs[key]),
                  ...metrics.map((key) =>
                    row.metrics?.[key] === undefined ? '' : formatNumber(row.metrics[key]),
                  ),
                ].map((text, column) => (
                  <td key={column}>{text}</td>
                ))}
                <td>{row.summary ?? row.reason}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length > MOST_ROWS && (
          <p className="notes">
            The first {MOST_ROWS} of {formatCount(rows.length, 'row')}.
          </p>
        )}
      </div>
    </Dialog>
  );
}
