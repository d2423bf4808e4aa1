import { type ReactElement, useState } from 'react';
import { repetitionsOf, transferPart } from '../../../model/periodic-transfers';
import { largest, range, sum } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import '../../../ui/diagram/gantt.css';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { NumberField } from '../../../ui/widgets/NumberField';
import { commonPeriodOf, type Placed, widthOf } from '../evaluate';
import type { Props } from './props';

const WIDTH = 384;
const HEIGHT = 236;
const LEFT = 30;
const TOP = 16;
const BUS_GAP = 12;
const MOST_CYCLES = 48;
const LETTER = 6;

export function LinesPicture({ input: { transfers }, design, explained }: Props): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const [wanted, setWanted] = useState(1);
  if (!design || !explained) return <p className="placeholder">No schedule has this few RAMs.</p>;
  const { buses } = explained.detail;
  const period = commonPeriodOf(buses.flat());
  const shown = Math.min(period, MOST_CYCLES);
  const from = Math.min(wanted, period - shown + 1);
  const [column, row] = [
    (WIDTH - LEFT) / shown,
    Math.max(HEIGHT / 2, HEIGHT - BUS_GAP * buses.length) / sum(buses, widthOf),
  ];
  const topOf = (bus: number): number =>
    TOP + sum(buses.slice(0, bus), (own) => widthOf(own) * row + BUS_GAP);
  /** Where a span of the first repetition falls in the window, each time that it does. */
  const spansOf = ({ transfer }: Placed, start: number, cycles: number): { x: number; width: number }[] =>
    repetitionsOf(transfer, period)
      .map((offset) => (((start + offset - from) % period) + period) % period)
      .flatMap((at) => [at, at - period])
      .filter((at) => at < shown && at + cycles > 0)
      .map((at) => ({
        x: LEFT + Math.max(0, at) * column,
        width: (Math.min(shown, at + cycles) - Math.max(0, at)) * column,
      }));

  const draw = (placed: Placed): ReactElement => {
    const { slot, transfer, accesses } = placed;
    const [y, height, part] = [slot.line * row, transfer.width * row, transferPart(slot.id)];
    const isLit = hovered.includes(part);
    const last = largest(transfer.receives, (receive) => receive.last);
    return (
      <g
        key={slot.id}
        style={{ color: seriesColour(transfers.findIndex(({ id }) => id === slot.id)) }}
        {...hoverProps(part)}
      >
        {spansOf(placed, transfer.send.first, last - transfer.send.first + 1).map(({ x, width }, index) => (
          <path
            key={index}
            d={`M${x} ${y + height - 6}v4h${width}v-4`}
            fill="none"
            stroke="currentColor"
            strokeWidth={isLit ? 3 : 1}
          />
        ))}
        {accesses.flatMap(({ kind, start, cycles }) =>
          spansOf(placed, start, cycles).map(({ x, width }) => (
            <g
              key={`${start} ${x}`}
              className={['gantt-bar', kind === 'transfer' && 'solid', isLit && 'hovered']
                .filter(Boolean)
                .join(' ')}
            >
              <title>{`${slot.id}: ${kind} on lines ${slot.line} to ${slot.line + transfer.width - 1}`}</title>
              <rect x={x + 0.5} y={y + 0.5} width={width - 1} height={height - 1} rx={1.5} />
              {width >= 7 && (
                <text
                  transform={`translate(${x + width / 2 - 3} ${y + 3}) rotate(90)`}
                  fontSize={Math.min(11, width + 1)}
                >
                  {({ transfer: '', write: 'W ', read: 'R ' }[kind] + slot.id).slice(
                    0,
                    Math.max(0, (height - 6) / LETTER),
                  )}
                </text>
              )}
            </g>
          )),
        )}
      </g>
    );
  };
  return (
    <>
      <div className="picture-key">
        Solid: immediate. W, R: RAM write, read. Brackets: mobility.
        {period > shown && (
          <NumberField
            label="First cycle shown"
            value={from}
            min={1}
            max={period}
            integer
            onCommit={(value) => setWanted(value ?? 1)}
          />
        )}
      </div>
      <ZoomPane label="Bus lines against cycles" width={WIDTH} height={topOf(buses.length)}>
        <g className="axes">
          <text y={10}>Line</text>
          {range(shown).map((step) => (
            <g key={step} transform={`translate(${LEFT + step * column} 0)`}>
              <line className="grid" y1={TOP} y2={topOf(buses.length) - BUS_GAP} />
              {step % Math.ceil(24 / column) === 0 && (
                <text x={column / 2} y={10} textAnchor="middle">
                  {from + step}
                </text>
              )}
            </g>
          ))}
        </g>
        {buses.map((bus, index) => (
          <g key={index} transform={`translate(0 ${topOf(index)})`}>
            <g className="axes">
              <rect className="spine" x={LEFT} width={WIDTH - LEFT} height={widthOf(bus) * row} />
              <text x={LEFT - 4} y={9} textAnchor="end">
                0
              </text>
              {widthOf(bus) * row > 22 && (
                <text x={LEFT - 4} y={widthOf(bus) * row} textAnchor="end">
                  {widthOf(bus) - 1}
                </text>
              )}
            </g>
            {bus.map(draw)}
          </g>
        ))}
      </ZoomPane>
    </>
  );
}
