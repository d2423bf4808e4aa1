import { type ReactElement, useMemo, useRef, useState } from 'react';
import { formatCount } from '../../../model/quantity';
import { largest } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { useHighlight } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { useSize } from '../../../ui/widgets/use-size';
import { overlapGraphOf } from '../overlap-graph';
import type { Catalogue } from '../region';
import type { Props } from './props';
import { columnsIn, GUTTER, RegionRow, ROW_HEIGHT, STATES } from './RegionRow';
import { chosenIn, partOf, usePicked } from './shown-regions';

const FIRST_ROWS = 80;
const MOST_ROWS = 640;
const MOST_DEPTH = 7;
/** With more conflicts than this, only those of one region are drawn. */
const MOST_ARCS = 120;
const LEAST_WIDTH = 340;

interface Outline {
  rows: { position: number; depth: number; isUnderParent: boolean }[];
  hidden: number;
  /** Pairs of rows; empty where there are too many. */
  conflicts: [number, number][];
  /** For a position, its pairs of rows. */
  conflictsOf(position: number): [number, number][];
}

/** The matching regions with the most merit, in their nesting. It does not depend on the design, so rows stay put. */
function outlineOf({ regions, versions }: Catalogue, query: string, most: number): Outline {
  const merits = versions.map((own) => largest(own, ({ merit }) => merit, -Infinity));
  const matching = [...regions.keys()].filter(
    (position) =>
      versions[position].length > 0 && regions[position].identity.name.toLowerCase().includes(query),
  );
  // Most of a program's blocks would lose in hardware, so at first those are left out.
  const isWorthARow = (position: number): boolean =>
    merits[position] > 0 || !regions[position].identity.region || query !== '' || most > FIRST_ROWS;
  const shown = matching
    .filter(isWorthARow)
    .toSorted((a, b) => merits[b] - merits[a])
    .slice(0, most)
    .sort((a, b) => a - b);
  const rowOf = new Map(shown.map((position, row) => [position, row]));
  const depths: number[] = [];
  for (const { parent } of regions)
    depths.push(parent === null ? 0 : depths[parent] + Number(rowOf.has(parent)));
  const conflictsOf = (position: number): [number, number][] => {
    const row = rowOf.get(position);
    const rivals = row === undefined ? [] : overlapGraphOf(regions)(position);
    return rivals.flatMap((rival) => rowOf.get(rival) ?? []).map((other) => [row ?? 0, other]);
  };
  const all = shown.length > FIRST_ROWS ? [] : shown.flatMap(conflictsOf).filter(([a, b]) => a < b);
  return {
    rows: shown.map((position) => ({
      position,
      depth: Math.min(MOST_DEPTH, depths[position]),
      isUnderParent: rowOf.has(regions[position].parent ?? -1),
    })),
    hidden: matching.length - shown.length,
    conflicts: all.length > MOST_ARCS ? [] : all,
    conflictsOf,
  };
}

/** Row 0 is the heading. */
function arc([from, to]: [number, number]): string {
  const [y1, y2] = [from, to].map((row) => (row + 1.5) * ROW_HEIGHT);
  const reach = GUTTER - 1.3 * GUTTER * (1 - 0.75 ** Math.abs(from - to));
  return `M${GUTTER} ${y1}C${reach} ${y1} ${reach} ${y2} ${GUTTER} ${y2}`;
}

function Conflicts({
  outline,
  catalogue,
  picked,
}: {
  outline: Outline;
  catalogue: Catalogue;
  picked: number;
}): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const under = outline.rows.find(
    ({ position }) => hovered.length === 1 && partOf(catalogue.regions[position].identity) === hovered[0],
  );
  return (
    <>
      <path className="overlaps" d={outline.conflicts.map(arc).join('')} />
      <path
        className="overlaps lit"
        d={outline
          .conflictsOf(under?.position ?? picked)
          .map(arc)
          .join('')}
      />
    </>
  );
}

export function RegionList({ catalogue, design, choices }: Props & { catalogue: Catalogue }): ReactElement {
  const { regions, versions } = catalogue;
  const frame = useRef<HTMLDivElement>(null);
  const width = Math.max(LEAST_WIDTH, useSize(frame).width - 16);
  const [query, setQuery] = useState('');
  const [most, setMost] = useState(FIRST_ROWS);
  const outline = useMemo(
    () => outlineOf(catalogue, query.trim().toLowerCase(), most),
    [catalogue, query, most],
  );
  const picked = usePicked(catalogue);
  const chosen = chosenIn(catalogue, design);
  const rivalsOf = overlapGraphOf(regions);
  const stateOf = (position: number): keyof typeof STATES => {
    if (chosen.has(position)) return 'chosen';
    if (choices.forbidden.includes(regions[position].key)) return 'forbidden';
    return rivalsOf(position).some((rival) => chosen.has(rival)) ? 'excluded' : 'free';
  };
  return (
    <>
      {(outline.hidden > 0 || most > FIRST_ROWS || query !== '') && (
        <div className="regions-bar">
          <input
            type="search"
            aria-label="Find a region"
            placeholder="Find a region"
            value={query}
            onChange={({ target }) => setQuery(target.value)}
          />
          {outline.hidden > 0 && (
            <button
              type="button"
              className="link"
              disabled={most >= MOST_ROWS}
              onClick={() => setMost(2 * most)}
            >
              {formatCount(outline.hidden)} more, of less merit
            </button>
          )}
        </div>
      )}
      <div className="regions-frame" ref={frame}>
        <ZoomPane
          label="Regions"
          width={width}
          height={(outline.rows.length + 1) * ROW_HEIGHT}
          fit="width"
          resetOn={query}
        >
          <text className="column-name" x={0} y={15}>
            {outline.rows.length > 0 ? 'conflicts' : 'No region to show'}
          </text>
          {Object.entries(columnsIn(width)).map(([name, end]) => (
            <text key={name} className="column-name" x={end} y={15} textAnchor="end">
              {name}
            </text>
          ))}
          <Conflicts outline={outline} catalogue={catalogue} picked={picked} />
          {outline.rows.map(({ position, depth, isUnderParent }, row) => (
            <RegionRow
              key={position}
              region={regions[position]}
              versions={versions[position]}
              row={row + 1}
              depth={depth}
              isUnderParent={isUnderParent}
              width={width}
              state={stateOf(position)}
              version={chosen.get(position)}
              isPicked={position === picked}
            />
          ))}
        </ZoomPane>
      </div>
      <div className="regions-bar">
        {picked < 0 ? (
          <span>✓ chosen &ensp;× overlaps a chosen one &ensp;Click a region to force or forbid it.</span>
        ) : (
          <>
            <span className="picked-name">
              <b>{regions[picked].identity.name}</b>:{' '}
              {regions[picked].obstacle ?? STATES[stateOf(picked)].text}
            </span>
            <ChoiceButtons choice={regions[picked].key} />
          </>
        )}
      </div>
    </>
  );
}
