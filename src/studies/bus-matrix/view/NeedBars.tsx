import type { ReactElement } from 'react';
import { formatQuantity } from '../../../model/quantity';
import { clipped } from '../../../ui/diagram/clipped';
import type { CoreGraphInput } from '../../core-graph-input';
import { isMet, type Need } from '../measure';
import { Linked } from './parts';
import { linkParts } from './props';

const MOST_BARS = 8;
const BAR_PITCH = 13;
const NEED_LENGTH = 36;

/** Whatever falls short, and then the paths; or, with no paths, the heaviest links. */
export function needsWorthShowing(needs: readonly Need[]): Need[] {
  const paths = needs.filter(({ isPath }) => isPath);
  const usual = paths.length > 0 ? paths : needs.toSorted((a, b) => b.needMbps - a.needMbps).slice(0, 4);
  const missed = [...new Set([...paths, ...needs])].filter((need) => !isMet(need));
  const shown = [...new Set([...missed, ...usual])].slice(0, MOST_BARS);
  return needs.filter((need) => shown.includes(need));
}

export const needBarsHeight = (count: number): number => BAR_PITCH * (1 + Math.ceil(count / 2));

export function NeedBars({
  input,
  needs,
  y,
  width,
}: {
  input: CoreGraphInput;
  needs: Need[];
  y: number;
  width: number;
}): ReactElement {
  return (
    <g className="needs" transform={`translate(2,${y + BAR_PITCH / 2})`}>
      <text className="soft">Throughput achieved / needed, Mbps</text>
      {needs.map((need, index) => {
        const { name, links, achievedMbps, needMbps } = need;
        const figures = `${formatQuantity(achievedMbps)}/${formatQuantity(needMbps)}`;
        return (
          <Linked
            key={`${name} ${links[0]}`}
            parts={linkParts(input, links)}
            title={`${name}: ${figures} Mbps`}
          >
            <g transform={`translate(${((index % 2) * width) / 2},${BAR_PITCH * (1 + (index >> 1))})`}>
              <rect className="backing" y={-6} width={width / 2 - 4} height={12} />
              <text>{clipped(name, 11)}</text>
              <rect
                className={isMet(need) ? 'bar' : 'bar short'}
                x={68}
                y={-3}
                width={(NEED_LENGTH * achievedMbps) / needMbps}
                height={6}
              />
              <path className="tick" d={`M${68 + NEED_LENGTH},-5v10`} />
              <text x={76 + NEED_LENGTH} className={isMet(need) ? undefined : 'short'}>
                {`${isMet(need) ? '✓' : '✗'} ${figures}`}
              </text>
            </g>
          </Linked>
        );
      })}
    </g>
  );
}
