import type { ReactElement } from 'react';
import { formatCount, formatNumber } from '../../../model/quantity';
import { hoverProps } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { aloneKey } from '../design';
import type { Props } from './props';

export function CoreTable({ explained }: Props): ReactElement | null {
  if (!explained) return null;
  return (
    <table aria-label="Cores and their laws">
      <thead>
        <tr>
          <th>Law</th>
          <th className="numeric">Uses</th>
          <th className="numeric" style={{ whiteSpace: 'normal' }}>
            Concentrations, coefficients
          </th>
          <th className="numeric">Pitch</th>
          <th>Own core</th>
        </tr>
      </thead>
      {explained.detail.cores.map(({ laws, pitch, latency, slices, units }, core) => (
        <tbody key={core}>
          <tr>
            <th colSpan={5} scope="rowgroup" style={{ whiteSpace: 'normal' }}>
              Core {core + 1}: {units || 'wires'}; {formatCount(slices, 'slice')}, pitch {pitch},{' '}
              {formatCount(latency, 'cycle')}
            </th>
          </tr>
          {laws.map((law) => (
            <tr key={law.name} {...hoverProps(...law.parts)}>
              <td style={{ overflowWrap: 'anywhere' }}>{law.name}</td>
              <td className="numeric">{formatNumber(law.count)}</td>
              <td className="numeric">
                {law.concentrations}, {law.coefficients}
              </td>
              <td className="numeric">{law.pitch}</td>
              <td style={{ whiteSpace: 'nowrap' }}>
                <ChoiceButtons choice={aloneKey(law.name)} />
              </td>
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}
