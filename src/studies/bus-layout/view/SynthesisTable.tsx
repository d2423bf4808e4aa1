import { type ReactElement, useMemo, useState } from 'react';
import { formatNumber, formatPercent } from '../../../model/quantity';
import { hoverProps, useIsHovered } from '../../../ui/store/highlight';
import { editDesign } from '../../../ui/store/selection';
import { corePart } from '../../core-graph-input';
import { type Bus, utilisationOf } from '../bus-model';
import { busName, type Design } from '../design';
import type { Detail } from '../explain';
import { endsOf, linkName, type Network } from '../network';
import { primaryBusStructures } from '../primary-buses';
import { busColour, busParts, linkParts } from './bus-style';
import { withLinkOn } from './edits';

interface TableProps {
  network: Network;
  design: Design;
  detail: Detail;
}

/** Up to here the eliminated columns are shown too: at most 63 of them. */
const MOST_ROWS_IN_FULL = 6;
const MOST_CELLS_OPEN = 1000;

function LinkRow({
  network,
  design,
  detail,
  link,
  eliminated,
}: TableProps & { link: number; eliminated: Bus[] }): ReactElement {
  const ends = endsOf(network, link);
  const parts = linkParts(ends);
  const isHovered = [useIsHovered(parts[0]), useIsHovered(parts[1])].includes(true);
  const shares = detail.buses.map((bus) => bus.shares?.[bus.links.indexOf(link)]);
  const carriers = [...shares.keys()].filter((bus) => shares[bus] !== undefined);
  return (
    <tr data-emphasis={isHovered ? 'lit' : undefined} {...hoverProps(...parts)}>
      <th scope="row" title={`${formatNumber(network.links[link].mbps)} Mb/s`}>
        {linkName(network, link)}
      </th>
      <td>
        <select
          aria-label={`Bus of ${linkName(network, link)}`}
          value={carriers.length === 1 ? carriers[0] : ''}
          onChange={({ target }) => editDesign(withLinkOn(design, ends, Number(target.value)))}
        >
          {carriers.length !== 1 && (
            <option value="" disabled>
              {carriers.length === 0 ? 'None' : 'Shared'}
            </option>
          )}
          {design.buses.map((_, bus) => (
            <option key={bus} value={bus}>
              {busName(bus)}
            </option>
          ))}
          <option value={design.buses.length}>New</option>
        </select>
      </td>
      {shares.map((share, bus) => (
        <td key={bus} className="selected-column" style={{ color: share === 1 ? busColour(bus) : undefined }}>
          {share === undefined ? '' : share === 1 ? '●' : formatPercent(share)}
        </td>
      ))}
      {eliminated.map((bus, column) => (
        <td key={column} className="muted">
          {bus.links.includes(link) && '×'}
        </td>
      ))}
    </tr>
  );
}

/** Links against buses. The selected columns come first; a small table also has every one that was eliminated. */
export function SynthesisTable(props: TableProps): ReactElement {
  const { network, design, detail } = props;
  const rows = [...network.links.keys()];
  const [isOpen, setOpen] = useState(rows.length * design.buses.length <= MOST_CELLS_OPEN);
  const structures = useMemo(
    () =>
      network.links.length <= MOST_ROWS_IN_FULL
        ? primaryBusStructures(network, [...network.links.keys()])
        : [],
    [network],
  );
  const isSelected = ({ links }: Bus): boolean =>
    detail.buses.some(
      (bus) => bus.links.length === links.length && links.every((link) => bus.links.includes(link)),
    );
  const eliminated = structures.filter((structure) => !isSelected(structure));
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Synthesis table</summary>
      {isOpen && (
        <div className="synthesis-table">
          <table aria-label="Synthesis table">
            <caption className="muted">
              ● selected{eliminated.length > 0 && ', × eliminated'}. Choose another bus to move a link.
            </caption>
            <thead>
              <tr>
                <th scope="col">Link</th>
                <th scope="col">On</th>
                {design.buses.map((bus, index) => (
                  <th
                    key={index}
                    scope="col"
                    className="selected-column"
                    title={bus.cores.join(', ')}
                    {...hoverProps(...busParts(bus, index))}
                  >
                    {busName(index)}
                  </th>
                ))}
                {eliminated.map(({ cores, rows: key }) => {
                  const names = cores.map((core) => network.names[core]);
                  return (
                    <th key={key} scope="col" {...hoverProps(...names.map(corePart))}>
                      {`{${names.join(',')}}`}
                    </th>
                  );
                })}
              </tr>
            </thead>
            <tbody>
              {rows.map((link) => (
                <LinkRow key={link} {...props} link={link} eliminated={eliminated} />
              ))}
            </tbody>
            <tfoot>
              <tr>
                <th scope="row" colSpan={2}>
                  Utilisation
                </th>
                {[...detail.buses, ...eliminated].map(({ links, cores }, column) => (
                  <td key={column}>{formatPercent(utilisationOf(links.length, cores.length))}</td>
                ))}
              </tr>
            </tfoot>
          </table>
        </div>
      )}
    </details>
  );
}
