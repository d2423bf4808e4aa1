import { type ReactElement, useMemo, useState } from 'react';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { editDesign } from '../../../ui/store/selection';
import type { Design } from '../design';
import { moveSlave } from '../move';
import { type Chip, layOut } from './layout';
import { NeedBars, needBarsHeight, needsWorthShowing } from './NeedBars';
import { AccessPoint, Key, Masters } from './parts';
import { type Props, usePlatform } from './props';
import { ChipShape, type Drag, SlaveChip } from './SlaveChip';

const KEY_HEIGHT = 16;
/** A taller drawing scrolls, since fitting it whole would shrink its text past reading. */
const MOST_FITTED_ASPECT = 0.87;

function Drawing({ design, ...props }: Props & { design: Design }): ReactElement {
  const { input, explained } = props;
  const platform = usePlatform({ ...props, design });
  const layout = useMemo(() => layOut(platform, design), [platform, design]);
  const needs = useMemo(() => needsWorthShowing(explained?.detail.needs ?? []), [explained]);
  const [drag, setDrag] = useState<Drag | null>(null);
  const [focused, setFocused] = useState<string | null>(null);
  const { rows, chips, width, bottom } = layout;
  const footHeight = needBarsHeight(needs.length) + 4;
  const height = bottom + footHeight + KEY_HEIGHT;
  const measures = explained?.design === design ? explained.detail.buses : [];
  const reveal = useMemo(() => {
    const chip = chips.find(({ slaves }) => slaves[0] === focused);
    return chip ? { x: chip.x, y: chip.y - 16, width: chip.width, height: 40 } : null;
  }, [chips, focused]);

  /** Below the last row is a bus of its own; above the first, -1, is nowhere. */
  const rowAt = (y: number): number | null => (y > bottom ? null : rows.findLastIndex(({ top }) => top <= y));
  const move = (chip: Chip, row: number | null): void => {
    const moved = moveSlave(platform, design, chip.slaves[0], row);
    if (moved !== design) editDesign(moved);
  };
  const target = drag ? rowAt(drag.y) : -1;
  return (
    <ZoomPane
      label="Bus matrix"
      width={width}
      height={height}
      fit={height > MOST_FITTED_ASPECT * width ? 'width' : 'all'}
      resetOn={input}
      reveal={reveal}
    >
      <g className="matrix" onBlur={() => setFocused(null)}>
        {rows.map(({ label, top, height: rowHeight }, index) => (
          <rect
            key={label}
            className={index === target ? 'band target' : index % 2 === 0 ? 'band even' : 'band'}
            y={top}
            width={width}
            height={rowHeight}
          />
        ))}
        <Masters layout={layout} />
        {rows.map((row, index) => (
          <AccessPoint
            key={row.label}
            input={input}
            layout={layout}
            row={row}
            isShort={measures[index]?.keepsUp === false}
          />
        ))}
        {needs.length > 0 && <NeedBars input={input} needs={needs} y={bottom + 4} width={width} />}
        <Key y={height - KEY_HEIGHT / 2 + 2} />
        {chips.map((chip) => (
          <g key={chip.slaves[0]} onKeyUp={() => setFocused(chip.slaves[0])}>
            <SlaveChip
              chip={chip}
              busLabel={rows[chip.row].label}
              onDrag={setDrag}
              onDrop={(y) => move(chip, rowAt(y))}
              onMove={(row) => move(chip, row)}
            />
          </g>
        ))}
        {drag && (
          <g className="carried">
            <rect
              className={target === null ? 'new-bus target' : 'new-bus'}
              y={bottom + 2}
              width={width}
              height={footHeight}
              rx={4}
            />
            <text className="middle soft" x={width / 2} y={bottom + 6 + footHeight / 2}>
              Drop here for a bus of its own
            </text>
            <g className="lit" transform={`translate(${drag.chip.x + drag.dx},${drag.chip.y + drag.dy})`}>
              <ChipShape chip={drag.chip} />
            </g>
          </g>
        )}
      </g>
    </ZoomPane>
  );
}

export function Matrix(props: Props): ReactElement {
  return props.design ? (
    <Drawing {...props} design={props.design} />
  ) : (
    <p className="placeholder">No matrix meets the constraints.</p>
  );
}
