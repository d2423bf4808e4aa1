import { type ReactElement, useDeferredValue, useState } from 'react';
import type { Program } from '../../../model/program';
import { qualifiedRegionName, regionName } from '../../../model/program-queries';
import { formatCount, formatQuantity } from '../../../model/quantity';
import { reachable } from '../../../search/graph';
import { DatapathPicture } from '../../../ui/diagram/DatapathPicture';
import { regionPart } from '../../../ui/inputs/program/regions';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import type { DatapathDetail, RouteDetail } from '../merging-detail';
import './merged-datapaths.css';

interface MergedDatapathsProps {
  program: Program;
  datapaths: DatapathDetail[];
  /** With those that save too little to be listed. */
  count: number;
}

/** A datapath with more units than this starts as a summary. */
const MOST_FIRST_BOXES = 12;

const keyOf = ({ region, block }: RouteDetail): string => `${region} ${block}`;

/** The route's own region: its block, or the loop that the block heads. */
const regionOf = (program: Program, { kind, block }: RouteDetail): number =>
  kind === 'block' ? block : (program.regions[block].parent ?? block);

/** The routes in the hovered regions. */
function routesAmong(program: Program, routes: readonly RouteDetail[], hovered: readonly string[]): number[] {
  const holds = ({ region, block }: RouteDetail): boolean =>
    [...reachable([region, block], (inner) => [program.regions[inner].parent ?? inner])].some((around) =>
      hovered.includes(regionPart(around)),
    );
  return routes.flatMap((route, number) => (holds(route) ? number : []));
}

function routeName(program: Program, route: RouteDetail): string {
  const own = regionOf(program, route);
  const isNamed = route.kind === 'block' || program.regions[own].label;
  const name = isNamed ? regionName(program, own) : `${route.kind} at line ${route.line}`;
  return `${program.functions[program.regions[own].function].name}: ${name}`;
}

export default function MergedDatapaths({ program, count, ...given }: MergedDatapathsProps): ReactElement {
  // The picture follows a drag of the budget when there is time for it.
  const datapaths = useDeferredValue(given.datapaths);
  const [shown, setShown] = useState(0);
  const [chosenKey, setChosenKey] = useState<string | null>(null);
  const [wantsWhole, setWantsWhole] = useState<boolean | null>(null);
  const hovered = useHighlight((state) => state.hovered);
  const datapath = datapaths.at(shown) ?? datapaths[0];
  const { routes, summary, whole, multiplexers, configurationBits } = datapath;

  const schematic = whole && (wantsWhole ?? whole.boxes.length <= MOST_FIRST_BOXES) ? whole : summary;
  const chosen = routes.flatMap((route, number) => (keyOf(route) === chosenKey ? number : []));
  const pointed = routesAmong(program, routes, hovered);
  const lit = pointed.length > 0 ? pointed : chosen;
  const describe = (each: DatapathDetail): string =>
    `${formatCount(each.routes.length, 'route')}, saving ${formatQuantity(each.savedUm2, 'µm²')}`;

  return (
    <div className="card-body merged-datapaths">
      <div className="datapath-tools">
        {datapaths.length === 1 ? (
          <span>{describe(datapath)}</span>
        ) : (
          <select
            aria-label="Datapath to show"
            value={datapaths.indexOf(datapath)}
            onChange={({ target }) => setShown(Number(target.value))}
          >
            {datapaths.map((each, index) => (
              <option key={index} value={index}>
                {index + 1} of {count}: {describe(each)}
              </option>
            ))}
          </select>
        )}
        <label title={whole ? undefined : 'This datapath has too many units to draw one by one.'}>
          <input
            type="checkbox"
            checked={schematic === whole}
            disabled={!whole}
            onChange={({ target }) => setWantsWhole(target.checked)}
          />{' '}
          every unit
        </label>
      </div>
      <div className="datapath-routes" role="group" aria-label="Routes">
        {routes.map((route, number) => (
          <button
            key={keyOf(route)}
            type="button"
            className={lit.includes(number) ? 'chip lit' : 'chip'}
            aria-pressed={chosen.includes(number)}
            title={`In the accelerator for ${qualifiedRegionName(program, route.region)}`}
            onClick={() => setChosenKey(chosen.includes(number) ? null : keyOf(route))}
            {...hoverProps(regionPart(regionOf(program, route)))}
          >
            {routeName(program, route)}
          </button>
        ))}
      </div>

      <DatapathPicture
        label="Merged datapath"
        schematic={schematic}
        isSummary={schematic === summary}
        lit={lit}
      />

      <p className="muted">
        {formatCount(multiplexers, 'multiplexer')} on operands, with{' '}
        {formatCount(configurationBits, 'configuration bit')}. Bold units are shared.{' '}
        {schematic === summary
          ? 'A trapezium counts the inputs of the widest multiplexer on that port of any such unit.'
          : 'A trapezium is a multiplexer. Where wires join, a state machine takes them in turn.'}
      </p>
      {lit.length === 1 && routes[lit[0]].word && (
        <p className="configuration-word">
          Configuration <code>{routes[lit[0]].word}</code>
        </p>
      )}
    </div>
  );
}
