import { type ReactElement, useMemo } from 'react';
import { isOperation, type NamedGraph, type NamedNode, operationName } from '../../model/dataflow';
import { formatCount, formatShort } from '../../model/quantity';
import { nodePart } from '../../studies/dataflow-input';
import { hoverProps, useHighlight } from '../store/highlight';
import { type LayeredGraph, useLayeredLayout } from './use-layered-layout';
import { ZoomPane } from './ZoomPane';
import './datapath.css';

/** How a study marks a node. The tag says in a few characters what the colour says. */
export interface NodeMark {
  colour: string;
  tag: string;
}

interface DataflowPictureProps {
  label: string;
  graph: NamedGraph;
  /** With marks, operations leave room for a tag. */
  markOf?(node: NamedNode): NodeMark | undefined;
}

const MOST_NODES = 300;
const HEIGHT = 18;
const LAYER_GAP = 14;
const CHARACTER_WIDTH = 6.6;
const TAG_CHARACTERS = 4;
const MOST_CHARACTERS = 14;
const SIGNS: Partial<Record<string, string>> = { add: '+', sub: '−', mul: '×', div: '÷' };

function textOf(node: NamedNode): string {
  if (node.value !== undefined) return formatShort(node.value);
  const name = isOperation(node) && !node.opcode.match(/load|store|call/) ? operationName(node) : node.id;
  return (
    (isOperation(node) && SIGNS[name]) ||
    (name.length > MOST_CHARACTERS ? `…${name.slice(1 - MOST_CHARACTERS)}` : name)
  );
}

const pointsOf = (path: string): number[][] =>
  path
    .slice(1)
    .split(/[LM]/)
    .map((point) => point.split(' ').map(Number));

/** An edge's delay is written on its last stretch, beside the operand that it reaches. */
function delayPlace(path: string): { x: number; y: number } {
  const [[x, y]] = pointsOf(path).slice(-1);
  return { x, y: y - 5 };
}

/** Feedback runs upwards, so every edge shows its direction. */
function arrowhead(path: string): string {
  const [[fromX, fromY], [x, y]] = pointsOf(path).slice(-2);
  const [dx, dy] = [x - fromX, y - fromY].map((step) => Math.sign(Math.round(step)));
  return `M${x} ${y}l${-4 * dx - 2 * dy} ${-4 * dy - 2 * dx}l${4 * dy} ${4 * dx}z`;
}

function Drawing({ label, graph, markOf }: DataflowPictureProps): ReactElement {
  const hasTags = markOf !== undefined;
  const shape = useMemo(
    (): LayeredGraph => ({
      nodes: graph.nodes.map((node) => ({
        width:
          14 + CHARACTER_WIDTH * (textOf(node).length + (hasTags && isOperation(node) ? TAG_CHARACTERS : 0)),
        height: HEIGHT,
      })),
      edges: graph.edges.map(({ from, to }) => ({ from, to })),
    }),
    [graph, hasTags],
  );
  const layout = useLayeredLayout(shape, LAYER_GAP);
  const hovered = useHighlight((state) => state.hovered);
  if (!layout) return <p className="placeholder">Laying out the graph…</p>;
  const pathOf = (isOrder: boolean): string =>
    layout.edges.filter((_, edge) => (graph.edges[edge].port === null) === isOrder).join('');
  return (
    <ZoomPane label={label} width={layout.width} height={layout.height} resetOn={layout}>
      <g className="datapath">
        <path className="wires" d={pathOf(false)} />
        <path className="wires order" d={pathOf(true)} />
        <path className="arrows" d={layout.edges.filter(Boolean).map(arrowhead).join('')} />
        {graph.nodes.map((node, index) => {
          const [mark, part, { width }] = [markOf?.(node), nodePart(graph.name, node.id), shape.nodes[index]];
          return (
            <g
              key={node.id}
              className={`unit${mark ? ' marked' : ''}${hovered.includes(part) ? ' hovered' : ''}`}
              style={mark && { color: mark.colour }}
              transform={`translate(${layout.nodes[index].x} ${layout.nodes[index].y})`}
              {...hoverProps(part)}
            >
              <title>{node.id}</title>
              <rect width={width} height={HEIGHT} rx={isOperation(node) ? 2 : HEIGHT / 2} />
              <text x={width / 2} y={13}>
                {mark ? `${textOf(node)} ${mark.tag}` : textOf(node)}
              </text>
            </g>
          );
        })}
        {graph.edges.map(
          ({ distance }, edge) =>
            distance > 0 && (
              <text key={edge} className="delay" {...delayPlace(layout.edges[edge])}>
                {distance}D
              </text>
            ),
        )}
      </g>
    </ZoomPane>
  );
}

/** A dataflow graph, flowing downwards. 2D on an edge is a delay of two samples, and a dotted edge only orders. */
export function DataflowPicture(props: DataflowPictureProps): ReactElement {
  const { length } = props.graph.nodes;
  if (length <= MOST_NODES) return <Drawing {...props} />;
  return <p className="placeholder">With {formatCount(length, 'node')} the graph is too large to draw.</p>;
}
