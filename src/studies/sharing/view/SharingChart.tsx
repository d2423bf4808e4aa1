import type { ReactElement } from 'react';
import { formatNumber, formatPercent, formatQuantity } from '../../../model/quantity';
import { groupBy, largest } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import type { Detail } from '../explain';

const ROW = 15;
const COLUMN = 13;
const HEAD = 40;
const NAMES = 104;
const TAIL = 50;
const LEAST_WIDTH = 370;
const MOST_CHARACTERS = 15;

/** A row for each block and a column for each module. A line joins the blocks that share one. */
export function SharingChart({ blocks, modules }: Detail): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const width = Math.max(LEAST_WIDTH, NAMES + COLUMN * modules.length + TAIL);
  const pitch = Math.min(3 * COLUMN, (width - NAMES - TAIL) / Math.max(1, modules.length));
  const xOf = (column: number): number => NAMES + pitch * (column + 0.5);
  const yOf = (row: number): number => HEAD + ROW * (row + 0.5);
  const hottest = largest(blocks, ({ share }) => share) || 1;
  const kinds = [...groupBy(modules.keys(), (column) => modules[column].kind)];
  return (
    <ZoomPane label="Blocks and modules" width={width} height={HEAD + ROW * blocks.length} fit="width">
      <g className="sharing-chart">
        <text className="heading" y={HEAD - 5}>
          Share of delay
        </text>
        <text className="heading" x={width} y={HEAD - 5} textAnchor="end">
          + ns
        </text>
        {blocks.map(({ name, parts, share, beforeNs, afterNs }, row) => (
          <g key={name} transform={`translate(0 ${HEAD + ROW * row})`} {...hoverProps(...parts)}>
            <title>{`${name}: ${formatPercent(share)} of the expected delay`}</title>
            <rect className={hovered.includes(parts[0]) ? 'row hovered' : 'row'} width={width} height={ROW} />
            <rect className="heat" y={1} width={((NAMES - 4) * share) / hottest} height={ROW - 2} />
            <text x={2} y={11}>
              {name.length > MOST_CHARACTERS ? `…${name.slice(1 - MOST_CHARACTERS)}` : name}
            </text>
            <text x={width} y={11} textAnchor="end">
              {afterNs === beforeNs ? '' : formatNumber(afterNs - beforeNs)}
            </text>
          </g>
        ))}
        {kinds.map(([kind, columns], style) => (
          <g key={kind} className="modules" style={{ color: seriesColour(style) }}>
            <text transform={`translate(${xOf(columns[0]) + 1} ${HEAD - 3}) rotate(-50)`}>
              {kind.slice(0, 8)}
            </text>
            {columns.map((column) => {
              const { blocks: rows, areaUm2 } = modules[column];
              return (
                <g key={column} {...hoverProps(...rows.flatMap((row) => blocks[row].parts))}>
                  <title>{`${kind}, ${formatQuantity(areaUm2, 'µm²')}`}</title>
                  <line
                    x1={xOf(column)}
                    x2={xOf(column)}
                    y1={yOf(Math.min(...rows))}
                    y2={yOf(Math.max(...rows))}
                  />
                  {rows.map((row) => (
                    <circle
                      key={row}
                      className={rows.length > 1 ? 'shared' : ''}
                      cx={xOf(column)}
                      cy={yOf(row)}
                      r={4}
                    />
                  ))}
                </g>
              );
            })}
          </g>
        ))}
      </g>
    </ZoomPane>
  );
}
