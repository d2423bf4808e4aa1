import { type KeyboardEvent, type PointerEvent, type ReactElement, useRef } from 'react';
import { drawingPoint } from '../../../ui/diagram/ZoomPane';
import { focusPart, hoverProps } from '../../../ui/store/highlight';
import { type Chip, CHIP_HEIGHT } from './layout';
import { useIsLit } from './parts';
import { coreParts } from './props';

export interface Drag {
  chip: Chip;
  dx: number;
  dy: number;
  /** Of the pointer, in the drawing. */
  y: number;
}

interface SlaveChipProps {
  chip: Chip;
  busLabel: string;
  onDrag(drag: Drag | null): void;
  onDrop(y: number): void;
  /** To a row, or with null to a bus of its own. */
  onMove(row: number | null): void;
}

const LEAST_DRAG = 4;

export function ChipShape({ chip }: { chip: Chip }): ReactElement {
  return (
    <>
      <rect
        className={chip.isMemory ? 'memory' : 'slave'}
        width={chip.width}
        height={CHIP_HEIGHT}
        rx={chip.isMemory ? 1 : 8}
      />
      <text className="middle" x={chip.width / 2} y={CHIP_HEIGHT / 2} dy="0.35em">
        {chip.label}
        {chip.note && <tspan className="note">{` ${chip.note}`}</tspan>}
      </text>
    </>
  );
}

export function SlaveChip({ chip, busLabel, onDrag, onDrop, onMove }: SlaveChipProps): ReactElement {
  const grip = useRef<{ x: number; y: number; hasMoved: boolean } | null>(null);
  const parts = coreParts(chip.slaves);
  const release = (): void => {
    grip.current = null;
    onDrag(null);
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (!grip.current) return;
    const { x, y } = drawingPoint(event);
    const [dx, dy] = [x - grip.current.x, y - grip.current.y];
    grip.current.hasMoved ||= Math.hypot(dx, dy) > LEAST_DRAG;
    if (grip.current.hasMoved) onDrag({ chip, dx, dy, y });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'ArrowUp') onMove(chip.row - 1);
    else if (event.key === 'ArrowDown') onMove(chip.row + 1);
    else if (event.key === 'ArrowRight') onMove(null);
    else if (event.key === 'Enter' || event.key === ' ') focusPart(parts[0]);
    else if (event.key === 'Escape' && grip.current) release();
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <g
      className={useIsLit(parts) ? 'device lit' : 'device'}
      transform={`translate(${chip.x},${chip.y})`}
      role="button"
      tabIndex={0}
      aria-label={`${chip.description}, on ${busLabel}`}
      aria-description="The up and down arrows move it to another bus, and the right arrow to one of its own."
      data-draggable
      {...hoverProps(...parts)}
      onKeyDown={onKeyDown}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        const { x, y } = drawingPoint(event);
        grip.current = { x, y, hasMoved: false };
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={onPointerMove}
      onPointerUp={(event) => {
        if (grip.current?.hasMoved) onDrop(drawingPoint(event).y);
        else if (grip.current) focusPart(parts[0]);
        release();
      }}
      onPointerCancel={release}
    >
      <title>{`${chip.description}. Drag it to another bus, or use the arrow keys.`}</title>
      <ChipShape chip={chip} />
    </g>
  );
}
