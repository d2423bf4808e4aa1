import { type ReactElement, useState } from 'react';
import { range } from '../../../search/collections';
import { DataflowPicture, type NodeMark } from '../../../ui/diagram/DataflowPicture';
import { RoutedDatapath } from '../../../ui/diagram/RoutedDatapath';
import { seriesColour } from '../../../ui/plot/Series';
import { Tabs } from '../../../ui/widgets/Tabs';
import { coreLetter } from '../design';
import type { Props } from './props';

const TABS = ['Folded circuit', 'Cores in the graph'] as const;

export function FoldingPicture({ design, explained }: Props): ReactElement {
  const [shown, pick] = useState<(typeof TABS)[number]>(TABS[0]);
  if (!design || !explained) return <p className="placeholder">There is no design to show.</p>;
  const { cores, foldingFactor } = explained.design;
  const { graph, schematic } = explained.detail;
  const marks = new Map(
    cores.flatMap((instances, core) =>
      instances.flatMap(({ step, nodes }) =>
        nodes.map((id): [string, NodeMark] => [
          id,
          { colour: seriesColour(core), tag: coreLetter(core) + step },
        ]),
      ),
    ),
  );
  return (
    <>
      <Tabs label="Show the design as" tabs={TABS} shown={shown} onPick={pick} />
      {shown === 'Folded circuit' ? (
        <RoutedDatapath
          label="Folded circuit"
          schematic={schematic}
          routeLabel="Counter"
          routes={range(foldingFactor).map((step) => ({ name: String(step) }))}
        />
      ) : (
        <>
          <div className="picture-key">A3: on core A, in step 3. 2D: a delay of two samples.</div>
          <DataflowPicture label="Cores in the graph" graph={graph} markOf={({ id }) => marks.get(id)} />
        </>
      )}
    </>
  );
}
