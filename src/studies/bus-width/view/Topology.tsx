import type { ReactElement } from 'react';
import { type Session, sessionPart } from '../../../model/session';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import type { Design } from '../design';

const BUS = 36;
const BOX = 18;
const LABEL = 40;
const BRIDGE = 16;

export const topologyHeight = ({ buses }: Design): number => buses.length * BUS;

interface TopologyProps {
  session: Session;
  design: Design;
  bridges: [number, number][];
  width: number;
}

/** Each bus as a line under its modules, and each bridge between two lines. */
export function Topology({
  session: { modules, transfers },
  design: { buses },
  bridges,
  width,
}: TopologyProps): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const lineAt = (bus: number): number => bus * BUS + BOX + 7;
  const step = Math.min(BRIDGE, width / 4 / bridges.length);
  const room = width - LABEL - step * bridges.length - 4;
  return (
    <g className="gantt">
      {buses.map((members, bus) => {
        const pitch = Math.min(72, room / members.length);
        return (
          <g key={bus} style={{ color: seriesColour(bus) }}>
            <text y={lineAt(bus) + 4}>Bus {bus + 1}</text>
            <line
              x1={LABEL - 4}
              x2={width}
              y1={lineAt(bus)}
              y2={lineAt(bus)}
              stroke="currentColor"
              strokeWidth={4}
            />
            {members.map((name, place) => {
              const parts = transfers
                .filter(({ module }) => modules[module] === name)
                .map((transfer) => sessionPart(transfer.name));
              return (
                <g
                  key={name}
                  className={parts.some((part) => hovered.includes(part)) ? 'gantt-bar hovered' : 'gantt-bar'}
                  transform={`translate(${LABEL + place * pitch} ${bus * BUS})`}
                  {...hoverProps(...parts)}
                >
                  <title>{name}</title>
                  <path d={`M${pitch / 2 - 1} ${BOX}v7`} stroke="currentColor" strokeWidth={2} />
                  <rect width={pitch - 2} height={BOX} rx={3} />
                  <text x={pitch / 2 - 1} y={13} textAnchor="middle">
                    {name.slice(0, pitch / 6)}
                  </text>
                </g>
              );
            })}
          </g>
        );
      })}
      {bridges.map(([one, other], index) => (
        <g
          key={index}
          className="gantt-bar solid"
          style={{ color: 'var(--ink-soft)' }}
          transform={`translate(${width - (index + 0.5) * step} 0)`}
        >
          <title>{`A bridge between buses ${one + 1} and ${other + 1}`}</title>
          <path d={`M0 ${lineAt(one)}V${lineAt(other)}`} stroke="currentColor" strokeWidth={2} />
          <rect x={-6} y={lineAt(one) + BUS / 2 - 7} width={12} height={14} rx={2} />
          <text y={lineAt(one) + BUS / 2 + 4} textAnchor="middle">
            B
          </text>
        </g>
      ))}
    </g>
  );
}
