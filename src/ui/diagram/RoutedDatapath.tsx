import { type ReactElement, useMemo, useState } from 'react';
import { type Schematic, summariseSchematic } from '../../hardware/merging/schematic';
import { useHighlight } from '../store/highlight';
import { DatapathPicture } from './DatapathPicture';
import { RouteChooser, type RouteOption } from './RouteChooser';

interface RoutedDatapathProps {
  label: string;
  schematic: Schematic;
  /** What a route is: "Function", "Step". */
  routeLabel: string;
  /** In the order of the schematic's numbers. */
  routes: readonly RouteOption[];
}

/** A larger datapath starts with one box for each kind of unit, and a much larger one stays so. */
const MOST_BOXES_AT_FIRST = 70;
const MOST_WIRES = 700;

/** A datapath that fills its pane. Choosing a function lights its route, and so does hovering it in any pane. */
export function RoutedDatapath({ label, schematic, routeLabel, routes }: RoutedDatapathProps): ReactElement {
  const [chosen, choose] = useState<string | null>(null);
  const [isOpened, setOpened] = useState(false);
  const hovered = useHighlight((state) => state.hovered);
  const isLarge = schematic.boxes.length > MOST_BOXES_AT_FIRST;
  const isDrawable = schematic.wires.length <= MOST_WIRES;
  const isSummary = !isDrawable || (isLarge && !isOpened);
  const shown = useMemo(
    () => (isSummary ? summariseSchematic(schematic) : schematic),
    [schematic, isSummary],
  );
  const pointedAt = routes.findIndex(
    ({ parts = [] }) => parts.length > 0 && parts.every((part) => hovered.includes(part)),
  );
  const lit = pointedAt >= 0 ? pointedAt : routes.findIndex(({ name }) => name === chosen);
  return (
    <>
      <RouteChooser label={routeLabel} routes={routes} chosen={chosen} onChoose={choose}>
        {isLarge && isDrawable && (
          <label>
            <input type="checkbox" checked={isOpened} onChange={({ target }) => setOpened(target.checked)} />
            Every unit
          </label>
        )}
      </RouteChooser>
      <DatapathPicture
        label={label}
        schematic={shown}
        isSummary={isSummary}
        lit={lit < 0 ? [] : [lit]}
        fills
      />
      <p className="picture-key">
        Funnel: a multiplexer and its inputs. Bold: shared.
        {shown.boxes.some(({ role }) => role === 'register') && ' 2D: two registers.'}
      </p>
    </>
  );
}
