import type { ReactElement } from 'react';
import { hoverProps } from '../../../ui/store/highlight';
import { ChoiceButtons } from '../../../ui/widgets/ChoiceButtons';
import { nodePart } from '../../dataflow-input';
import { coreLetter, foldKey } from '../design';
import type { Props } from './props';

const MOST_ROWS = 60;

export function FoldingDetails({ explained }: Props): ReactElement | null {
  if (!explained) return null;
  const { cores, foldingFactor } = explained.design;
  const { graph, coreNames, foldable, equations } = explained.detail;
  const lighting = (ids: string[]): object => hoverProps(...ids.map((id) => nodePart(graph.name, id)));
  return (
    <>
      {cores.length > 0 && (
        <table aria-label="Cores">
          <thead>
            <tr>
              <th>Core</th>
              <th className="numeric">Instances</th>
              <th>Steps</th>
            </tr>
          </thead>
          <tbody>
            {cores.slice(0, MOST_ROWS).map((instances, core) => (
              <tr key={core} {...lighting(instances.flatMap(({ nodes }) => nodes))}>
                <td>
                  {coreLetter(core)} {coreNames[core]}
                </td>
                <td className="numeric">{instances.length}</td>
                <td>{instances.map(({ step }) => step).join(' ')}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {equations.length > 0 && (
        <details>
          <summary>Folding equations</summary>
          <table aria-label="Folding equations">
            <thead>
              <tr>
                <th>Edge</th>
                <th className="numeric">N·w − P + v − u = D</th>
              </tr>
            </thead>
            <tbody>
              {equations.slice(0, MOST_ROWS).map(({ from, to, delays, latency, v, u, registers }, row) => (
                <tr key={row} {...lighting([from, to])}>
                  <td>
                    {from} → {to}
                  </td>
                  <td className="numeric">{`${foldingFactor}·${delays} − ${latency} + ${v} − ${u} = ${registers}`}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {equations.length > MOST_ROWS && <p className="notes">And {equations.length - MOST_ROWS} more.</p>}
        </details>
      )}
      {foldable.map((name) => (
        <div key={name} className="button-row" role="group" aria-label={`Fold ${name}`}>
          <ChoiceButtons choice={foldKey(name)} /> {name} in a core
        </div>
      ))}
    </>
  );
}
