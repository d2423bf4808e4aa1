import { type ReactElement, useState } from 'react';
import { RoutedDatapath } from '../../../ui/diagram/RoutedDatapath';
import { Tabs } from '../../../ui/widgets/Tabs';
import type { Props } from './props';
import { SharingChart } from './SharingChart';

const TABS = ['Blocks and modules', 'Datapath'] as const;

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
        <SharingChart {...detail} />
      )}
    </>
  );
}
