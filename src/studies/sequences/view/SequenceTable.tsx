import type { ReactElement } from 'react';
import { formatNumber } from '../../../model/quantity';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { sequenceKey } from '../design';
import type { Props } from './props';

export function SequenceTable({ explained }: Props): ReactElement | null {
  const hovered = useHighlight((state) => state.hovered);
  if (!explained) return null;
  return (
    <table className="sequence-table" aria-label="Sequences">
      <thead>
        <tr>
          <th>Sequence</th>
          <th className="numeric">Calls</th>
          <th>Choice</th>
        </tr>
      </thead>
      <tbody>
        {explained.design.sequences.map(({ instructions }, index) => {
          const key = sequenceKey(instructions);
          const { calls, place } = explained.detail.sequences[index];
          return (
            <tr key={index} className={hovered.includes(key) ? 'hovered' : undefined} {...hoverProps(key)}>
              <td>
                S{index + 1}, as at {place}
                <code>{instructions.join(' ')}</code>
              </td>
              <td className="numeric">{formatNumber(calls)}</td>
              <td>
                <ChoiceButtons choice={key} />
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
