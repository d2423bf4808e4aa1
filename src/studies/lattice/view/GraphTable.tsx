import type { ReactElement } from 'react';
import { hoverProps } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { shapesKey } from '../design';
import type { Props } from './props';

export function GraphTable({ explained }: Props): ReactElement | null {
  if (!explained) return null;
  return (
    <table className="lattice-graphs" aria-label="Graphs">
      <thead>
        <tr>
          <th>Graph</th>
          <th>Maps if left out</th>
          <th>Shapes the array</th>
        </tr>
      </thead>
      <tbody>
        {explained.detail.graphs.map(({ name, parts, obstacle }) => (
          <tr key={name} {...hoverProps(...parts)}>
            <td>{name}</td>
            <td>{obstacle ? `No: ${obstacle}` : 'Yes'}</td>
            <td>
              <ChoiceButtons choice={shapesKey(name)} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
