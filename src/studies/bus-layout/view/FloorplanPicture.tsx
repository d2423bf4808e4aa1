import { type ReactElement, useMemo } from 'react';
import { formatCount } from '../../../model/quantity';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { useDocument } from '../../../ui/store/document';
import { hoverProps } from '../../../ui/store/highlight';
import { busName, cellOf, type Design } from '../design';
import type { Detail } from '../explain';
import { busColour, busParts, busStroke, emphasisOf, useLitBuses } from './bus-style';
import { CoreShape } from './CoreShape';
import { projectionOf, ringInset, wirePaths } from './drawing';
import { pin, pinsIn, placeOfPin, unpin } from './edits';
import type { Props } from './props';

function Floorplan({
  input: { graph },
  knobs: { channel },
  design,
  detail,
}: Props & { design: Design; detail: Detail }): ReactElement {
  // From the document and not from the design, so that a dropped core stays while the search catches up.
  const forced = useDocument(({ document }) => document.forced);
  const isEdited = useDocument(({ document }) => document.edited !== undefined);
  const pins = useMemo(() => pinsIn(graph, forced), [graph, forced]);
  const lit = useLitBuses(design.buses);
  const { projection, busesAt, paths } = useMemo(() => {
    const cells = new Map(design.placement.map((place) => [place.core, cellOf(place, channel)]));
    const projection = projectionOf(detail.die, [...cells.values()]);
    const busesAt = new Map(design.placement.map(({ core }): [string, number[]] => [core, []]));
    design.buses.forEach(({ cores }, index) => cores.forEach((core) => busesAt.get(core)?.push(index)));
    const paths = design.buses.map(({ cores }, index) => {
      const rings = cores.flatMap((core) => {
        const [cell, lanes = []] = [cells.get(core), busesAt.get(core)];
        return cell
          ? { cell, inset: ringInset(projection.box(cell), lanes.indexOf(index), lanes.length) }
          : [];
      });
      return wirePaths(projection, detail.buses[index].wires, rings, index);
    });
    return { projection, busesAt, paths };
  }, [design, detail, channel]);

  return (
    <>
      <ZoomPane label="Floorplan" width={projection.width} height={projection.height} resetOn={graph}>
        <rect className="die" {...projection.box(detail.die)} />
        {design.placement.map((place) => {
          const pinned = pins.get(place.core);
          return (
            <CoreShape
              key={place.core}
              place={pinned && !isEdited ? placeOfPin(graph, pinned) : place}
              channelUm={channel}
              projection={projection}
              buses={busesAt.get(place.core) ?? []}
              lit={lit}
              isPinned={pinned !== undefined}
              onPin={(wanted) => pin(graph, design, wanted, channel)}
              onUnpin={() => unpin(graph, [place.core])}
            />
          );
        })}
        {paths.map(({ trunks, taps }, index) => (
          <g
            key={`${index} ${trunks} ${taps}`}
            className="bus-route"
            data-bus={busName(index)}
            {...hoverProps(...busParts(design.buses[index], index))}
          >
            <title>{busName(index)}</title>
            <path
              className="bus-wire"
              data-emphasis={emphasisOf(lit, index)}
              style={busStroke(index)}
              d={trunks}
            />
            <path
              className="bus-wire tap"
              data-emphasis={emphasisOf(lit, index)}
              style={{ stroke: busColour(index) }}
              d={taps}
            />
          </g>
        ))}
      </ZoomPane>
      <div className="floorplan-foot">
        <span className="muted">Drag a core to pin it. Each ring is a bus.</span>
        <span id="floorplan-keys" className="visually-hidden">
          Arrow keys move the core and R turns it. Enter pins it, Escape puts it back and Delete unpins it.
        </span>
        {pins.size > 0 && (
          <button type="button" className="chip" onClick={() => unpin(graph, [...pins.keys()])}>
            Unpin {pins.size === 1 ? [...pins.keys()][0] : formatCount(pins.size, 'core')}
          </button>
        )}
      </div>
    </>
  );
}

/** Draws the design that the routes in hand belong to, which is at most a moment behind the selected one. */
export function FloorplanPicture(props: Props): ReactElement {
  const { design, explained } = props;
  if (!design || !explained)
    return <p className="placeholder">{design ? 'Routing…' : 'No design to show.'}</p>;
  return <Floorplan {...props} {...explained} />;
}
