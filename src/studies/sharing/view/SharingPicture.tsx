import { type ReactElement, useState } from 'react';
import { RoutedDatapath } from '../../../ui/diagram/RoutedDatapath';
import { Tabs } from '../../../ui/widgets/Tabs';
import type { Props } from './props';
import { SharingChart } from '../../../ui/diagram/SharingChart';
import { formatNumber, formatPercent, formatQuantity } from '../../../model/quantity';
import type { Detail } from '../explain';

const TABS = ['Blocks and modules', 'Datapath'] as const;

function BlockChart({ blocks, modules }: Detail): ReactElement {
  return (
    <>
      <SharingChart
        label="Blocks and modules"
        headings={['Share of delay', '+ ns']}
        rows={blocks.map(({ name, parts, share, beforeNs, afterNs }) => ({
          name,
          parts,
          title: `${name}: ${formatPercent(share)} of the expected delay`,
          weight: share,
          note: afterNs === beforeNs ? '' : formatNumber(afterNs - beforeNs),
        }))}
        columns={modules.map(({ kind }) => kind)}
        units={modules.map(({ kind, blocks: rows, areaUm2 }, column) => ({
          column,
          rows,
          title: `${kind}, ${formatQuantity(areaUm2, 'µm²')}`,
        }))}
      />
      <p className="picture-key">A dot is a module that a block uses. Joined dots are one module.</p>
    </>
  );
}

export function SharingPicture({ design, explained }: Props): ReactElement {
  const [shown, pick] = useState<(typeof TABS)[number]>(TABS[0]);
  if (!design || !explained) return <p className="placeholder">There is no design to show.</p>;
  const { detail } = explained;
  return (
    <>
      <Tabs label="Show the design as" tabs={TABS} shown={shown} onPick={pick} />
      {shown === 'Datapath' ? (
        <RoutedDatapath
          label="Shared datapath"
          schematic={detail.schematic}
          routeLabel="Block"
          routes={detail.blocks}
        />
      ) : (
        <BlockChart {...detail} />
      )}
    </>
  );
}
