import type { ReactElement, ReactNode } from 'react';
import { formatPercent, formatQuantity } from '../../../model/quantity';
import { clipped } from '../../../ui/diagram/clipped';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { type CoreGraphInput, corePart } from '../../core-graph-input';
import { withSlack } from '../platform';
import { ARBITER_WIDTH, DECODER_HEIGHT, type Layout, type Row } from './layout';
import { ARBITRATION_LABELS, linkParts } from './props';

/** Each has its own thickness as well as its own colour. */
const LOAD_CLASSES = [
  { name: 'light', label: 'to 25%', most: 0.25 },
  { name: 'medium', label: 'to 60%', most: 0.6 },
  { name: 'heavy', label: 'to 100%', most: withSlack(1) },
  { name: 'over', label: 'over', most: Infinity },
];

const wireClass = (load: number): string => `wire ${LOAD_CLASSES.find(({ most }) => load <= most)?.name}`;

export const useIsLit = (parts: readonly string[]): boolean =>
  useHighlight(({ hovered }) => parts.some((part) => hovered.includes(part)));

export function Linked({
  parts,
  title,
  children,
}: {
  parts: string[];
  title: string;
  children: ReactNode;
}): ReactElement {
  return (
    <g className={useIsLit(parts) ? 'lit' : undefined} {...hoverProps(...parts)}>
      <title>{title}</title>
      {children}
    </g>
  );
}

export function Masters({ layout }: { layout: Layout }): ReactElement {
  const { masters, columnWidth, headHeight, isNarrow } = layout;
  const boxHeight = headHeight - DECODER_HEIGHT - 2;
  const half = Math.min(10, columnWidth / 2 - 1);
  return (
    <>
      {masters.map(({ name, x, end }) => (
        <Linked key={name} parts={[corePart(name)]} title={`Master ${name}, and its decoder`}>
          <path className="trunk" d={`M${x},${boxHeight}V${end}`} />
          <rect
            className="master"
            x={x - columnWidth / 2 + 1}
            width={columnWidth - 2}
            height={boxHeight}
            rx={2}
          />
          <text
            className="middle"
            transform={`translate(${x},${boxHeight / 2})${isNarrow ? 'rotate(-90)' : ''}`}
            dy="0.35em"
          >
            {clipped(name, 12)}
          </text>
          <path
            className="logic"
            d={`M${x - half / 2},${boxHeight + 2}h${half}l${half / 2},${DECODER_HEIGHT}h${-2 * half}z`}
          />
        </Linked>
      ))}
    </>
  );
}

interface AccessPointProps {
  input: CoreGraphInput;
  layout: Layout;
  row: Row;
  isShort: boolean;
}

export function AccessPoint({ input, layout: { arbiterX }, row, isShort }: AccessPointProps): ReactElement {
  const { point, label, load, top, wires, lines } = row;
  const [high, low] = [wires[0].y - 4, wires[wires.length - 1].y + 4];
  const isShared = wires.length > 1;
  const spineX = arbiterX + ARBITER_WIDTH + 6;
  const middle = (high + low) / 2;
  const spine = `M${arbiterX},${middle}H${spineX}M${spineX},${lines[0].y}V${Math.max(middle, lines[lines.length - 1].y)}`;
  const scheme = isShared ? ARBITRATION_LABELS[point.arbitration] : 'local';
  return (
    <g data-bus={label}>
      <path
        className={wireClass(load)}
        d={spine + lines.map(({ y, end }) => `M${spineX},${y}H${end - 4}`).join('')}
      />
      {wires.map(({ master, links, mbps, load: own, x, y }) => (
        <Linked
          key={master}
          parts={linkParts(input, links)}
          title={`${master} to ${label}: ${formatQuantity(mbps, 'Mbps')}, ${formatPercent(own)} of the bus`}
        >
          <path className="halo" d={`M${x},${y}H${arbiterX}`} />
          <path className={wireClass(own)} d={`M${x},${y}H${arbiterX}`} />
          <circle className={isShared ? 'tap' : 'tap local'} cx={x} cy={y} r={2.4} />
        </Linked>
      ))}
      {isShared && (
        <path className="logic" d={`M${arbiterX},${high}l${ARBITER_WIDTH},4V${low - 4}l${-ARBITER_WIDTH},4z`}>
          <title>{`The arbiter of ${label}: ${scheme}`}</title>
        </path>
      )}
      <text className="soft" x={spineX + 6} y={top + 11}>
        <tspan className="strong">{label}</tspan>
        {` ${scheme} · ${formatQuantity(point.clockMhz, 'MHz')} · ${Math.round(100 * load)}% load`}
        {isShort && <tspan className="short"> ✗ too slow</tspan>}
      </text>
    </g>
  );
}

export function Key({ y }: { y: number }): ReactElement {
  return (
    <g className="key" transform={`translate(2,${y})`}>
      <path className="logic" d="M3,-4h6l3,7h-12z" />
      <text x={15}>decoder</text>
      <path className="logic" d="M58,-6l7,3v5l-7,3z" />
      <text x={68}>arbiter</text>
      <text x={112}>load</text>
      {LOAD_CLASSES.map(({ name, label }, index) => (
        <g key={name} transform={`translate(${138 + 58 * index},0)`}>
          <path className={`wire ${name}`} d="M0,0h13" />
          <text x={17}>{label}</text>
        </g>
      ))}
    </g>
  );
}
