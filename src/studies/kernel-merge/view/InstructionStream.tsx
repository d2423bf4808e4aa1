import type { ReactElement } from 'react';
import { formatCount, formatShort } from '../../../model/quantity';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { describeUnit } from '../design';
import { callPart } from '../input';
import type { Props } from './props';
import { clipped } from '../../../ui/diagram/clipped';

const HEAD = 38;
const ROW = 19;
const LEFT = 44;
const LEAST_WIDTH = 380;
const LEAST_COLUMN = 48;
const CHARACTER_PX = 6.2;

/** A row for each step and a column for each unit. Steps differ a thousandfold in length, so rows are not to scale. */
export function InstructionStream({ explained, input, knobs }: Props): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  if (!explained) return <p className="placeholder">No accelerator is selected.</p>;
  const {
    design: { units, steps: all },
    detail: { steps },
  } = explained;
  const column = Math.max(LEAST_COLUMN, (LEAST_WIDTH - LEFT) / units.length);
  const isCut = (all?.length ?? 0) > steps.length;
  return (
    <>
      <ZoomPane
        label="Instruction stream"
        width={LEFT + units.length * column}
        height={HEAD + steps.length * ROW}
        fit="width"
        resetOn={input}
      >
        <g className="instruction-stream">
          <text x={LEFT - 5} y={HEAD - 8} textAnchor="end">
            Cycles
          </text>
          {units.map((operators, unit) => (
            <g key={unit} className="unit-head" transform={`translate(${LEFT + unit * column} 0)`}>
              <rect y={1} width={column - 3} height={HEAD - 5} rx={4} />
              <text x={column / 2 - 1} y={13} textAnchor="middle">
                Unit {unit}
              </text>
              <text className="operators" x={column / 2 - 1} y={29} textAnchor="middle">
                {describeUnit(operators)}
              </text>
            </g>
          ))}
          {steps.map(({ cycles, instructions }, step) => (
            <g key={step} transform={`translate(0 ${HEAD + step * ROW})`}>
              <text x={LEFT - 5} y={13} textAnchor="end">
                {formatShort(cycles)}
              </text>
              {instructions.map(({ unit, problem, call, kernel, rows, cycles: own }) => {
                const label = `${knobs.batch > 1 ? `${problem} ` : ''}${kernel}${rows ? '*' : ''} → ${call}`;
                const room = Math.floor((column - 6) / CHARACTER_PX);
                return (
                  <g
                    key={unit}
                    className={`instruction${hovered.includes(callPart(call)) ? ' hovered' : ''}`}
                    transform={`translate(${LEFT + unit * column} 0)`}
                    style={{ color: seriesColour(problem) }}
                    {...hoverProps(callPart(call))}
                  >
                    <title>{`${call} := ${kernel}, problem ${problem}${rows ? `, rows ${rows[0]} to ${rows[1] - 1}` : ''}: ${formatCount(own, 'cycle')}`}</title>
                    <rect className="busy" width={((column - 3) * own) / cycles} height={ROW - 3} />
                    <rect className="frame" width={column - 3} height={ROW - 3} rx={2} />
                    <text x={3} y={12}>
                      {label.length <= room ? label : clipped(label.split(' →')[0], room)}
                    </text>
                  </g>
                );
              })}
            </g>
          ))}
        </g>
      </ZoomPane>
      <p className="picture-key">
        {all
          ? `Shaded while busy. ${knobs.batch > 1 ? 'Numbers are problems. ' : ''}A * marks a shared call.`
          : 'A dedicated circuit has no instructions.'}
        {isCut && ` The first ${steps.length} of ${all?.length} steps.`}
      </p>
    </>
  );
}
