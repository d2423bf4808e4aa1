import type { ReactElement } from 'react';
import { hoverProps } from '../../../ui/store/highlight';
import { callPart } from '../input';
import type { Props } from './props';

export function MergedNest({ explained }: Props): ReactElement | null {
  if (!explained) return null;
  const { kernels, nest } = explained.detail;
  return (
    <>
      <table aria-label="Kernels">
        <thead>
          <tr>
            <th>Kernel</th>
            <th>Needs</th>
            <th>Loop order</th>
            <th className="numeric">Interval</th>
          </tr>
        </thead>
        <tbody>
          {kernels.map(({ name, operators, order, interval, calls }, index) => (
            <tr key={index} {...hoverProps(...calls.map(callPart))}>
              <td>{name}</td>
              <td>{operators}</td>
              <td>{order}</td>
              <td className="numeric">{interval}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {nest && (
        <>
          <p className="notes">
            The merged loop nest. M(n) is the element that operand n of the instruction points to.
          </p>
          <pre className="merged-nest">{nest}</pre>
        </>
      )}
    </>
  );
}
