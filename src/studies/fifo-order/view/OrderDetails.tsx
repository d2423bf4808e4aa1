import type { ReactElement } from 'react';
import { formatCount } from '../../../model/quantity';
import { useDragAndDrop } from '../../../ui/diagram/use-drag-and-drop';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { editDesign } from '../../../ui/store/selection';
import { type Props, transferPart } from './props';
import './order.css';

const MOST_LISTED = 160;
const PURPOSES: Record<string, string> = {
  steps: 'iterations',
  counts: 'values for each step',
  transfers: 'elements',
};

export function OrderDetails({ explained }: Props): ReactElement | null {
  const hovered = useHighlight((state) => state.hovered);
  const { itemProps, targetProps, label } = useDragAndDrop((name, target) => {
    const order = explained?.design.order
      .filter((other) => other !== name)
      .toSpliced(Number(target), 0, name);
    editDesign({ ...explained?.design, order });
  });
  if (!explained) return null;
  const {
    design: { order },
    detail: { tables },
  } = explained;
  return (
    <>
      {tables.length > 0 && (
        <table aria-label="Reordering tables">
          <thead>
            <tr>
              <th>Table of</th>
              <th className="numeric">Indices</th>
              <th className="numeric">Intervals</th>
              <th className="numeric">Stored</th>
            </tr>
          </thead>
          <tbody>
            {tables.map(({ side, purpose, plain, intervals, entries }, index) => (
              <tr key={index}>
                <td>
                  {side}'s {PURPOSES[purpose]}
                </td>
                <td className="numeric">{formatCount(plain)}</td>
                <td className="numeric">{intervals ?? 'a list'}</td>
                <td className="numeric">{formatCount(entries)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <p className="notes">
        The order on the FIFO
        {order.length > MOST_LISTED && `: the first ${MOST_LISTED} of ${formatCount(order.length)}`}. Drag a
        value to move it.
      </p>
      <ol className="transfer-order" aria-label="Order on the FIFO">
        {order.slice(0, MOST_LISTED).map((name, position) => (
          <li
            key={name}
            className={hovered.includes(transferPart(name)) ? 'hovered' : undefined}
            {...hoverProps(transferPart(name))}
            {...itemProps(name)}
            {...targetProps(position)}
          >
            {name}
          </li>
        ))}
      </ol>
      {label}
    </>
  );
}
