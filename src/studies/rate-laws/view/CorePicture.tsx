import { type ReactElement, useState } from 'react';
import { RoutedDatapath } from '../../../ui/diagram/RoutedDatapath';
import { useHighlight } from '../../../ui/store/highlight';
import { Tabs } from '../../../ui/widgets/Tabs';
import type { Props } from './props';
import { LawChart } from './LawChart';

const OVERVIEW = 'Laws and units';

/** All cores in outline, or the datapath of one: that of the law under the pointer, or else the one picked. */
export function CorePicture({ design, explained }: Props): ReactElement {
  const [picked, pick] = useState(OVERVIEW);
  const hovered = useHighlight((state) => state.hovered);
  if (!design || !explained) return <p className="placeholder">There is no design to show.</p>;
  const { cores } = explained.detail;
  const tabs = cores.map((_, at) => `Core ${at + 1}`);
  const core =
    picked === OVERVIEW
      ? undefined
      : (cores.find(({ laws }) => laws.some(({ parts }) => hovered.includes(parts[0]))) ??
        cores.at(tabs.indexOf(picked)));
  const shown = core ? tabs[cores.indexOf(core)] : OVERVIEW;
  return (
    <>
      <Tabs label="Core" tabs={[OVERVIEW, ...tabs]} shown={shown} onPick={pick} />
      {core ? (
        <RoutedDatapath label="Solver core" schematic={core.schematic} routeLabel="Law" routes={core.laws} />
      ) : (
        <LawChart cores={cores} />
      )}
    </>
  );
}
