import { type ReactElement, useState } from 'react';
import { RouteChooser } from '../../../ui/diagram/RouteChooser';
import { RoutedDatapath } from '../../../ui/diagram/RoutedDatapath';
import { useHighlight } from '../../../ui/store/highlight';
import { isRefusal } from '../design';
import { ArrayDrawing } from './ArrayDrawing';
import { NewGraphTarget } from './NewGraphTarget';
import type { Props } from './props';

/** Shows the graph under the pointer, or the one chosen, or the newest. */
export function LatticePicture({ design, explained }: Props): ReactElement {
  const [chosen, choose] = useState<string | null>(null);
  const hovered = useHighlight((state) => state.hovered);
  if (!design || !explained) return <p className="placeholder">There is no design to show.</p>;
  const { graphs, schematic } = explained.detail;
  if (explained.design.style !== 'array')
    return (
      <>
        {schematic && (
          <RoutedDatapath
            label="Datapath"
            schematic={schematic}
            routeLabel="Graph"
            routes={graphs.filter(({ isNew }) => !isNew)}
          />
        )}
      </>
    );
  const { array, mappings, guests } = explained.design;
  const { name } =
    graphs.find(({ parts }) => hovered.includes(parts[0])) ??
    graphs.find((graph) => graph.name === chosen) ??
    graphs.findLast(({ isNew }) => isNew) ??
    graphs[0];
  const outcome = [...mappings, ...guests].find(({ graph }) => graph === name);
  return (
    <NewGraphTarget onAdded={() => choose(null)}>
      {(button) => (
        <>
          <RouteChooser label="Graph" routes={graphs} chosen={name} onChoose={choose}>
            {button}
          </RouteChooser>
          {outcome && isRefusal(outcome) && (
            <p className="picture-key refusal" role="status">
              {name} does not map: {outcome.obstacle}.
            </p>
          )}
          <ArrayDrawing array={array} mapping={outcome && !isRefusal(outcome) ? outcome : undefined} />
          <p className="picture-key">Dashed operators are idle. Wires from dots are inputs and outputs.</p>
        </>
      )}
    </NewGraphTarget>
  );
}
