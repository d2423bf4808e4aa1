import type { ReactElement } from 'react';
import { range } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { nodePart } from '../../dataflow-input';
import { type Mapping, type OperatorArray, segmentsOf } from '../design';

const CELL = { width: 44, height: 14 };
const TRACK = 3;
const MARGIN = 4;
const PAD = 8;
const PORT_GAP = 12;

/** The operators in their channels, with the wires of one graph. A dot on the edge is a pad. */
export function ArrayDrawing({
  array: { rows, columns, tracks },
  mapping,
}: {
  array: OperatorArray;
  mapping?: Mapping;
}): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const channel = 2 * MARGIN + TRACK * (tracks - 1);
  /** An even coordinate is a channel, of which this gives a track; an odd one is the middle of a cell. */
  const along =
    (size: number) =>
    (at: number, track = 0) =>
      PAD + Math.floor(at / 2) * (channel + size) + (at % 2 ? channel + size / 2 : MARGIN + TRACK * track);
  const [xOf, yOf] = [along(CELL.width), along(CELL.height)];
  const [right, bottom] = [xOf(2 * columns, tracks - 1), yOf(2 * rows.length, tracks - 1)];
  const cells = new Map(mapping?.cells.map((cell) => [cell.node, cell]));
  const seated = new Map(mapping?.cells.map(({ node, row, column }) => [`${row} ${column}`, node]));
  const partOf = (node: string): string => nodePart(mapping?.graph ?? '', node);

  const wires = (mapping?.wires ?? []).map(({ from, to, port, track, path }) => {
    const isFromEdge = !cells.has(from);
    const segments = segmentsOf(path);
    const pointOf = ([x, y]: number[], shift = 0): number[] => [xOf(x, track) + shift, yOf(y, track)];
    const padOf = ([x, y]: number[], shift: number): number[] =>
      x === 0 ? [2, yOf(y, track)] : [xOf(x, track) + shift, y === 0 ? 2 : bottom + PAD];
    const [first, last] = [segments[0], segments[segments.length - 1]];
    const shift = cells.has(to) ? PORT_GAP * (port === 2 ? 0.3 : 2 * port - 1) : 0;
    const startShift = isFromEdge && segments.length === 1 ? shift : 0;
    const corners = segments.slice(1).flatMap(([x, y], at) => {
      const [beforeX, beforeY] = segments[at];
      return x === beforeX || y === beforeY ? [] : [pointOf(x % 2 ? [beforeX, y] : [x, beforeY])];
    });
    const start = isFromEdge ? padOf(first, startShift) : [xOf(first[0]), yOf(first[1] - 1)];
    const end = cells.has(to) ? [xOf(last[0]) + shift, yOf(last[1] + 1)] : padOf(last, 0);
    const points = [start, pointOf(first, startShift), ...corners, pointOf(last, shift), end];
    return {
      to,
      pads: [...(isFromEdge ? [start] : []), ...(cells.has(to) ? [] : [end])],
      d: `M${points.join('L')}`,
      isFromEdge,
    };
  });
  const channels = range(tracks).flatMap((track) => [
    ...range(rows.length + 1).map((row) => `M${xOf(0)} ${yOf(2 * row, track)}H${right}`),
    ...range(columns + 1).map((column) => `M${xOf(2 * column, track)} ${yOf(0)}V${bottom}`),
  ]);
  return (
    <ZoomPane label="Array" width={right + PAD} height={bottom + PAD + 2}>
      <g className="lattice">
        <path className="tracks" d={channels.join('')} />
        {wires.map(({ to, d, pads, isFromEdge }, at) => (
          <g
            key={at}
            className={`wire${isFromEdge ? ' outer' : ''}${hovered.includes(partOf(to)) ? ' hovered' : ''}`}
          >
            <path d={d} />
            {pads.map(([x, y], pad) => (
              <circle key={pad} cx={x} cy={y} r={2} />
            ))}
          </g>
        ))}
        {rows.flatMap((kind, row) =>
          range(columns).map((column) => {
            const node = seated.get(`${row} ${column}`);
            return (
              <g
                key={`${row} ${column}`}
                className={node ? `cell used${hovered.includes(partOf(node)) ? ' hovered' : ''}` : 'cell'}
                transform={`translate(${xOf(2 * column + 1)} ${yOf(2 * row + 1)})`}
                {...(node && hoverProps(partOf(node)))}
              >
                <title>{node ? `${node}, on ${kind}` : `${kind}, unused`}</title>
                <rect x={-CELL.width / 2} y={-CELL.height / 2} {...CELL} rx={2} />
                <text y={4}>{kind.split(' ')[0].slice(0, 6)}</text>
              </g>
            );
          }),
        )}
      </g>
    </ZoomPane>
  );
}
