import type { ReactElement } from 'react';
import { formatPercent } from '../../../model/quantity';
import { largest } from '../../../search/collections';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import { type Design, sequenceKey } from '../design';
import type { Detail } from '../explain';
import type { Props } from './props';

const SLOT = 19;
const ROW = 26;
const LEFT = 26;
const SHARE = 42;
const CHARACTER_PX = 7;

const centreOf = (slot: number): number => LEFT + (slot + 0.5) * SLOT;

interface RowProps {
  index: number;
  sequence: Design['sequences'][number];
  facts: Detail['sequences'][number];
  length: number;
  top: number;
}

function SequenceRow({
  index,
  sequence: { instructions, slots },
  facts,
  length,
  top,
}: RowProps): ReactElement {
  const key = sequenceKey(instructions);
  const right = LEFT + length * SLOT;
  const arc = (from: number, to: number): string =>
    `M${centreOf(from)} 10Q${(centreOf(from) + centreOf(to)) / 2} ${Math.max(-9, 5 - 2 * (to - from))} ${centreOf(to)} 10`;
  return (
    <g
      className={`sequence-row${useIsHovered(key) ? ' hovered' : ''}`}
      transform={`translate(0 ${top + index * ROW})`}
      {...hoverProps(key)}
    >
      <title>{`${instructions.join(' ')}, as at ${facts.place}`}</title>
      <rect className="band" width={right + SHARE} height={ROW} />
      <text y={21}>S{index + 1}</text>
      <line
        className="nops"
        x1={centreOf(0)}
        x2={right}
        y1={17}
        y2={17}
        strokeDasharray={`0.01 ${SLOT - 0.01}`}
      />
      <path
        className="dependences"
        d={facts.dependences
          .flatMap((earlier, at) => earlier.map((other) => arc(slots[other], slots[at])))
          .join('')}
      />
      {slots.map((slot, at) => (
        <g key={slot} className="slot">
          <rect x={centreOf(slot) - 8} y={10} width={16} height={14} rx={3} />
          <text x={centreOf(slot)} y={21} textAnchor="middle">
            {at + 1}
          </text>
        </g>
      ))}
      <text x={right + SHARE - 2} y={21} textAnchor="end">
        {facts.share < 0.001 ? '<0.1%' : formatPercent(Math.round(1000 * facts.share) / 1000)}
      </text>
    </g>
  );
}

export function Alignment({ explained, input }: Props): ReactElement {
  if (!explained) return <p className="placeholder">No sequence is selected.</p>;
  const { design, detail } = explained;
  const { merged } = design;
  const top = 10 + CHARACTER_PX * largest(merged, ({ length }) => length);
  const width = Math.max(340, LEFT + merged.length * SLOT + SHARE);
  return (
    <>
      <ZoomPane
        label="Merged sequence"
        width={width}
        height={top + design.sequences.length * ROW}
        fit="width"
        resetOn={input}
      >
        <g
          className="merged-sequence"
          transform={`translate(${(width - LEFT - merged.length * SLOT - SHARE) / 2} 0)`}
        >
          {merged.map((opcode, slot) => (
            <g key={slot} className="merged-slot">
              <rect x={centreOf(slot) - 8.5} width={17} height={top - 2} rx={3} />
              <text transform={`translate(${centreOf(slot) + 4} ${top - 6}) rotate(-90)`}>{opcode}</text>
            </g>
          ))}
          {design.sequences.map((sequence, index) => (
            <SequenceRow
              key={index}
              index={index}
              sequence={sequence}
              facts={detail.sequences[index]}
              length={merged.length}
              top={top}
            />
          ))}
        </g>
      </ZoomPane>
      <p className="picture-key">Numbers give program order, arcs dependences, and dots NOPs.</p>
    </>
  );
}
