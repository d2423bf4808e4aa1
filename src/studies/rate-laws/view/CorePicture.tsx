import { type ReactElement, useState } from 'react';
import { RoutedDatapath } from '../../../ui/diagram/RoutedDatapath';
import { useHighlight } from '../../../ui/store/highlight';
import { Tabs } from '../../../ui/widgets/Tabs';
import type { Props } from './props';

/** One core at a time: that of the law under the pointer, or the one picked, or the one with the most laws. */
export function CorePicture({ design, explained }: Props): ReactElement {
  const [picked, pick] = useState('');
  const hovered = useHighlight((state) => state.hovered);
  if (!design || !explained) return <p className="placeholder">There is no design to show.</p>;
  const { cores } = explained.detail;
  const tabs = cores.map((_, at) => `Core ${at + 1}`);
  const core =
    cores.find(({ laws }) => laws.some(({ parts }) => hovered.includes(parts[0]))) ??
    cores[tabs.indexOf(picked)] ??
    cores.reduce((a, b) => (b.laws.length > a.laws.length ? b : a));
  return (
    <>
      {cores.length > 1 && <Tabs label="Core" tabs={tabs} shown={tabs[cores.indexOf(core)]} onPick={pick} />}
      <RoutedDatapath label="Solver core" schematic={core.schematic} routeLabel="Law" routes={core.laws} />
    </>
  );
}
