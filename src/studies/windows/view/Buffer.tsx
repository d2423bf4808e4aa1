import type { ReactElement } from 'react';
import { formatCount } from '../../../model/quantity';
import { range } from '../../../search/collections';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import type { Design } from '../design';
import { type Geometry, sweepOf } from '../sweep';
import { Grid } from './Grid';

interface BufferProps {
  geometry: Geometry;
  design: Design;
  cell: number;
  /** The datapaths that have a window in this step, and the one whose window is outlined. */
  busy: number[];
  lane: number;
  onLane(lane: number | null): void;
  /** The loop body that each datapath computes. */
  part: string;
}

/** The register array, with each datapath wired to its columns. */
export function Buffer({ geometry, design, cell, busy, lane, onLane, part }: BufferProps): ReactElement {
  const { height, width, strideAcross } = geometry;
  const { bufferWidth, freshWidth } = sweepOf(geometry, design);
  const isHovered = useIsHovered(part);
  const [bottom, pitch] = [height * cell, cell * strideAcross];
  return (
    <>
      <text className="picture-heading" y={-7}>
        Registers: {height}×{bufferWidth}
        {design.buffer !== 'none' && `, shifting ${design.buffer === 'shift' ? 'up' : 'left'}`}
      </text>
      <rect className="in-registers" width={bufferWidth * cell} height={bottom} />
      <rect
        className="being-read"
        x={(bufferWidth - freshWidth) * cell}
        y={bottom - cell}
        width={freshWidth * cell}
        height={cell}
      />
      <Grid rows={height} columns={bufferWidth} cell={cell} />
      <rect className="window" x={lane * pitch} width={width * cell} height={bottom} />
      <g className={isHovered ? 'hovered' : undefined} {...hoverProps(part)}>
        {range(design.datapaths).map((each) => {
          const [left, middle, half] = [
            each * pitch,
            each * pitch + (width * cell) / 2,
            Math.min(9, 0.45 * pitch),
          ];
          return (
            <g
              key={each}
              className={`lane${busy.includes(each) ? ' busy' : ''}${each === lane ? ' chosen' : ''}`}
              onPointerEnter={() => onLane(each)}
              onPointerLeave={() => onLane(null)}
            >
              <path d={`M${left} ${bottom}L${middle} ${bottom + 22}L${left + width * cell} ${bottom}`} />
              <rect x={middle - half} y={bottom + 22} width={2 * half} height={18} rx={2} />
            </g>
          );
        })}
      </g>
      <text className="picture-heading" y={bottom + 56}>
        {formatCount(design.datapaths, 'datapath')}, {busy.length} busy
      </text>
    </>
  );
}
