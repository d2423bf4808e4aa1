import {
  type DOMAttributes,
  type KeyboardEvent,
  type PointerEvent,
  type SyntheticEvent,
  useState,
} from 'react';
import { drawingPoint } from '../diagram/ZoomPane';
import {
  addNode,
  connect,
  focusFields,
  placeNode,
  remove,
  reporting,
  select,
  type Selection,
  useGraphEditor,
} from './actions';
import { nextTowards } from './geometry';
import { type Box, sideDrawnAs, type Spot } from './layout';
import type { Size } from '../widgets/use-size';
import { type EditableGraph, endsOf } from './editable-graph';

export interface Drag {
  kind: 'move' | 'resize' | 'link';
  index: number;
  from: Spot;
  to: Spot;
  hasMoved: boolean;
}

export interface Scene {
  graph: EditableGraph;
  boxes: Box[];
  typicalSide: number;
  /** The layout's coordinates at the top left of the drawing. */
  origin: Spot;
}

const LEAST_DRAG = 4;
const KEY_RESIZE = 1.1;
const ARROWS = new Map([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);

/** The size that a drag of its corner gives a node. A side that was not dragged keeps its exact value. */
export function resizedBy({ graph, boxes, typicalSide }: Scene, { index, from, to }: Drag): Size {
  const side = (size: number, drawn: number, moved: number): number =>
    Math.abs(moved) < 1 ? size : sideDrawnAs(drawn + 2 * moved, typicalSide);
  return {
    width: side(graph.nodes[index].width, boxes[index].width, to.x - from.x),
    height: side(graph.nodes[index].height, boxes[index].height, to.y - from.y),
  };
}

export const movedBy = (box: Box, { from, to }: Drag): Box => ({
  ...box,
  x: box.x + to.x - from.x,
  y: box.y + to.y - from.y,
});

export const nodeUnder = (boxes: Box[], spot: Spot): number =>
  boxes.findLastIndex(
    ({ x, y, width, height }) =>
      Math.abs(spot.x - x) < width / 2 + 8 && Math.abs(spot.y - y) < height / 2 + 12,
  );

function indexAt({ target }: SyntheticEvent, kind: 'node' | 'link'): number {
  return Number(
    (target as Element).closest(`[data-${kind}-index]`)?.getAttribute(`data-${kind}-index`) ?? -1,
  );
}

/** What the pointer and the keys do on the canvas. A drag changes the design once, when it ends. */
export function useGestures(scene: Scene): { drag: Drag | null; handlers: DOMAttributes<SVGGElement> } {
  const { graph, boxes, origin } = scene;
  const { nodes, links } = graph;
  const [drag, setDrag] = useState<Drag | null>(null);
  const spotOf = (event: Parameters<typeof drawingPoint>[0]): Spot => {
    const { x, y } = drawingPoint(event);
    return { x: x + origin.x, y: y + origin.y };
  };
  const partAt = (event: SyntheticEvent): Selection => {
    const [node, link] = [nodes[indexAt(event, 'node')], indexAt(event, 'link')];
    if (node) return { node: node.name };
    return links[link] ? endsOf(graph, link) : null;
  };
  const choose = (part: Selection): void => {
    const { linkingFrom } = useGraphEditor.getState();
    if (linkingFrom !== null && part && 'node' in part)
      connect(graph, { source: linkingFrom, target: part.node });
    else select(part);
  };

  const finish = (ended: Drag): void => {
    const { name } = nodes[ended.index];
    const target = nodes[nodeUnder(boxes, ended.to)];
    if (!ended.hasMoved) {
      if (ended.kind === 'link') useGraphEditor.setState({ linkingFrom: name });
      else choose({ node: name });
    } else if (ended.kind === 'move') placeNode(name, movedBy(boxes[ended.index], ended));
    else if (ended.kind === 'resize') graph.resizing?.resize(name, resizedBy(scene, ended));
    else if (target) connect(graph, { source: name, target: target.name });
  };

  const onPointerDown = (event: PointerEvent<SVGGElement>): void => {
    const index = indexAt(event, 'node');
    if (index < 0 || event.button !== 0 || !event.isPrimary) return;
    const target = event.target as Element;
    const kind = (target.closest('[data-handle]')?.getAttribute('data-handle') ?? 'move') as Drag['kind'];
    target.setPointerCapture(event.pointerId);
    setDrag({ kind, index, from: spotOf(event), to: spotOf(event), hasMoved: false });
  };

  const onKeyDown = (event: KeyboardEvent<SVGGElement>): void => {
    const [part, index, arrow] = [partAt(event), indexAt(event, 'node'), ARROWS.get(event.key)];
    if (!part || event.ctrlKey || event.metaKey || event.altKey) return;
    const node = nodes[index];
    const focusNode = (at: number): void =>
      event.currentTarget
        .querySelector<SVGElement>(`.graph-node[data-node-index="${at}"]`)
        ?.focus({ preventScroll: true });
    if (event.key === 'Enter' || event.key === ' ') {
      choose(part);
      if (event.key === 'Enter') focusFields();
    } else if (event.key === 'Delete' || event.key === 'Backspace') {
      remove(graph, part);
      focusNode(node ? Math.max(0, index - 1) : links[indexAt(event, 'link')].source);
    } else if (event.key === 'Escape') {
      setDrag(null);
      select(null);
    } else if (node && event.key.toLowerCase() === 'l')
      useGraphEditor.setState({ selection: part, linkingFrom: node.name });
    else if (node && arrow && event.shiftKey) {
      const scaled = (size: number, steps: number): number =>
        steps ? Number((size * KEY_RESIZE ** steps).toPrecision(3)) : size;
      graph.resizing?.resize(node.name, {
        width: scaled(node.width, arrow.x),
        height: scaled(node.height, arrow.y),
      });
    } else if (node && arrow) focusNode(nextTowards(boxes, boxes[index], arrow));
    else return;
    event.preventDefault();
    event.stopPropagation();
  };

  const handlers: DOMAttributes<SVGGElement> = {
    onPointerDown,
    onPointerMove(event) {
      if (!drag || !event.isPrimary) return;
      const to = spotOf(event);
      if (drag.hasMoved || Math.hypot(to.x - drag.from.x, to.y - drag.from.y) > LEAST_DRAG)
        setDrag({ ...drag, to, hasMoved: true });
    },
    onPointerUp(event) {
      if (!drag || !event.isPrimary) return;
      setDrag(null);
      reporting(() => finish({ ...drag, to: spotOf(event) }));
    },
    onPointerCancel: () => setDrag(null),
    onClick(event) {
      // A node is chosen when the pointer lifts, unless a screen reader made the click.
      if (indexAt(event, 'node') < 0 || event.detail === 0) reporting(() => choose(partAt(event)));
    },
    onDoubleClick: (event) =>
      partAt(event) ? focusFields() : reporting(() => addNode(graph, spotOf(event))),
    onKeyDown: (event) => reporting(() => onKeyDown(event)),
  };
  return { drag: drag?.hasMoved && nodes[drag.index] ? drag : null, handlers };
}
