import { type PointerEvent, type ReactNode, useLayoutEffect, useState } from 'react';
import { createPortal } from 'react-dom';
import './diagram.css';

interface Drag {
  item: string;
  x: number;
  y: number;
  /** The target under the pointer. */
  over: string | null;
}

export interface DragAndDrop {
  drag: Drag | null;
  /** Spread onto what can be picked up, and onto where it can be put down. */
  itemProps(item: string): object;
  targetProps(target: string | number): object;
  /** Follows the pointer. Render it anywhere. */
  label: ReactNode;
}

const LEAST_MOVE_PX = 4;

function targetAt(x: number, y: number): string | null {
  const targets = document.elementsFromPoint(x, y).flatMap((element) => element.closest('[data-drop]') ?? []);
  return targets.at(0)?.getAttribute('data-drop') ?? null;
}

/** Drags named things onto named targets, by mouse or finger, in SVG too. Escape cancels. */
export function useDragAndDrop(onDrop: (item: string, target: string) => void): DragAndDrop {
  const [grip, setGrip] = useState<Omit<Drag, 'over'> | null>(null);
  const [drag, setDrag] = useState<Drag | null>(null);
  // On the window, since a redraw may replace the element that was picked up.
  useLayoutEffect(() => {
    if (!grip) return undefined;
    const listening = new AbortController();
    const end = (): void => {
      setGrip(null);
      setDrag(null);
    };
    const isFar = (x: number, y: number): boolean => Math.hypot(x - grip.x, y - grip.y) >= LEAST_MOVE_PX;
    const move = ({ clientX: x, clientY: y }: MouseEvent): void => {
      if (drag || isFar(x, y)) setDrag({ item: grip.item, x, y, over: targetAt(x, y) });
    };
    const drop = ({ clientX: x, clientY: y }: MouseEvent): void => {
      const target = isFar(x, y) ? targetAt(x, y) : null;
      if (target !== null) onDrop(grip.item, target);
      end();
    };
    addEventListener('pointermove', move, { signal: listening.signal });
    addEventListener('pointerup', drop, { signal: listening.signal });
    addEventListener('pointercancel', end, { signal: listening.signal });
    addEventListener('keydown', ({ key }) => key === 'Escape' && end(), { signal: listening.signal });
    return () => listening.abort();
  }, [grip, drag, onDrop]);

  return {
    drag,
    itemProps: (item) => ({
      'data-draggable': item,
      onPointerDown: ({ button, clientX: x, clientY: y }: PointerEvent) =>
        button === 0 && setGrip({ item, x, y }),
    }),
    targetProps: (target) => ({ 'data-drop': target, 'data-over': drag?.over === String(target) }),
    label:
      drag &&
      createPortal(
        <div className="drag-label" style={{ left: drag.x, top: drag.y }}>
          {drag.item}
        </div>,
        document.body,
      ),
  };
}
