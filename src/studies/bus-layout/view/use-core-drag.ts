import { type DOMAttributes, useRef, useState } from 'react';
import type { Position } from '../../../hardware/floorplan/geometry';
import { drawingPoint } from '../../../ui/diagram/ZoomPane';
import type { PlacedCore } from '../design';

interface DragTarget {
  place: PlacedCore;
  unitsPerUm: number;
  isPinned: boolean;
  onPin(place: PlacedCore): void;
  onUnpin(): void;
}

/** In units of the drawing. */
const CLICK_DISTANCE = 4;
const KEY_STEP = 12;
const ARROWS: Record<string, Position> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Carries a core by pointer or by keys. Nothing changes until it is dropped, so a drag is one undo step. */
export function useCoreDrag({ place, unitsPerUm, isPinned, onPin, onUnpin }: DragTarget): {
  carried: PlacedCore | null;
  handlers: DOMAttributes<SVGGElement>;
} {
  const [carried, setCarried] = useState<PlacedCore | null>(null);
  const grip = useRef<{ at: Position; place: PlacedCore } | null>(null);
  // Whole µm keep links short, unless the cores are too small for that.
  const digits = unitsPerUm > 1 ? 3 : 0;
  const moved = (from: PlacedCore, dx: number, dy: number): PlacedCore => ({
    ...from,
    x: Number((from.x + dx / unitsPerUm).toFixed(digits)),
    y: Number((from.y - dy / unitsPerUm).toFixed(digits)),
  });
  const cancel = (): void => {
    grip.current = null;
    setCarried(null);
  };
  const drop = (): void => {
    if (carried) onPin(carried);
    cancel();
  };
  const togglePin = (): void => (isPinned ? onUnpin() : onPin(place));

  const handlers: DOMAttributes<SVGGElement> = {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      grip.current = { at: drawingPoint(event), place };
    },
    onPointerMove(event) {
      if (!grip.current) return;
      const { x, y } = drawingPoint(event);
      const [dx, dy] = [x - grip.current.at.x, y - grip.current.at.y];
      if (carried || Math.hypot(dx, dy) > CLICK_DISTANCE) setCarried(moved(grip.current.place, dx, dy));
    },
    onPointerUp: drop,
    onPointerCancel: cancel,
    onDoubleClick: togglePin,
    onBlur: drop,
    onKeyDown(event) {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const [current, arrow] = [carried ?? place, ARROWS[event.key]];
      const step = event.shiftKey ? 4 * KEY_STEP : KEY_STEP;
      if (arrow) setCarried(moved(current, arrow.x * step, arrow.y * step));
      else if (event.key === 'r') setCarried({ ...current, width: current.height, height: current.width });
      else if (event.key === 'Enter' || event.key === ' ') (carried ? drop : togglePin)();
      else if (event.key === 'Delete' || event.key === 'Backspace') onUnpin();
      else if (event.key === 'Escape' && carried) cancel();
      else return;
      event.preventDefault();
      event.stopPropagation();
    },
  };
  return { carried, handlers };
}
