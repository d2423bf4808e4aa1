import type { ReactElement } from 'react';
import type { Program } from '../../../model/program';
import { formatNumber, formatShort } from '../../../model/quantity';
import { largest, range } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { partAtLine } from '../../../ui/inputs/kernel/parts';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import { editDesign } from '../../../ui/store/selection';
import type { LoopDetail } from '../explain';

const [WIDTH, LEFT, COLUMN, TOP, ROW] = [400, 176, 32, 18, 46];
const [AXIS, REACH] = [18, 15];
const middleOf = (index: number): number => LEFT + COLUMN * (index + 0.5);

function LoopRow({
  loop,
  part,
  scale,
  onPick,
}: {
  loop: LoopDetail;
  part: string;
  scale: number;
  onPick(factor: number): void;
}): ReactElement {
  const { name, features, impacts, exhaustive, predicted, chosen } = loop;
  const [best, guess] = [exhaustive, predicted].map((factor) => middleOf(Math.log2(factor)));
  return (
    <g className={useIsHovered(part) ? 'hovered' : undefined} {...hoverProps(part)}>
      <rect className="backdrop" width={WIDTH} height={ROW - 2} rx={3} />
      <text className="picture-heading" x={4} y={13}>
        {name.slice(0, 14)} ×{chosen}
      </text>
      <text className="soft" x={4} y={26}>
        {formatShort(features.tripCount)} trips, path {features.criticalPath},{' '}
        {features.carried ? 'carried' : 'independent'}
      </text>
      <text className="soft" x={4} y={38}>
        loads {features.loads}, stores {features.stores}
      </text>
      <line x1={LEFT} x2={LEFT + COLUMN * impacts.length} y1={AXIS} y2={AXIS} />
      {impacts.map((impact, index) => {
        const length = REACH * Math.min(1, Math.abs(impact) / scale);
        return (
          <g
            key={index}
            className={2 ** index === chosen ? 'factor chosen' : 'factor'}
            onClick={() => onPick(2 ** index)}
          >
            <title>{`${name} ×${2 ** index}: impact ${formatNumber(impact)}`}</title>
            <rect
              className="target"
              x={middleOf(index) - COLUMN / 2}
              y={1}
              width={COLUMN}
              height={ROW - 4}
              rx={3}
            />
            <rect
              className={impact >= 0 ? 'gain' : 'loss'}
              x={middleOf(index) - 9}
              y={impact >= 0 ? AXIS - length : AXIS}
              width={18}
              height={length}
            />
          </g>
        );
      })}
      <circle className="exhaustive" cx={best - 6} cy={ROW - 8} r={3.5} />
      <path className="predicted" d={`M${guess + 2} ${ROW - 4.5}h8l-4 -7.5z`} />
    </g>
  );
}

/** For each loop, its five features, and the impact of each factor with the other loops rolled. */
export function Impacts({ program, loops }: { program: Program; loops: LoopDetail[] }): ReactElement {
  const scale = largest(
    loops.flatMap(({ impacts }) => impacts),
    Number,
    0.05,
  );
  const factors = Object.fromEntries(loops.map(({ name, chosen }) => [name, chosen]));
  return (
    <>
      <ZoomPane
        label="Impact of each factor"
        width={WIDTH}
        height={TOP + ROW * loops.length}
        fit={loops.length > 5 ? 'width' : 'all'}
      >
        <g className="impacts">
          <text className="soft" x={4} y={11}>
            A full bar is {formatNumber(scale)}
          </text>
          {range(7).map((index) => (
            <text key={index} x={middleOf(index)} y={11} textAnchor="middle">
              ×{2 ** index}
            </text>
          ))}
          {loops.map((loop, index) => (
            <g key={loop.name} transform={`translate(0 ${TOP + ROW * index})`}>
              <LoopRow
                loop={loop}
                part={partAtLine(program, loop.file, loop.line)}
                scale={scale}
                onPick={(factor) => editDesign({ factors: { ...factors, [loop.name]: factor } })}
              />
            </g>
          ))}
        </g>
      </ZoomPane>
      <p className="picture-key">● exhaustive answer, ▲ the forest's guess. Click a factor to try it.</p>
    </>
  );
}
