import type { DataflowGraph, DataflowNode } from '../../model/dataflow';
import { bindingArea, bindOperators, registerBits } from '../accelerator/synthesis';
import { listSchedule } from '../list-scheduler';
import { moduloSchedule } from '../modulo-scheduler';
import type { OperatorLibrary } from '../operators';
import type { Timing } from '../placement';

export interface Datapath {
  /** The cycles of one pass, and from one pass to the next. */
  depth: number;
  interval: number;
  areaUm2: number;
}

export const WIRE: Timing = { cycles: 0, delayPs: 0, occupancy: 1 };

export interface Memories {
  timingOf(access: DataflowNode): Timing;
  limits: ReadonlyMap<string, number>;
}

/** Schedules and binds a loop's graph in a technology: its operators, their multiplexers and its registers. */
export function datapathOf(
  graph: DataflowGraph,
  library: OperatorLibrary,
  memories: Memories,
  isPipelined: boolean,
): Datapath {
  const operators = bindOperators(graph, library);
  const timings = graph.nodes.map((node, index) =>
    node.access === undefined ? (operators[index] ?? WIRE) : memories.timingOf(node),
  );
  const problem = { graph, timings, periodPs: library.periodPs, limits: memories.limits };
  const pipeline = isPipelined ? moduloSchedule(problem) : undefined;
  const schedule = pipeline ?? listSchedule(problem, 1);
  const interval = pipeline?.initiationInterval ?? schedule.length;
  const { operatorsUm2, multiplexersUm2 } = bindingArea(graph, operators, timings, schedule, library);
  const registersUm2 = library.registerUm2(
    registerBits(graph, schedule, library.periodPs, interval, isPipelined),
  );
  return {
    depth: Math.max(1, schedule.length),
    interval,
    areaUm2: operatorsUm2 + multiplexersUm2 + registersUm2,
  };
}
