import {
  type DOMAttributes,
  type KeyboardEvent,
  type PointerEvent,
  type SyntheticEvent,
  useState,
} from 'react';
import type { CoreGraph } from '../../../model/core-graph';
import { drawingPoint } from '../../diagram/ZoomPane';
import {
  addCore,
  changeCore,
  connect,
  focusFields,
  placeCore,
  remove,
  reporting,
  select,
  type Selection,
  useGraphEditor,
} from './actions';
import { nextTowards } from './geometry';
import { type Box, sideDrawnAs, type Spot } from './layout';

export interface Drag {
  kind: 'move' | 'resize' | 'link';
  index: number;
  from: Spot;
  to: Spot;
  hasMoved: boolean;
}

export interface Scene {
  graph: CoreGraph;
  boxes: Box[];
  typicalUm: number;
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

/** The size that a drag of its corner gives a core. A side that was not dragged keeps its exact value. */
export function resizedBy(
  { graph, boxes, typicalUm }: Scene,
  { index, from, to }: Drag,
): { widthUm: number; heightUm: number } {
  const side = (um: number, drawn: number, moved: number): number =>
    Math.abs(moved) < 1 ? um : sideDrawnAs(drawn + 2 * moved, typicalUm);
  return {
    widthUm: side(graph.cores[index].widthUm, boxes[index].width, to.x - from.x),
    heightUm: side(graph.cores[index].heightUm, boxes[index].height, to.y - from.y),
  };
}

export const movedBy = (box: Box, { from, to }: Drag): Box => ({
  ...box,
  x: box.x + to.x - from.x,
  y: box.y + to.y - from.y,
});

export const coreUnder = (boxes: Box[], spot: Spot): number =>
  boxes.findLastIndex(
    ({ x, y, width, height }) =>
      Math.abs(spot.x - x) < width / 2 + 8 && Math.abs(spot.y - y) < height / 2 + 12,
  );

function indexAt({ target }: SyntheticEvent, kind: 'core' | 'link'): number {
  return Number(
    (target as Element).closest(`[data-${kind}-index]`)?.getAttribute(`data-${kind}-index`) ?? -1,
  );
}

/** What the pointer and the keys do on the canvas. A drag changes the design once, when it ends. */
export function useGestures(scene: Scene): { drag: Drag | null; handlers: DOMAttributes<SVGGElement> } {
  const { graph, boxes, origin } = scene;
  const { cores, links } = graph;
  const [drag, setDrag] = useState<Drag | null>(null);
  const spotOf = (event: Parameters<typeof drawingPoint>[0]): Spot => {
    const { x, y } = drawingPoint(event);
    return { x: x + origin.x, y: y + origin.y };
  };
  const partAt = (event: SyntheticEvent): Selection => {
    const [core, link] = [cores[indexAt(event, 'core')], links[indexAt(event, 'link')]];
    if (core) return { core: core.name };
    return link ? { source: cores[link.source].name, target: cores[link.target].name } : null;
  };
  const choose = (part: Selection): void => {
    const { linkingFrom } = useGraphEditor.getState();
    if (linkingFrom !== null && part && 'core' in part)
      connect(graph, { source: linkingFrom, target: part.core });
    else select(part);
  };

  const finish = (ended: Drag): void => {
    const { name } = cores[ended.index];
    const target = cores[coreUnder(boxes, ended.to)];
    if (!ended.hasMoved) {
      if (ended.kind === 'link') useGraphEditor.setState({ linkingFrom: name });
      else choose({ core: name });
    } else if (ended.kind === 'move') placeCore(name, movedBy(boxes[ended.index], ended));
    else if (ended.kind === 'resize') changeCore(name, resizedBy(scene, ended));
    else if (target) connect(graph, { source: name, target: target.name });
  };

  const onPointerDown = (event: PointerEvent<SVGGElement>): void => {
    const index = indexAt(event, 'core');
    if (index < 0 || event.button !== 0 || !event.isPrimary) return;
    const target = event.target as Element;
    const kind = (target.closest('[data-handle]')?.getAttribute('data-handle') ?? 'move') as Drag['kind'];
    target.setPointerCapture(event.pointerId);
    setDrag({ kind, index, from: spotOf(event), to: spotOf(event), hasMoved: false });
  };

  const onKeyDown = (event: KeyboardEvent<SVGGElement>): void => {
    const [part, index, arrow] = [partAt(event), indexAt(event, 'core'), ARROWS.get(event.key)];
    if (!part || event.ctrlKey || event.metaKey || event.altKey) return;
    const core = cores[index];
    const focusCore = (at: number): void =>
      event.currentTarget
        .querySelector<SVGElement>(`.graph-core[data-core-index="${at}"]`)
        ?.focus({ preventScroll: true });
    if (event.key === 'Enter' || event.key === ' ') {
      choose(part);
      if (event.key === 'Enter') focusFields();
    } else if (event.key === 'Delete' || event.key === 'Backspace') {
      remove(part);
      focusCore(core ? Math.max(0, index - 1) : links[indexAt(event, 'link')].source);
    } else if (event.key === 'Escape') {
      setDrag(null);
      select(null);
    } else if (core && event.key.toLowerCase() === 'l')
      useGraphEditor.setState({ selection: part, linkingFrom: core.name });
    else if (core && arrow && event.shiftKey) {
      const scaled = (um: number, steps: number): number =>
        steps ? Number((um * KEY_RESIZE ** steps).toPrecision(3)) : um;
      changeCore(core.name, {
        widthUm: scaled(core.widthUm, arrow.x),
        heightUm: scaled(core.heightUm, arrow.y),
      });
    } else if (core && arrow) focusCore(nextTowards(boxes, boxes[index], arrow));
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
      // A core is chosen when the pointer lifts, unless a screen reader made the click.
      if (indexAt(event, 'core') < 0 || event.detail === 0) reporting(() => choose(partAt(event)));
    },
    onDoubleClick: (event) =>
      partAt(event) ? focusFields() : reporting(() => addCore(graph, spotOf(event))),
    onKeyDown: (event) => reporting(() => onKeyDown(event)),
  };
  return { drag: drag?.hasMoved && cores[drag.index] ? drag : null, handlers };
}
