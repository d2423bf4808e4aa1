import { type ReactElement, useMemo } from 'react';
import { fixed, meanOf } from '../../../model/distribution';
import { formatCount, formatShort } from '../../../model/quantity';
import type { Task, TaskGraph } from '../../../model/task-graph';
import { groupBy, sum } from '../../../search/collections';
import { type DragAndDrop, useDragAndDrop } from '../../../ui/diagram/use-drag-and-drop';
import { type LayeredGraph, useLayeredLayout } from '../../../ui/diagram/use-layered-layout';
import { ZoomPane } from '../../../ui/diagram/ZoomPane';
import { seriesColour } from '../../../ui/plot/Series';
import { hoverProps, useHighlight } from '../../../ui/store/highlight';
import { edgePart, taskPart } from '../../task-graph-input';
import type { Design } from '../design';
import { moveTask, type Props } from './props';

const MOST_TASKS = 120;
const MOST_FIFOS = 300;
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

function Drawing({
  graph,
  design,
  dragging,
}: {
  graph: TaskGraph;
  design: Design | null;
  dragging?: DragAndDrop;
}): ReactElement {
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
          className={[
            'task-edge',
            processorOf(from) !== processorOf(to) && 'fifo',
            hovered.includes(edgePart(graph.tasks[from].name, graph.tasks[to].name)) && 'hovered',
          ]
            .filter(Boolean)
            .join(' ')}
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
            {...(place &&
              dragging && { ...dragging.itemProps(task.name), ...dragging.targetProps(place.processor) })}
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

/** One node for each processor, in its first stage, and one edge for each pair with a FIFO between them. */
function collapsed(
  { tasks, edges }: TaskGraph,
  { processors }: Design,
): { graph: TaskGraph; design: Design } {
  const processorOf = new Map(
    processors.flatMap((slots, processor) => slots.map(({ task }) => [task, processor])),
  );
  const members = groupBy(tasks, ({ name }) => processorOf.get(name));
  const fifos = edges
    .map((edge) => ({
      ...edge,
      from: processorOf.get(tasks[edge.from].name) ?? 0,
      to: processorOf.get(tasks[edge.to].name) ?? 0,
    }))
    .filter(({ from, to }) => from !== to);
  const names = processors.map((slots) =>
    slots.length > 1 ? `${slots[0].task} +${slots.length - 1}` : slots[0].task,
  );
  return {
    graph: {
      tasks: names.map((name, processor) => ({
        name,
        time: fixed(sum(members.get(processor) ?? [], ({ time }) => meanOf(time))),
      })),
      edges: [...groupBy(fifos, ({ from, to }) => `${from} ${to}`).values()].map(([first]) => first),
    },
    design: { processors: processors.map(([{ stage }], processor) => [{ task: names[processor], stage }]) },
  };
}

export function ClusteredGraph(props: Props): ReactElement {
  const {
    input: { graph },
    design,
  } = props;
  const dragging = useDragAndDrop((task, processor) => moveTask(props, task, Number(processor)));
  const isLarge = graph.tasks.length > MOST_TASKS;
  const outline = useMemo(
    () => (isLarge && design ? collapsed(graph, design) : null),
    [isLarge, graph, design],
  );
  if (!isLarge)
    return (
      <>
        <div className="picture-key">P2/3: processor 2, stage 3. Thick: a FIFO. Dotted: has a distance.</div>
        <div className="picture-key">
          Drag a task onto another, or onto
          <span className="new-processor" {...dragging.targetProps(design?.processors.length ?? 0)}>
            a new processor
          </span>
        </div>
        <Drawing graph={graph} design={design} dragging={dragging} />
        {dragging.label}
      </>
    );
  if (!outline || outline.graph.tasks.length > MOST_TASKS || outline.graph.edges.length > MOST_FIFOS)
    return (
      <p className="placeholder">
        With {formatCount(graph.tasks.length, 'task')} the graph is too large to draw. The pipeline is under
        Selected design.
      </p>
    );
  return (
    <>
      <div className="picture-key">The tasks of each processor are drawn as one.</div>
      <Drawing {...outline} />
    </>
  );
}
