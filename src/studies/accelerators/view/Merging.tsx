import { lazy, type ReactElement, Suspense, useState } from 'react';
import { INTERFACES } from '../../../hardware/accelerator/configuration';
import type { Program } from '../../../model/program';
import { formatCount, formatPercent } from '../../../model/quantity';
import { sum } from '../../../search/collections';
import type { Detail } from '../detail';

const MergedDatapaths = lazy(() => import('./MergedDatapaths'));

/** The columns of Cayman's Table II. */
function columnsOf({
  accelerators,
  merging,
}: Detail): [name: string, meaning: string, value: string | number][] {
  const arrays = accelerators.flatMap((accelerator) => accelerator.arrays);
  const unmergedUm2 = sum(accelerators, ({ areaUm2 }) => areaUm2);
  return [
    ['#SB', 'Sequential blocks', sum(accelerators, ({ sequentialBlocks }) => sequentialBlocks)],
    ['#PR', 'Pipelined regions', sum(accelerators, ({ pipelines }) => pipelines)],
    ...INTERFACES.map((kind): [string, string, number] => [
      `#${kind[0].toUpperCase()}`,
      `Accesses through the ${kind} interface`,
      sum(arrays, ({ interfaces }) => interfaces[kind]),
    ]),
    [
      'Area saved',
      'By merging, of the area before it',
      formatPercent(merging.savedUm2 / Math.max(1, unmergedUm2)),
    ],
  ];
}

export function Merging({ program, detail }: { program: Program; detail: Detail }): ReactElement {
  const [isOpen, setOpen] = useState(false);
  const { datapaths, datapathCount, routeCount } = detail.merging;
  const columns = columnsOf(detail);
  return (
    <div className="merging">
      <table aria-label="Blocks, interfaces and area saved" hidden={detail.accelerators.length === 0}>
        <caption>
          Sequential blocks, pipelined regions, and coupled, decoupled and scratchpad accesses
        </caption>
        <thead>
          <tr>
            {columns.map(([name, meaning]) => (
              <th key={name} className="numeric">
                <abbr title={meaning}>{name}</abbr>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            {columns.map(([name, , value]) => (
              <td key={name} className="numeric">
                {value}
              </td>
            ))}
          </tr>
        </tbody>
      </table>
      {datapathCount > 0 && (
        <div className="card">
          <button type="button" className="card-head" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
            <strong>{datapathCount > 1 ? `${datapathCount} merged datapaths` : 'Merged datapath'}</strong>
            <span className="numeric">{formatCount(routeCount, 'route')}</span>
          </button>
          {isOpen && (
            <Suspense fallback={<p className="placeholder">Loading…</p>}>
              <MergedDatapaths program={program} datapaths={datapaths} count={datapathCount} />
            </Suspense>
          )}
        </div>
      )}
      {datapathCount > 0 && (
        <small className="muted">The accelerators, each with its area before merging:</small>
      )}
    </div>
  );
}
