import type { ReactElement } from 'react';
import { formatQuantity } from '../../../model/quantity';
import { largest } from '../../../search/collections';
import { Gantt, ganttHeight, ganttScale } from '../../../ui/diagram/Gantt';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import type { Detail } from '../explain';
import type { Activity } from '../pipeline';

const [WIDTH, LABEL, ROW] = [400, 54, 56];
const PROCESSES = ['load', 'compute', 'store'] as const;

/** The first tiles, with an arrow for each token. */
export function Pipeline({
  detail: { activities, isDoubleBuffered },
  part,
}: {
  detail: Detail;
  part: string;
}): ReactElement {
  if (activities.length === 0)
    return <p className="placeholder">The nest is left as it is written, so it has no pipeline.</p>;
  const span = largest(activities, ({ end }) => end) / 1000;
  const x = ganttScale(span, WIDTH, LABEL);
  const find = (process: Activity['process'], tile: number): Activity | undefined =>
    activities.find((each) => each.process === process && each.tile === tile);
  const lag = Number(isDoubleBuffered);
  const tokens = activities.flatMap((from) => {
    const { process, tile } = from;
    const targets = {
      load: [
        { fifo: 'loaded', to: find('compute', tile) },
        { fifo: 'requested', to: find('store', tile - lag) },
      ],
      compute: [{ fifo: 'computed', to: find('store', tile) }],
      store: [{ fifo: 'free', to: find('load', tile + 1 + lag) }],
    };
    return targets[process].flatMap(({ fifo, to }) => (to ? { fifo, from, to } : []));
  });
  const y = ({ process }: Activity): number => ganttHeight(PROCESSES.indexOf(process) + 0.5, ROW);
  const bars = activities
    .filter(({ start, end }) => end > start)
    .map(({ process, tile, start, end }) => ({
      row: 2 * PROCESSES.indexOf(process),
      start: start / 1000,
      end: end / 1000,
      label: `${tile}`,
      title: `${process} tile ${tile}: ${formatQuantity(end - start, 'ns')}`,
      colour: `var(--series-${1 + (tile % (1 + lag))})`,
      part,
    }));
  const rows = PROCESSES.flatMap((label) => [{ label }, { label: '' }]).slice(0, -1);
  return (
    <>
      <ZoomPane label="Pipeline" width={WIDTH} height={ganttHeight(3, ROW)}>
        <text className="picture-heading" y={10}>
          µs
        </text>
        <Gantt rows={rows} bars={bars} span={span} width={WIDTH} labelWidth={LABEL} rowHeight={ROW / 2} />
        {tokens.map(({ fifo, from, to }) => {
          const edge = (Math.sign(y(to) - y(from)) * ROW) / 4;
          const [endX, endY] = [x(to.start / 1000), y(to) - ROW / 4 - edge];
          return (
            <g key={`${fifo} ${from.tile}`} className={`token ${fifo}`}>
              <title>{fifo}</title>
              <path d={`M${x(from.end / 1000)} ${y(from) - ROW / 4 + edge}L${endX} ${endY}`} />
              <circle cx={endX} cy={endY} r={2.5} />
            </g>
          );
        })}
      </ZoomPane>
      <p className="picture-key">
        Tiles by number. A token goes to the dot: solid lines carry data, dashed ones a turn on the memory.
      </p>
    </>
  );
}
