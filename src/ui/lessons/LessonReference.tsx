import type { ReactElement } from 'react';
import { useDerived } from '../store/derived';
import { useShown } from '../store/shown';

/** What a teacher needs at hand while writing. */
export function LessonReference(): ReactElement {
  const { study, knobInfo, objectives } = useDerived();
  const quantities = useShown().explained?.quantities ?? [];
  const keys = (items: readonly { key: string }[]): string => items.map(({ key }) => key).join(', ');
  const rows = [
    [
      'Front matter, or a setup block',
      'knobs, lock, hide, show, allow, forced, forbidden, view, study, example',
    ],
    ['A goal block', 'reach, reference, hint, solution'],
    ['A predict block', 'measure, with, within; change, to ask which way; or options and pick'],
    [`Knobs of ${study.id}`, keys(knobInfo)],
    ['Measures', `${keys([...objectives, ...quantities])}, points, knob.NAME`],
  ];
  return (
    <details className="lesson-reference">
      <summary>Keys and names</summary>
      <table>
        <tbody>
          {rows.map(([name, list]) => (
            <tr key={name}>
              <th>{name}</th>
              <td>{list}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}
