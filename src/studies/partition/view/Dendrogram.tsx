import { type ReactElement, useDeferredValue, useMemo } from 'react';
import { type AccessGraph, channelName } from '../../../model/access-graph';
import { finish } from '../../../search/collections';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { Closeness } from '../closeness';
import { type Cluster, cluster } from '../clustering';
import type { Knobs, Subject } from '../knobs';
import { specificationOf } from '../specification';

interface DendrogramProps {
  graph: AccessGraph;
  knobs: Knobs;
  subject: Subject;
  /** The component or bus that an item is on, if any. */
  placeOf(item: number): number | undefined;
}

const WIDTH = 380;
const ROW = 14;
const AXIS = 16;
const MOST_LEAVES = 200;

/** Groups that are merged at a greater closeness join further left. */
export function Dendrogram({ graph, knobs: latest, subject, placeOf }: DendrogramProps): ReactElement {
  const hovered = useHighlight((state) => state.hovered);
  const knobs = useDeferredValue(latest);
  const root = useMemo(() => {
    const metrics = new Closeness(specificationOf(graph), subject);
    return metrics.items.length > MOST_LEAVES
      ? undefined
      : finish(cluster(metrics, metrics.weighted(knobs), 1)).at(0);
  }, [graph, knobs, subject]);
  if (!root)
    return (
      <p className="notes">
        A dendrogram is drawn for 1 to {MOST_LEAVES} {subject}.
      </p>
    );

  const labels = subject === 'channels' ? 170 : 104;
  const highest = ({ closeness = 0, children }: Cluster): number =>
    Math.max(closeness, ...children.map(highest));
  const most = highest(root) || 1;
  const xOf = (closeness: number): number => labels + 10 + (1 - closeness / most) * (WIDTH - labels - 24);
  const yOf = (item: number): number => AXIS + (root.members.indexOf(item) + 0.5) * ROW;
  const joins: ReactElement[] = [];
  const draw = ({ members, children, closeness = 0 }: Cluster): [number, number] => {
    if (children.length === 0) return [labels, yOf(members[0])];
    const [[leftA, top], [leftB, bottom]] = children.map(draw);
    const x = Math.max(leftA, leftB, xOf(closeness));
    joins.push(
      <path key={joins.length} d={`M${leftA} ${top}H${x}V${bottom}H${leftB}`}>
        <title>{`Closeness ${closeness.toFixed(3)}`}</title>
      </path>,
    );
    return [x, (top + bottom) / 2];
  };
  draw(root);
  return (
    <svg
      className="dendrogram"
      viewBox={`0 0 ${WIDTH} ${AXIS + root.members.length * ROW}`}
      role="img"
      aria-label={`Dendrogram of the ${subject}`}
      data-picture="Dendrogram"
    >
      <g className="axes">
        <text x={labels - 8} y={10} textAnchor="end">
          Closeness
        </text>
        {[most, most / 2, 0].map((value) => (
          <text key={value} x={xOf(value)} y={10} textAnchor="middle">
            {value.toFixed(2)}
          </text>
        ))}
      </g>
      {joins}
      {root.members.map((item) => {
        const { name, part } = graph.nodes[subject === 'channels' ? graph.channels[item].to : item];
        const place = placeOf(item);
        return (
          <g key={item} {...hoverProps(part)}>
            <text
              x={labels - 8}
              y={yOf(item) + 4}
              textAnchor="end"
              fontWeight={hovered.includes(part) ? 700 : undefined}
            >
              {(subject === 'channels' ? channelName(graph, graph.channels[item]) : name).slice(
                0,
                labels / 6.4,
              )}
            </text>
            <circle
              cx={labels}
              cy={yOf(item)}
              r={4}
              style={{ fill: place === undefined ? 'var(--rule)' : seriesColour(place) }}
            />
          </g>
        );
      })}
    </svg>
  );
}
