import { type ReactElement, useState } from 'react';
import { INTERFACES } from '../../../hardware/accelerator/configuration';
import { AREA_PARTS } from '../../../hardware/accelerator/area-parts';
import type { Program } from '../../../model/program';
import { qualifiedRegionName } from '../../../model/program-queries';
import { formatCount, formatNumber, formatPercent, formatQuantity } from '../../../model/quantity';
import { regionPart } from '../../../ui/inputs/program/regions';
import { seriesColour } from '../../../ui/plot/Series';
import { focusPart, hoverProps, useIsHovered } from '../../../ui/store/highlight';
import type { AcceleratorDetail, ArrayDetail } from '../detail';
import { traitsOfConfiguration } from '../../../hardware/accelerator/configuration-traits';
import type { Props } from './props';
import { describeUnit, ScheduleChart } from './ScheduleChart';

const MOST_CARDS = 40;

function AreaBreakdown({ accelerator: { area, areaUm2 } }: { accelerator: AcceleratorDetail }): ReactElement {
  const parts = AREA_PARTS.map((part, index) => ({ part, colour: seriesColour(index) })).filter(
    ({ part }) => area[part] > 0,
  );
  return (
    <div className="area-breakdown">
      <div className="area-bar" aria-hidden="true">
        {parts.map(({ part, colour }) => (
          <span
            key={part}
            title={`${part}: ${formatQuantity(area[part], 'µm²')}`}
            style={{ flexGrow: area[part], background: colour }}
          />
        ))}
      </div>
      <ul aria-label="Area breakdown">
        {parts.map(({ part, colour }) => (
          <li key={part}>
            <i style={{ background: colour }} /> {part} {formatPercent(area[part] / areaUm2)}
          </li>
        ))}
      </ul>
    </div>
  );
}

function interfacesOf({ interfaces, banks }: ArrayDetail): string {
  if (banks !== undefined) return `scratchpad, ${formatCount(banks, 'bank')}`;
  const used = INTERFACES.filter((kind) => interfaces[kind] > 0);
  return used.map((kind) => (used.length > 1 ? `${interfaces[kind]} ${kind}` : kind)).join(', ');
}

function CardBody({ accelerator, name }: { accelerator: AcceleratorDetail; name: string }): ReactElement {
  const { units, arrays, entries, computeCycles, transferCycles } = accelerator;
  const [shown, setShown] = useState(0);
  const unit = units.at(shown) ?? units.at(0);
  return (
    <div className="card-body">
      <AreaBreakdown accelerator={accelerator} />
      {unit && units.length === 1 && <p>{describeUnit(unit)}</p>}
      {unit && units.length > 1 && (
        <select
          aria-label="Schedule to show"
          value={units.indexOf(unit)}
          onChange={({ target }) => setShown(Number(target.value))}
        >
          {units.map((other, index) => (
            <option key={index} value={index}>
              {describeUnit(other)}
            </option>
          ))}
        </select>
      )}
      {unit && <ScheduleChart unit={unit} name={name} />}
      {arrays.length > 0 && (
        <table>
          <thead>
            <tr>
              <th>Array</th>
              <th>Interface</th>
              <th className="numeric">Footprint</th>
              <th className="numeric">Reuse</th>
            </tr>
          </thead>
          <tbody>
            {arrays.map((array) => (
              <tr key={array.id}>
                <td>
                  <code>{array.name}</code>
                </td>
                <td>{interfacesOf(array)}</td>
                <td className="numeric">
                  {array.evidence === 'observed' && <span className="muted">observed </span>}
                  {formatQuantity(array.footprintBytes, 'B')}
                </td>
                <td className="numeric">{formatQuantity(array.reuse, '×')}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <p className="muted">
        Started {formatCount(entries, 'time')}; {formatNumber(computeCycles)} cycles computing and{' '}
        {formatNumber(transferCycles)} waiting for data.{' '}
        <button
          type="button"
          className="link"
          onClick={() => focusPart(regionPart(accelerator.configuration.region))}
        >
          Show its source
        </button>
      </p>
    </div>
  );
}

function Card({
  program,
  accelerator,
  isFirst,
}: {
  program: Program;
  accelerator: AcceleratorDetail;
  isFirst: boolean;
}): ReactElement {
  const { configuration, areaUm2, softwareCycles, savedCycles } = accelerator;
  const part = regionPart(configuration.region);
  const name = qualifiedRegionName(program, configuration.region);
  const [toggled, setToggled] = useState<boolean | null>(null);
  const isOpen = toggled ?? isFirst;
  return (
    <li className={useIsHovered(part) ? 'card hovered' : 'card'} {...hoverProps(part)}>
      <button type="button" className="card-head" aria-expanded={isOpen} onClick={() => setToggled(!isOpen)}>
        <strong>{name}</strong>
        <span className="numeric">
          {formatQuantity(softwareCycles / (softwareCycles - savedCycles), '×')} ·{' '}
          {formatQuantity(areaUm2, 'µm²')}
        </span>
        <span className="muted">{traitsOfConfiguration(configuration).join(' · ')}</span>
      </button>
      {isOpen && <CardBody accelerator={accelerator} name={name} />}
    </li>
  );
}

export function AcceleratorCards({ input, explained }: Props): ReactElement {
  const accelerators = explained?.detail.accelerators ?? [];
  return (
    <ul className="cards" aria-label="Accelerators">
      {accelerators.slice(0, MOST_CARDS).map((accelerator, index) => (
        <Card
          key={accelerator.configuration.region}
          program={input.program}
          accelerator={accelerator}
          isFirst={index === 0}
        />
      ))}
      {accelerators.length > MOST_CARDS && (
        <li className="muted">and {accelerators.length - MOST_CARDS} smaller ones</li>
      )}
    </ul>
  );
}
