import type { ReactElement } from 'react';
import { formatNumber } from '../../../model/quantity';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import type { PruningStep } from '../pruning';

const [WIDTH, LABEL, BAR, ROW] = [400, 125, 150, 30];

function Power({ digits }: { digits: number }): ReactElement {
  const exponent = Math.floor(digits);
  if (digits < 5) return <>{formatNumber(10 ** digits)}</>;
  return (
    <>
      {(Math.floor(10 ** (1 + digits - exponent)) / 10).toFixed(1)}×10
      <tspan className="exponent" dy={-4}>
        {exponent}
      </tspan>
    </>
  );
}

/** The designs that each rule leaves, on a logarithmic scale. */
export function Pruning({ steps }: { steps: PruningStep[] }): ReactElement {
  return (
    <ZoomPane label="Pruning" width={WIDTH} height={ROW * (steps.length + 1)}>
      <g className="pragmas-picture">
        <text className="picture-heading" y={12}>
          Designs left after each rule
        </text>
        <text className="picture-heading" x={WIDTH} y={12} textAnchor="end">
          Shrinks by
        </text>
        {steps.map(({ rule, digits }, index) => {
          const length = Math.max(1, (BAR * digits) / (steps[0].digits || 1));
          return (
            <g key={rule} transform={`translate(0 ${ROW * (index + 1)})`}>
              <text y={12}>{rule}</text>
              <rect className="bar" x={LABEL} width={length} height={16} />
              <text x={LABEL + length + 5} y={12}>
                <Power digits={digits} />
              </text>
              {index > 0 && (
                <text x={WIDTH} y={12} textAnchor="end">
                  <Power digits={steps[index - 1].digits - digits} />
                </text>
              )}
            </g>
          );
        })}
      </g>
    </ZoomPane>
  );
}
