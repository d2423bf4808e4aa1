import { memo, type ReactElement } from 'react';
import { formatCount, formatNumber, formatShort } from '../../../model/quantity';
import { mostBy } from '../../../search/collections';
import { focusPart, hoverProps, useIsHovered } from '../../../ui/store/highlight';
import type { Region, RegionVersion } from '../region';
import { partOf } from './shown-regions';
import { clipped } from '../../../ui/diagram/clipped';

export const ROW_HEIGHT = 24;
export const GUTTER = 34;
const INDENT = 11;
const CHARACTER_WIDTH = 6.6;
const MOST_DOTS = 5;
const DOT_PITCH = 9;

export const STATES = {
  chosen: { mark: '✓', text: 'chosen' },
  excluded: { mark: '×', text: 'overlaps a chosen one' },
  forbidden: { mark: '⊘', text: 'forbidden' },
  free: { mark: '', text: 'in software' },
};

/** Where the columns end, from the left. */
export const columnsIn = (width: number): Record<'versions' | 'cost' | 'merit', number> => ({
  versions: width - 100,
  cost: width - 54,
  merit: width - 6,
});

interface RowProps {
  region: Region;
  versions: RegionVersion[];
  row: number;
  depth: number;
  /** Under its parent's row, a program's region needs no function in its name. */
  isUnderParent: boolean;
  width: number;
  state: keyof typeof STATES;
  /** The chosen one's index. */
  version: number | undefined;
  isPicked: boolean;
}

function VersionDots({
  count,
  version,
  end,
}: {
  count: number;
  version?: number;
  end: number;
}): ReactElement {
  if (count > MOST_DOTS)
    return (
      <text className="figure" x={end} y={16} textAnchor="end">
        {version === undefined ? count : `${version + 1} of ${count}`}
      </text>
    );
  return (
    <>
      {Array.from({ length: count }, (_, index) => (
        <circle
          key={index}
          className={index === version ? 'version taken' : 'version'}
          cx={end - 4 - DOT_PITCH * (count - 1 - index)}
          cy={ROW_HEIGHT / 2}
          r={3.2}
        />
      ))}
    </>
  );
}

/** It gives the figures of the chosen version, or else of the one with the most merit. */
export const RegionRow = memo(function RegionRow(props: RowProps): ReactElement {
  const { region, versions, row, depth, isUnderParent, width, state, version, isPicked } = props;
  const { name, bench } = region.identity;
  const part = partOf(region.identity);
  const isHovered = useIsHovered(part);
  const { cost, merit } = versions[version ?? -1] ?? mostBy(versions, ({ merit }) => merit);
  const shortName = isUnderParent && region.identity.region ? name.replace(/^\S+: /, '') : name;
  const columns = columnsIn(width);
  const left = GUTTER + 16 + INDENT * depth;
  const label = `${name}${bench ? ` of ${bench}` : ''}, ${STATES[state].text}, ${formatCount(versions.length, 'version')}, cost ${formatNumber(cost)}, merit ${formatNumber(merit)}`;
  return (
    <g
      className="candidate-row"
      data-state={state}
      data-hovered={isHovered}
      data-picked={isPicked}
      transform={`translate(0 ${row * ROW_HEIGHT})`}
      role="button"
      tabIndex={0}
      aria-label={label}
      onClick={() => focusPart(part)}
      onKeyDown={({ key }) => (key === 'Enter' || key === ' ') && focusPart(part)}
      {...hoverProps(part)}
    >
      <title>{label}</title>
      <rect x={GUTTER} y={1} width={width - GUTTER} height={ROW_HEIGHT - 2} rx={4} />
      <text className="state-mark" x={left - 8} y={16} textAnchor="middle">
        {STATES[state].mark || '·'}
      </text>
      <text className="candidate-name" x={left} y={16}>
        {clipped(shortName, Math.floor((columns.versions - 46 - left) / CHARACTER_WIDTH))}
      </text>
      <VersionDots count={versions.length} version={version} end={columns.versions} />
      <text className="figure" x={columns.cost} y={16} textAnchor="end">
        {formatShort(cost)}
      </text>
      <text className="figure" x={columns.merit} y={16} textAnchor="end">
        {formatShort(merit)}
      </text>
    </g>
  );
});
