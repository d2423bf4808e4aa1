import { type ReactElement, useMemo, useState } from 'react';
import { formatCount, formatNumber } from '../../model/quantity';
import { meetsBound } from '../../studies/front';
import { useStudyView } from '../shell/lazy-parts';
import { useDerived } from '../store/derived';
import { hoverProps } from '../store/highlight';
import { pickPoint } from '../store/selection';
import { useSummaries } from '../store/worker-answers';
import { clearBrush, isBrushed, useBrush } from './brush';

const PAGE = 100;

export function PointTable(): ReactElement {
  const { study, objectives, result, point, goal } = useDerived();
  const view = useStudyView(study.id);
  const ranges = useBrush((state) => state.ranges);
  const [order, setOrder] = useState({ key: objectives[0].key, sign: 1 });
  const [count, setCount] = useState(PAGE);
  const all = result?.front.points;
  const sorted = useMemo(
    () =>
      (all ?? [])
        .filter((each) => isBrushed(ranges, each))
        .sort((a, b) => order.sign * (a.metrics[order.key] - b.metrics[order.key])),
    [all, ranges, order],
  );
  const rows = sorted.slice(0, count);
  const summaries = useSummaries(rows.map(({ design }) => design));
  return (
    <div className="explore-scroll">
      <table className="points" aria-label="Points of the front">
        <thead>
          <tr>
            {objectives.map(({ key, label, unit }) => (
              <th
                key={key}
                className="numeric"
                aria-sort={order.key !== key ? 'none' : order.sign > 0 ? 'ascending' : 'descending'}
              >
                <button
                  type="button"
                  className="link"
                  onClick={() => setOrder({ key, sign: order.key === key ? -order.sign : 1 })}
                >
                  {label}
                  {unit && unit !== label.toLowerCase() && ` (${unit})`}
                </button>
              </th>
            ))}
            <th>Design</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr
              key={index}
              aria-current={row === point}
              className={meetsBound(goal, row.metrics) ? undefined : 'beyond'}
              {...hoverProps(...(view?.partsOf(row.design) ?? []))}
            >
              {objectives.map(({ key }) => (
                <td key={key} className="numeric" title={String(row.metrics[key])}>
                  {formatNumber(row.metrics[key])}
                </td>
              ))}
              <td className="summary">
                <button
                  type="button"
                  className="link"
                  title={summaries[index]}
                  onClick={() => pickPoint(row)}
                >
                  {summaries[index] ?? 'Select'}
                </button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="explore-note button-row">
        {sorted.length > count && (
          <button type="button" onClick={() => setCount(count + PAGE)}>
            Show more of the {formatCount(sorted.length)}
          </button>
        )}
        {sorted.length < (all?.length ?? 0) && (
          <button type="button" onClick={clearBrush}>
            Clear the brushed ranges
          </button>
        )}
      </p>
    </div>
  );
}
