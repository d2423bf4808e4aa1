import { stratify, tree } from 'd3';
import { type ReactElement, useMemo } from 'react';
import { groupBy, largest, sum } from '../../search/collections';
import { ZoomPane } from '../diagram/ZoomPane';
import { hoverProps } from '../store/highlight';
import './search-tree.css';

/** In the order of the search. */
export interface SearchTreeNode {
  parent: number | null;
  label: string;
  figures: string;
  story: string;
  /** `bound` and `known` are marked. */
  outcome: string;
  /** The node that is the best once this one has been visited. */
  best: number;
  /** Its edge is solid. */
  isTaken: boolean;
  parts: string[];
}

const NODE_HEIGHT = 29;
const LEVEL_GAP = 12;
const LONGEST_LABEL = 22;
/** A larger tree is not shrunk further; the view follows the search instead. */
const READABLE_SCALE = 0.8;

type Box = Record<'x' | 'y' | 'width' | 'height', number>;

/** Cut in the middle, since names differ at their ends. */
const shortened = (label: string): string =>
  label.length > LONGEST_LABEL
    ? `${label.slice(0, LONGEST_LABEL / 2)}…${label.slice(1 - LONGEST_LABEL / 2)}`
    : label;

const widthFor = (nodes: readonly SearchTreeNode[], least: number): number =>
  largest(nodes, ({ label, figures }) => 16 + 6.2 * Math.max(shortened(label).length, figures.length), least);

function layOut(nodes: readonly SearchTreeNode[], isSideways: boolean): Box[] {
  const width = widthFor(nodes, 100);
  const root = stratify<SearchTreeNode>()
    .id((_, index) => String(index))
    .parentId(({ parent }) => parent?.toString())([...nodes]);
  const placed = tree<SearchTreeNode>()
    .nodeSize([isSideways ? NODE_HEIGHT + 4 : width + 10, NODE_HEIGHT + LEVEL_GAP])
    .separation(() => 1)(root)
    .descendants();
  const shift = largest(placed, ({ x }) => -x);
  // Sideways, each level is a column as wide as its own labels.
  const columns = [...groupBy(placed, ({ depth }) => depth).values()].map((level) =>
    widthFor(
      level.map(({ data }) => data),
      0,
    ),
  );
  return placed
    .sort((a, b) => Number(a.id) - Number(b.id))
    .map(({ x, y, depth }) =>
      isSideways
        ? {
            x: sum(columns.slice(0, depth), (column) => column + LEVEL_GAP),
            y: x + shift,
            width: columns[depth],
            height: NODE_HEIGHT,
          }
        : { x: x + shift, y, width, height: NODE_HEIGHT },
    );
}

const edgeBetween = (from: Box, to: Box, isSideways: boolean): string =>
  isSideways
    ? `M${from.x + from.width} ${from.y + NODE_HEIGHT / 2}h${LEVEL_GAP / 2}V${to.y + NODE_HEIGHT / 2}H${to.x}`
    : `M${from.x + from.width / 2} ${from.y + NODE_HEIGHT}v${LEVEL_GAP / 2}H${to.x + to.width / 2}V${to.y}`;

interface SearchTreeProps {
  nodes: readonly SearchTreeNode[];
  /** Nodes after this one are not drawn yet. */
  at: number;
  onPick(node: number): void;
  /** It grows to the right, which suits a bushy tree. */
  isSideways?: boolean;
}

export function SearchTreeDiagram({ nodes, at, onPick, isSideways = false }: SearchTreeProps): ReactElement {
  const boxes = useMemo(() => layOut(nodes, isSideways), [nodes, isSideways]);
  const width = largest(boxes, (box) => box.x + box.width);
  const height = largest(boxes, (box) => box.y + box.height);
  const { best } = nodes[at];
  const shown = nodes.slice(0, at + 1);
  const edges = (isSolid: boolean): string =>
    shown
      .map(({ parent, isTaken }, index) =>
        parent !== null && isTaken === isSolid ? edgeBetween(boxes[parent], boxes[index], isSideways) : '',
      )
      .join('');
  // The node in hand, with its parent and its neighbours as far as the drawing reaches.
  const reveal = useMemo(() => {
    const box = boxes[at];
    const [x, y] = [Math.max(0, box.x - box.width - LEVEL_GAP), Math.max(0, box.y - NODE_HEIGHT - LEVEL_GAP)];
    const right = isSideways ? box.x + box.width + 4 : Math.min(width, box.x + 2 * box.width);
    return { x, y, width: right - x, height: box.y + box.height + 2 - y };
  }, [boxes, at, width, isSideways]);
  return (
    <ZoomPane
      label="Search tree"
      width={width}
      height={height}
      leastFitScale={READABLE_SCALE}
      resetOn={nodes}
      reveal={reveal}
    >
      <path className="search-edges taken" d={edges(true)} />
      <path className="search-edges" d={edges(false)} />
      {shown.map((node, index) => {
        const { x, y, width: boxWidth } = boxes[index];
        return (
          <g
            key={index}
            className="search-node"
            data-outcome={node.outcome}
            data-best={index === best}
            data-current={index === at}
            transform={`translate(${x + boxWidth / 2} ${y})`}
            textAnchor="middle"
            onClick={() => onPick(index)}
            {...hoverProps(...node.parts)}
          >
            <title>{node.story}</title>
            <rect x={-boxWidth / 2} width={boxWidth} height={NODE_HEIGHT} rx={5} />
            <text className="decision" y={12}>
              {shortened(node.label) + (index === best ? ' ★' : '')}
            </text>
            <text className="search-figures" y={25}>
              {node.figures}
            </text>
          </g>
        );
      })}
    </ZoomPane>
  );
}
