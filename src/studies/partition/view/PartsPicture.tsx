import { type ReactElement, useMemo, useState } from 'react';
import { formatShort } from '../../../model/quantity';
import { largest, range, sum } from '../../../search/collections';
import { useDragAndDrop } from '../../../ui/diagram/use-drag-and-drop';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { Closeness } from '../closeness';
import { specificationOf } from '../specification';
import { moveObject, type Props } from './props';
import { clipped } from '../../../ui/diagram/clipped';

const COLUMN = 106;
const COLUMNS = 3;
const GAP = 26;
const MARGIN = 6;
const HEADER = 33;
const ROW = 18;
const MOST_CHARACTERS = 15;
const CLOSEST_NAMED = 3;

export function PartsPicture({ input: { graph }, knobs, design, explained }: Props): ReactElement {
  const [picked, setPicked] = useState('asic1');
  const hovered = useHighlight((state) => state.hovered);
  const { drag, itemProps, targetProps, label } = useDragAndDrop((object, component) => {
    setPicked(component);
    if (explained) moveObject(explained.design, object, component);
  });
  const metrics = useMemo(() => new Closeness(specificationOf(graph), 'objects'), [graph]);
  const seed = drag?.over ?? picked;
  const detail = explained?.detail;
  // Section 4.3: how close each object outside a part is to all that are in it.
  const closeness = useMemo(() => {
    const isInside = (object: number): boolean => detail?.components[detail.homes[object]]?.name === seed;
    const [part, closenessOf] = [metrics.groupOf(metrics.items.filter(isInside)), metrics.weighted(knobs)];
    const outside = part.members.length > 0 ? metrics.items.filter((object) => !isInside(object)) : [];
    return new Map(outside.map((object) => [object, closenessOf(part, metrics.groupOf([object]))]));
  }, [metrics, knobs, detail, seed]);
  if (!design || !detail) return <p className="placeholder">No partition meets these limits.</p>;

  const { nodes, channels } = graph;
  const { components, homes } = detail;
  const members = components.map((_, home) => metrics.items.filter((object) => homes[object] === home));
  const left = (home: number): number => (home % COLUMNS) * (COLUMN + GAP);
  const heights = range(Math.ceil(components.length / COLUMNS)).map(
    (row) =>
      HEADER +
      largest(members.slice(row * COLUMNS, (row + 1) * COLUMNS), (own) => own.length, 2) * ROW +
      MARGIN,
  );
  const above = (home: number): number =>
    sum(heights.slice(0, Math.floor(home / COLUMNS)), (height) => height + MARGIN);
  const top = (object: number): number =>
    above(homes[object]) + HEADER + members[homes[object]].indexOf(object) * ROW;
  const closest = [...closeness].sort((a, b) => b[1] - a[1]).slice(0, CLOSEST_NAMED);
  const most = closest.at(0)?.[1] || 1;
  const isLit = (object: number): boolean => hovered.includes(nodes[object].part);
  const pathOf = (from: number, to: number): string => {
    const [a, b] = [from, to].sort((one, other) => left(homes[one]) - left(homes[other]));
    const [start, end] = [a, b].map((object) => top(object) + ROW / 2 - 1);
    const x = left(homes[a]) + COLUMN - MARGIN;
    const bend = x + Math.min(GAP, 6 + Math.abs(end - start) / 6);
    if (left(homes[a]) === left(homes[b]))
      return `M${x} ${start}C${bend} ${start} ${bend} ${end} ${x} ${end}`;
    const other = left(homes[b]) + MARGIN;
    return `M${x} ${start}C${x + GAP} ${start} ${other - GAP} ${end} ${other} ${end}`;
  };
  return (
    <>
      <div className="picture-key" role="status">
        {closest.length > 0
          ? `Bars: closest to ${seed} are ${closest.map(([object, value]) => `${nodes[object].name} ${value.toFixed(2)}`).join(', ')}`
          : 'Pick a part to see what is closest to it.'}
      </div>
      <div className="picture-key">Drag an object onto a part. Round: a variable. Thick: on a bus.</div>
      <ZoomPane
        label="Access graph in its parts"
        width={COLUMNS * (COLUMN + GAP) - GAP / 2}
        height={sum(heights, (height) => height + MARGIN)}
        fit="width"
      >
        {components.map(({ name, kind, size, pins }, home) => (
          <g
            key={name}
            className={name === seed ? 'system-part picked' : 'system-part'}
            transform={`translate(${left(home)} ${above(home)})`}
            onClick={() => setPicked(name)}
          >
            <rect width={COLUMN} height={heights[Math.floor(home / COLUMNS)]} rx={6} {...targetProps(name)} />
            <text className="picture-heading" x={MARGIN} y={14}>
              {name}
            </text>
            <text x={MARGIN} y={27}>
              {formatShort(size)}
              {kind === 'asic' ? '' : ' B'}, {pins} pins
            </text>
          </g>
        ))}
        {channels.map(({ from, to }, channel) => {
          if (to >= homes.length) return null;
          const classes = [
            'channel',
            homes[from] !== homes[to] && 'crossing',
            (isLit(from) || isLit(to)) && 'hovered',
          ];
          return <path key={channel} className={classes.filter(Boolean).join(' ')} d={pathOf(from, to)} />;
        })}
        {metrics.items.map((object) => {
          const { name, kind, size, part } = nodes[object];
          const [width, near] = [COLUMN - 2 * MARGIN, closeness.get(object)];
          return (
            <g
              key={name}
              className={isLit(object) ? 'system-object hovered' : 'system-object'}
              style={{ color: seriesColour(homes[object]) }}
              transform={`translate(${left(homes[object]) + MARGIN} ${top(object)})`}
              {...hoverProps(part)}
              {...itemProps(name)}
            >
              <title>{`${name}: size ${formatShort(size)}${near === undefined ? '' : `, closeness to ${seed} ${near.toFixed(3)}`}`}</title>
              <rect width={width} height={ROW - 3} rx={kind === 'variable' ? 8 : 1} />
              {near !== undefined && (
                <rect
                  className="closeness"
                  x={5}
                  y={ROW - 6}
                  width={((width - 10) * near) / most}
                  height={3}
                />
              )}
              <text x={5} y={11}>
                {clipped(name, MOST_CHARACTERS)}
              </text>
            </g>
          );
        })}
      </ZoomPane>
      {label}
    </>
  );
}
