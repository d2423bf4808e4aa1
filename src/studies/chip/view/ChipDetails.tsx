import type { ReactElement } from 'react';
import { formatNumber, formatPercent, formatQuantity } from '../../../model/quantity';
import { sum } from '../../../search/collections';
import { regionPart } from '../../../ui/inputs/program/regions';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { view as acceleratorsView } from '../../accelerators/view';
import type { Props as TreeProps } from '../../accelerators/view/props';
import { corePart } from '../../core-graph-input';
import type { Detail } from '../explain';
import { busPart, isLit, partsOfMacro, type Props } from './props';

function AreaBar({ area }: Detail): ReactElement {
  const total = sum(Object.values(area), Number);
  const parts = Object.entries(area).filter(([, um2]) => um2 > 0);
  return (
    <>
      <div className="area-bar" aria-hidden>
        {parts.map(([name, um2]) => (
          <span key={name} className={name} style={{ flex: um2 / total }} />
        ))}
      </div>
      <p className="notes">
        {parts.map(([name, um2]) => `${name} ${formatPercent(um2 / total)}`).join(', ')}
      </p>
    </>
  );
}

function Matrix({ macros, buses }: Detail): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const masters = macros.filter(({ kind }) => kind !== 'memory');
  return (
    <table className="chip-table" aria-label="Bus matrix">
      <thead>
        <tr>
          <th>Bus</th>
          {masters.map((macro) => (
            <th
              key={macro.name}
              className={isLit(macro, hovered) ? 'hovered' : undefined}
              {...hoverProps(...partsOfMacro(macro))}
            >
              {macro.name}
            </th>
          ))}
          <th>Memories</th>
        </tr>
      </thead>
      <tbody>
        {buses.map((bus, index) => {
          const memories = macros.filter(({ name }) => bus.memories.includes(name));
          const isPointedAt =
            hovered.includes(busPart(index)) || memories.some((macro) => isLit(macro, hovered));
          return (
            <tr
              key={index}
              className={isPointedAt ? 'hovered' : undefined}
              {...hoverProps(busPart(index), ...bus.memories.map(corePart))}
            >
              <td>
                <span className="bus-swatch" style={{ background: seriesColour(index + 1) }} />B{index + 1}
                <small>
                  {formatQuantity(bus.lengthMm, 'mm')}, {formatQuantity(bus.clockMhz, 'MHz')}
                </small>
              </td>
              {masters.map(({ name }) => (
                <td key={name}>{bus.masters.includes(name) ? '●' : ''}</td>
              ))}
              <td>
                {memories
                  .map(({ name, caption }) => `${name.replace('Memory ', 'M')}, ${caption}`)
                  .join('; ')}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

function Stalls({ accelerators }: Detail): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  return (
    <table className="chip-table" aria-label="Accelerators">
      <thead>
        <tr>
          <th>Accelerator</th>
          <th className="numeric">Cycles</th>
          <th className="numeric">Stalled</th>
        </tr>
      </thead>
      <tbody>
        {accelerators.map(({ region, name, cycles, stalled }) => (
          <tr
            key={region}
            className={hovered.includes(regionPart(region)) ? 'hovered' : undefined}
            {...hoverProps(regionPart(region))}
          >
            <td>{name}</td>
            <td className="numeric">{formatNumber(cycles + stalled)}</td>
            <td className="numeric">{formatPercent(stalled / (cycles + stalled))}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ChipDetails({ input, knobs, choices, design, explained }: Props): ReactElement {
  const detail = explained?.detail;
  // The tree reads only the `top` knob, which the two studies share.
  const tree = {
    input,
    knobs: knobs as unknown as TreeProps['knobs'],
    choices,
    design: design?.selection ?? null,
    explained: null,
  };
  return (
    <>
      {detail && detail.buses.length > 0 && (
        <>
          <AreaBar {...detail} />
          <Matrix {...detail} />
          <Stalls {...detail} />
        </>
      )}
      <div className="chip-tree">
        <acceleratorsView.Picture {...tree} />
      </div>
    </>
  );
}
