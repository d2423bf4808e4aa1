import { type ReactElement, useMemo, useState } from 'react';
import { arrayPart, type LoopGraph } from '../../../model/loop-graph';
import { formatCount, formatNumber } from '../../../model/quantity';
import { range } from '../../../search/collections';
import { type LayeredGraph, useLayeredLayout } from '../../../ui/diagram/use-layered-layout';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import type { LoopGraphInput } from '../../loop-graph-input';
import type { Detail } from '../explain';
import { partOfLoop, type Props } from './props';
import { clipped } from '../../../ui/diagram/clipped';

const LOOP_HEIGHT = 19;
const ARRAY_HEIGHT = 14;
const MOST_CHARACTERS = 14;
const MOST_BUFFERS_DRAWN = 3;
const BUFFER = 9;
/** A graph of more loops starts with only their accelerators and buffers, since names would be too small to read. */
const MOST_NAMED_LOOPS = 16;
const BRIEF_WIDTH = 32;

const textWidth = (text: string, characterPx: number): number =>
  Math.min(MOST_CHARACTERS, text.length) * characterPx;

/** The arrays that each loop is the first to write. They hang under it, which halves the depth of the drawing. */
const outputsOf = ({ loops, arrays }: LoopGraph): number[][] =>
  loops.map((_, loop) => [...arrays.keys()].filter((array) => arrays[array].edges[0].from === loop));

function shapeOf(graph: LoopGraph, isBrief: boolean): LayeredGraph {
  const outputs = outputsOf(graph);
  return {
    nodes: graph.loops.map(({ name }, loop) => ({
      width: isBrief
        ? BRIEF_WIDTH
        : Math.max(
            textWidth(name, 7) + 68,
            ...outputs[loop].map((array) => textWidth(graph.arrays[array].name, 6) + 48),
          ),
      height: LOOP_HEIGHT + outputs[loop].length * ARRAY_HEIGHT,
    })),
    edges: graph.arrays.flatMap(({ edges }) => edges),
  };
}

interface DrawingProps {
  input: LoopGraphInput;
  detail: Detail;
  isBrief: boolean;
}

function Drawing({ input, detail, isBrief }: DrawingProps): ReactElement {
  const { graph, loops, arrays } = detail;
  const [shape, outputs] = useMemo(
    () => [shapeOf(graph, isBrief), outputsOf(graph)] as const,
    [graph, isBrief],
  );
  const layout = useLayeredLayout(shape, 9);
  const hovered = useHighlight((state) => state.hovered);
  if (!layout) return <p className="placeholder">Laying out the graph…</p>;
  const classOf = (name: string, part: string): string => (hovered.includes(part) ? `${name} hovered` : name);
  const edgeParts = graph.arrays.flatMap(({ name, edges }) => edges.map(() => arrayPart(name)));
  return (
    <ZoomPane label="Accelerator pipeline" width={layout.width} height={layout.height} resetOn={layout}>
      {layout.edges.map((path, edge) => (
        <path key={edge} className={classOf('stream-edge', edgeParts[edge])} d={path} />
      ))}
      {graph.loops.map(({ name, trip }, loop) => {
        const { accelerator, interval, cycles, cost } = loops[loop];
        const [{ width }, { x, y }, part] = [shape.nodes[loop], layout.nodes[loop], partOfLoop(input, name)];
        return (
          <g key={name} transform={`translate(${x} ${y})`}>
            <g
              className={classOf('stream-loop', part)}
              style={{ color: seriesColour(accelerator) }}
              {...hoverProps(part)}
            >
              <title>{`${name}, II=${interval}: ${formatCount(trip, 'iteration')} in ${formatCount(cycles, 'cycle')}; alone it would cost ${formatNumber(cost)}`}</title>
              <rect width={width} height={LOOP_HEIGHT} rx={4} />
              <text className="picture-heading" x={5} y={14}>
                {isBrief ? `A${accelerator + 1}` : clipped(name, MOST_CHARACTERS)}
              </text>
              <text x={width - 4} y={14} textAnchor="end">
                {!isBrief && `A${accelerator + 1}, II=${interval}`}
              </text>
            </g>
            {outputs[loop].map((array, row) => {
              const [{ name: label }, { count }] = [graph.arrays[array], arrays[array]];
              const isCounted = count > (isBrief ? 2 : MOST_BUFFERS_DRAWN);
              return (
                <g
                  key={label}
                  className={classOf('stream-array', arrayPart(label))}
                  transform={`translate(0 ${LOOP_HEIGHT + row * ARRAY_HEIGHT})`}
                  {...hoverProps(arrayPart(label))}
                >
                  <title>{`${label}: ${formatCount(count, 'buffer')}, for ${formatNumber(arrays[array].cost)}`}</title>
                  <rect x={3} width={width - 6} height={ARRAY_HEIGHT} />
                  <text x={7} y={11}>
                    {!isBrief && clipped(label, MOST_CHARACTERS)}
                  </text>
                  {range(isCounted ? 1 : count).map((buffer) => (
                    <rect
                      key={buffer}
                      className="buffer"
                      x={width - 4 - (BUFFER + 2) * (buffer + 1)}
                      y={3}
                      width={BUFFER}
                      height={BUFFER - 1}
                    />
                  ))}
                  {isCounted && (
                    <text x={width - 17} y={11} textAnchor="end">
                      {isBrief ? count : `${count}×`}
                    </text>
                  )}
                </g>
              );
            })}
          </g>
        );
      })}
    </ZoomPane>
  );
}

export function PipelinePicture({ input, design, explained }: Props): ReactElement {
  const [isOpened, setOpened] = useState(false);
  if (!design || !explained) return <p className="placeholder">No pipeline meets this period.</p>;
  const isLarge = explained.detail.loops.length > MOST_NAMED_LOOPS;
  const isBrief = isLarge && !isOpened;
  return (
    <>
      <div className="picture-key">
        {isBrief
          ? 'A2: a loop on accelerator 2. ■: a buffer.'
          : 'A2, II=3: accelerator 2, interval 3. Two ■ are ping-pong buffers.'}
        {isLarge && (
          <label>
            <input type="checkbox" checked={isOpened} onChange={({ target }) => setOpened(target.checked)} />{' '}
            names
          </label>
        )}
      </div>
      <Drawing input={input} detail={explained.detail} isBrief={isBrief} />
    </>
  );
}
