import { convolve, denoised, type Distribution, fixed, quantile } from '../../model/distribution';
import { successorsOf, type TaskEdge, type TaskGraph } from '../../model/task-graph';
import { cached } from '../../search/collections';
import { stronglyConnectedComponents } from '../../search/graph';
import { type MappingProblem, pairNamed } from './design';

/** A task graph under the knobs and the user's choices, indexed for use. */
export interface System extends TaskGraph {
  indexOf: Map<string, number>;
  incoming: TaskEdge[][];
  outgoing: TaskEdge[][];
  /** Producers before consumers, along the edges of distance 0. */
  order: number[];
  /** The tasks that share cycles, in the order of the flow. A task on no cycle is a group of its own. */
  cycles: number[][];
  together: number[][];
  apart: number[][];
  /** Comm(e) of section 3.1, which the sender pays. */
  transferTime(edge: TaskEdge): number;
  /** The period that a processor with this finishing time meets. */
  periodFor(time: Distribution): number;
}

const systems = new WeakMap<MappingProblem, System>();

export function systemOf(problem: MappingProblem): System {
  return cached(systems, problem, () => {
    const {
      input: { graph },
      knobs,
      choices,
    } = problem;
    const indexOf = new Map(graph.tasks.map(({ name }, index) => [name, index]));
    const [incoming, outgoing] = [0, 1].map(() => graph.tasks.map((): TaskEdge[] => []));
    for (const edge of graph.edges) {
      incoming[edge.to].push(edge);
      outgoing[edge.from].push(edge);
    }
    const pairsOf = (keys: string[]): number[][] =>
      keys
        .map((key) => (pairNamed(key) ?? []).flatMap((name) => indexOf.get(name) ?? []))
        .filter((pair) => pair.length === 2 && pair[0] !== pair[1]);
    return {
      ...graph,
      indexOf,
      incoming,
      outgoing,
      order: stronglyConnectedComponents(
        successorsOf(
          graph,
          graph.edges.filter(({ distance }) => distance === 0),
        ),
      ).flat(),
      cycles: stronglyConnectedComponents(successorsOf(graph, graph.edges)),
      together: pairsOf(choices.forced),
      apart: pairsOf(choices.forbidden),
      transferTime: ({ volume }) => knobs.commInit + volume * knobs.commUnit,
      periodFor: (time) => denoised(quantile(time, knobs.probability)),
    };
  });
}

/** The time of some tasks run one after another, with their transfers to the tasks that are `isElsewhere`. */
export function loadOf(
  system: System,
  tasks: Iterable<number>,
  isElsewhere: (task: number) => boolean,
): Distribution {
  let [varying, steady] = [fixed(0), 0];
  for (const task of tasks) {
    const { time } = system.tasks[task];
    if (time.length === 1) steady += time[0][0];
    else varying = convolve(varying, time);
    for (const edge of system.outgoing[task]) if (isElsewhere(edge.to)) steady += system.transferTime(edge);
  }
  return convolve(varying, fixed(steady));
}
