import type { ReactElement, ReactNode } from 'react';
import { formatQuantity } from '../../model/quantity';
import { explainBound } from '../../studies/front';
import { useDerived } from '../store/derived';
import { useShown } from '../store/shown';
import { HandOffs } from './HandOffs';
import './details.css';

/** The figures and the reasons, which every study has, above whatever its view adds. */
export function SelectedDesign({ children }: { children: ReactNode }): ReactElement | null {
  const { study, knobInfo, objectives, goal, result, selected } = useDerived();
  const { design, metrics, explained, isEdited } = useShown();
  if (!result) return null;
  const { points, reason, notes = [] } = result.front;
  const label = knobInfo.find(({ key }) => key === study.constraint.knob)?.label ?? '';
  const aboutBound = isEdited ? null : explainBound(points, goal, selected, label);
  const reasons = [...(explained?.reasons ?? []), ...(aboutBound ? [aboutBound] : [])];
  const headline = [goal.preferred, ...objectives.filter(({ key }) => key !== goal.preferred.key)];
  return (
    <>
      {reason && (
        <p className="callout warning">
          <strong>Infeasible.</strong> {reason}
        </p>
      )}
      {metrics && (
        <dl className="figures">
          {headline.map(({ key, label: name, unit, alternative }) => (
            <div key={key} className="headline">
              <dt>{name}</dt>
              <dd>
                {formatQuantity(metrics[key], unit)}
                {alternative && (
                  <small>{formatQuantity(metrics[key] / alternative.per) + alternative.unit}</small>
                )}
              </dd>
            </div>
          ))}
          {explained?.figures.map((figure) => (
            <div key={figure.label}>
              <dt>{figure.label}</dt>
              <dd>{figure.value}</dd>
            </div>
          ))}
        </dl>
      )}
      {reasons.length > 0 && (
        <ul className="reasons">
          {reasons.map((text) => (
            <li key={text}>{text}</li>
          ))}
        </ul>
      )}
      {children}
      {explained?.handOffs && <HandOffs handOffs={explained.handOffs} design={explained.design} />}
      <p className="notes" data-settled={explained?.design === design}>
        {['All figures are estimates.', ...notes].join(' ')}
      </p>
    </>
  );
}
