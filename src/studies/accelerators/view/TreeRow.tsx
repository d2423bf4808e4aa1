import { memo, type ReactElement } from 'react';
import type { Program, RegionKind } from '../../../model/program';
import { forbiddenReason, regionName } from '../../../model/program-queries';
import { formatCount, formatPercent } from '../../../model/quantity';
import { regionPart } from '../../../ui/inputs/program/regions';
import { hoverProps } from '../../../ui/store/highlight';
import type { Row } from './outline';
import { clipped } from '../../../ui/diagram/clipped';

export const ROW_HEIGHT = 21;
export const INDENT = 13;
const BAR_WIDTH = 44;
const CHARACTER_WIDTH = 6.5;

const GLYPHS: Record<RegionKind, string> = {
  root: '',
  function: 'M3-4.5C0-6 1 6-3 4.5M-2.5-1H3',
  loop: 'M3.6-1.6A4 4 0 1 0 3.4 2M4.2-4.8v3.4H.8',
  branch: 'M0-4.6 4.6 0 0 4.6-4.6 0z',
  block: 'M-3.5-3.5h7v7h-7z',
};

/** `chosen` has an accelerator, `included` lies within one, and `holding` hides one. */
export type RowState = 'chosen' | 'included' | 'holding' | 'plain';

interface TreeRowProps {
  program: Program;
  row: Row;
  index: number;
  width: number;
  state: RowState;
  /** A few words on its accelerator, or on the user's choice. */
  badge?: string;
  isHovered: boolean;
  isCurrent: boolean;
  onToggle(row: Row): void;
  onPick(row: Row): void;
}

export const rowId = (row: Row): string => `region-row-${row.key.replaceAll(' ', '-')}`;

export const TreeRow = memo(function TreeRow({
  program,
  row,
  index,
  width,
  state,
  badge,
  isHovered,
  isCurrent,
  onToggle,
  onPick,
}: TreeRowProps): ReactElement {
  const { region, folded, depth, share, isOpen } = row;
  const { kind } = program.regions[region];
  const forbidden = !folded && kind === 'block' ? forbiddenReason(program, region) : undefined;
  const name = folded
    ? formatCount(folded.length, region === 0 ? 'cold function' : 'cold region')
    : regionName(program, region);
  const note =
    badge ??
    (forbidden &&
      `⊘ ${forbidden.replace(/^.*\b(calls|uses) (\S+), which.*/, '$2').replace(/ \(line \d+\)/, '')}`);
  const left = depth * INDENT;
  const barLeft = width - BAR_WIDTH - 44;
  const room = Math.floor((barLeft - left - 36) / CHARACTER_WIDTH);
  const noteRoom = Math.floor(1.1 * (room - name.length - 1));
  const stateText = {
    chosen: 'accelerated',
    included: 'inside an accelerator',
    holding: 'holds an accelerator',
    plain: '',
  }[state];
  const description = [
    name,
    `${formatPercent(share)} of the time`,
    stateText,
    badge,
    forbidden && `stays in software: it ${forbidden}`,
  ]
    .filter(Boolean)
    .join(', ');
  return (
    <g
      id={rowId(row)}
      role="treeitem"
      aria-label={description}
      aria-level={depth + 1}
      aria-expanded={isOpen}
      aria-selected={isCurrent}
      className={`tree-row ${state}${isHovered ? ' hovered' : ''}${folded ? ' folded' : ''}`}
      transform={`translate(0 ${(index + 0.5) * ROW_HEIGHT})`}
      onClick={() => (folded ? onToggle(row) : onPick(row))}
      {...(folded ? {} : hoverProps(regionPart(region)))}
    >
      <title>{description}</title>
      <rect
        className="row-back"
        x={left + 11}
        y={1 - ROW_HEIGHT / 2}
        width={width - left - 11}
        height={ROW_HEIGHT - 2}
        rx={4}
      />
      {isOpen !== undefined && (
        <g
          transform={`translate(${left + 5} 0)`}
          onClick={(event) => {
            event.stopPropagation();
            onToggle(row);
          }}
        >
          <rect x={-8} y={-ROW_HEIGHT / 2} width={16} height={ROW_HEIGHT} fill="transparent" />
          <path className="twisty" d={isOpen ? 'M-3.5-2h7L0 2.5z' : 'M-2-3.5v7L2.5 0z'} />
        </g>
      )}
      {!folded && <path className="glyph" d={GLYPHS[kind]} transform={`translate(${left + 21} 0)`} />}
      <text
        x={left + (folded ? 16 : 31)}
        dy="0.34em"
        className={kind === 'function' && !folded ? 'row-name function' : 'row-name'}
      >
        {clipped(name, room)}
        {note && noteRoom > 3 && (
          <tspan className="row-note" dx={7}>
            {clipped(note, noteRoom)}
          </tspan>
        )}
      </text>
      <rect
        className="share-bar"
        x={barLeft}
        y={-4}
        width={Math.max(0.5, Math.min(1, share) * BAR_WIDTH)}
        height={8}
        rx={1.5}
      />
      <text className="row-share" x={width - 4} dy="0.34em" textAnchor="end">
        {share > 0 && share < 0.001 ? '<0.1%' : formatPercent(Number(share.toFixed(3)))}
      </text>
    </g>
  );
});
