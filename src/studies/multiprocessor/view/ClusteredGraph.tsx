import { type ReactElement, useMemo } from 'react';
import { formatCount, formatShort } from '../../../model/quantity';
import type { Task, TaskGraph } from '../../../model/task-graph';
import { type LayeredGraph, useLayeredLayout } from '../../../ui/diagram/use-layered-layout';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { taskPart } from '../../task-graph-input';
import type { Design } from '../design';
import type { Props } from './props';

const MOST_TASKS = 120;
const HEIGHT = 20;
const LAYER_GAP = 10;

const timeText = ({ time }: Task): string =>
  [...new Set([time[0][0], time[time.length - 1][0]])].map(formatShort).join('–');

/** The layout follows the graph alone, so tasks keep their place while the clusters change. */
function shapeOf({ tasks, edges }: TaskGraph): LayeredGraph {
  return {
    nodes: tasks.map(({ name }) => ({
      width: Math.min(18, name.length) * 7 + 46,
      height: HEIGHT,
    })),
    edges: edges.map(({ from, to }) => ({ from, to })),
  };
}

function Drawing({ graph, design }: { graph: TaskGraph; design: Design | null }): ReactElement {
  const shape = useMemo(() => shapeOf(graph), [graph]);
  const layout = useLayeredLayout(shape, LAYER_GAP);
  const hovered = useHighlight((state) => state.hovered);
  if (!layout) return <p className="placeholder">Laying out the graph…</p>;
  const places = new Map(
    design?.processors.flatMap((slots, processor) =>
      slots.map(({ task, stage }) => [task, { processor, stage }] as const),
    ),
  );
  const processorOf = (task: number): number | undefined => places.get(graph.tasks[task].name)?.processor;
  return (
    <ZoomPane label="Clustered graph" width={layout.width} height={layout.height} resetOn={layout}>
      {graph.edges.map(({ from, to, distance }, index) => (
        <path
          key={index}
          className={processorOf(from) === processorOf(to) ? 'task-edge' : 'task-edge fifo'}
          d={layout.edges[index]}
          strokeDasharray={distance > 0 ? '2 4' : undefined}
        />
      ))}
      {graph.tasks.map((task, index) => {
        const place = places.get(task.name);
        const { width } = shape.nodes[index];
        return (
          <g
            key={index}
            className={hovered.includes(taskPart(task.name)) ? 'task-node hovered' : 'task-node'}
            style={{ color: place ? seriesColour(place.processor) : 'var(--ink-faint)' }}
            transform={`translate(${layout.nodes[index].x} ${layout.nodes[index].y})`}
            {...hoverProps(taskPart(task.name))}
          >
            <title>{`${task.name} takes ${timeText(task)}`}</title>
            <rect width={width} height={HEIGHT} rx={5} />
            <text className="task-name" x={5} y={14}>
              {task.name.slice(0, 18)}
            </text>
            <text x={width - 5} y={14} textAnchor="end">
              {place && `P${place.processor + 1}/${place.stage + 1}`}
            </text>
          </g>
        );
      })}
    </ZoomPane>
  );
}

export function ClusteredGraph({ input: { graph }, design }: Props): ReactElement {
  if (graph.tasks.length > MOST_TASKS) {
    return (
      <p className="placeholder">
        With {formatCount(graph.tasks.length, 'task')} the graph is too large to draw. The pipeline is under
        Selected design.
      </p>
    );
  }
  return (
    <>
      <div className="picture-key">P2/3: processor 2, stage 3. Thick: a FIFO. Dotted: has a distance.</div>
      <Drawing graph={graph} design={design} />
    </>
  );
}
