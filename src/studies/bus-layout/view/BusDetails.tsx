import type { ReactElement } from 'react';
import { formatNumber, formatPercent } from '../../../model/quantity';
import { sum } from '../../../search/collections';
import { hoverProps } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { busyFraction } from '../bus-model';
import { busKey } from '../choices';
import type { CostTerms } from '../cost';
import { busName, type Design } from '../design';
import type { Detail } from '../explain';
import { networkOf } from '../network';
import { BusLabel, busParts, emphasisOf, useLitBuses } from './bus-style';
import type { Props } from './props';
import { SynthesisTable } from './SynthesisTable';

function BusTable({ design, detail }: { design: Design; detail: Detail }): ReactElement {
  const lit = useLitBuses(design.buses);
  return (
    <table className="bus-table" aria-label="Buses">
      <thead>
        <tr>
          <th scope="col">Bus</th>
          <th scope="col" className="numeric">
            Length, mm
          </th>
          <th scope="col" className="numeric">
            Clock, MHz
          </th>
          <th scope="col" className="numeric" title="And the share of its capacity">
            Load, Mb/s
          </th>
          <th
            scope="col"
            className="numeric"
            title="The share of its pairs of cores that it carries a link between"
          >
            Utilisation
          </th>
        </tr>
      </thead>
      {design.buses.map((bus, index) => {
        const rated = detail.buses[index];
        return (
          <tbody key={index} data-emphasis={emphasisOf(lit, index)} {...hoverProps(...busParts(bus, index))}>
            <tr>
              <th scope="rowgroup" rowSpan={2}>
                <BusLabel index={index} />
              </th>
              <td className="numeric">{formatNumber(rated.lengthMm)}</td>
              <td className="numeric">{formatNumber(rated.clockMhz)}</td>
              <td className="numeric">
                {formatNumber(rated.loadMbps)}{' '}
                <span className="muted">({formatPercent(busyFraction(rated))})</span>
              </td>
              <td className="numeric">{formatPercent(rated.utilisation)}</td>
            </tr>
            <tr>
              <td colSpan={4}>
                <div className="bus-cores" role="group" aria-label={busName(index)}>
                  <span className="muted">{bus.cores.join(', ')}</span>
                  <ChoiceButtons choice={busKey(bus.links)} />
                </div>
              </td>
            </tr>
          </tbody>
        );
      })}
    </table>
  );
}

function CostSum({ terms }: { terms: CostTerms }): ReactElement {
  const written = Object.entries(terms).map(
    ([name, value]: [string, number], index) =>
      `${index === 0 ? '' : name === 'utilisation' ? '− ' : '+ '}${formatNumber(Math.abs(value))} ${name}`,
  );
  return (
    <p className="cost-sum muted">
      Weighted cost: {formatNumber(sum(Object.values(terms), Number))} = {written.join(' ')}
    </p>
  );
}

export function BusDetails({ input, design, explained }: Props): ReactElement | null {
  if (!design || !explained || explained.design.buses.length === 0) return null;
  return (
    <>
      <BusTable {...explained} />
      <CostSum terms={explained.detail.terms} />
      <SynthesisTable network={networkOf(input.graph)} {...explained} />
    </>
  );
}
