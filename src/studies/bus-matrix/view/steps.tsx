import { type ReactElement, useMemo } from 'react';
import { formatNumber } from '../../../model/quantity';
import { sum } from '../../../search/collections';
import { SearchTreeDiagram } from '../../../ui/stepper/SearchTreeDiagram';
import { hoverProps } from '../../../ui/store/highlight';
import type { StepProps } from '../../../ui/view-contract';
import { unionOf } from '../platform';
import type { MatrixScene, MatrixTrace } from '../trace/recording';
import { coreParts } from './props';
import './steps.css';

const partsOf = ({ names, units }: MatrixScene, members: readonly number[]): string[] =>
  coreParts(members.flatMap((unit) => units[unit].slaves.map((core) => names[core])));

function ClusterTable({ trace: { scene, steps }, at }: StepProps<MatrixTrace>): ReactElement {
  const { names, units } = scene;
  const { clusters, changed, outcome } = steps[at];
  const mastersOf = (members: readonly number[]): number[] => unionOf(members, (unit) => units[unit].masters);
  const masters = mastersOf([...units.keys()]);
  return (
    <div className="cluster-steps" tabIndex={0} role="group" aria-label="The clusters at this step">
      <table>
        <thead>
          <tr>
            <th>Cluster</th>
            {masters.map((master) => (
              <th key={master} className="master" data-upright={masters.length > 4}>
                {names[master]}
              </th>
            ))}
            <th className="numeric">Mbps</th>
          </tr>
        </thead>
        <tbody>
          {clusters.map((members, row) => (
            <tr
              key={row}
              data-outcome={row === changed ? outcome : undefined}
              {...hoverProps(...partsOf(scene, members))}
            >
              <th>{members.map((unit) => units[unit].name).join(', ')}</th>
              {masters.map((master) => (
                <td key={master} className="master">
                  {mastersOf(members).includes(master) && '●'}
                </td>
              ))}
              <td className="numeric">{formatNumber(sum(members, (unit) => units[unit].mbps))}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <p className="muted">● a bus · ★ fewest so far · ✕ bounded</p>
    </div>
  );
}

/** The search tree, and the matrix at the node in hand. */
export function StepPicture(props: StepProps<MatrixTrace>): ReactElement {
  const { scene, steps } = props.trace;
  const nodes = useMemo(
    () =>
      steps.map((step) => ({
        ...step,
        isTaken: step.outcome === 'branch',
        parts: partsOf(scene, step.clusters[step.changed ?? -1] ?? []),
      })),
    [scene, steps],
  );
  return (
    <>
      <SearchTreeDiagram nodes={nodes} at={props.at} onPick={props.go} isSideways />
      <ClusterTable {...props} />
    </>
  );
}
