import type { ReactElement } from 'react';
import { formatNumber } from '../../../model/quantity';
import { hoverProps } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { privateKey } from '../design';
import type { Props } from './props';

export function BlockTable({ explained }: Props): ReactElement | null {
  if (!explained) return null;
  return (
    <table aria-label="Blocks">
      <thead>
        <tr>
          <th>Block</th>
          <th className="numeric">Runs</th>
          <th className="numeric">Path (ns)</th>
          <th>Own modules</th>
        </tr>
      </thead>
      <tbody>
        {explained.detail.blocks.map(({ name, parts, runs, beforeNs, afterNs }) => (
          <tr key={name} {...hoverProps(...parts)}>
            <td style={{ overflowWrap: 'anywhere' }}>{name}</td>
            <td className="numeric">{formatNumber(runs)}</td>
            <td className="numeric">{[...new Set([beforeNs, afterNs])].map(formatNumber).join(' → ')}</td>
            <td style={{ whiteSpace: 'nowrap' }}>
              <ChoiceButtons choice={privateKey(name)} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
