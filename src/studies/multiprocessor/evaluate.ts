import { convolve, denoised, type Distribution, fixed, laterOf } from '../../model/distribution';
import type { TaskEdge } from '../../model/task-graph';
import { largest } from '../../search/collections';
import { stronglyConnectedComponents } from '../../search/graph';
import type { Evaluation } from '../contract';
import type { Design, MappingProblem } from './design';
import { loadOf, type System, systemOf } from './system';

/** One period of a design, played out. */
export interface Timeline {
  processorOf: Int32Array;
  stageOf: Int32Array;
  /** From the start of the period. */
  start: Distribution[];
  finish: Distribution[];
  /** When each processor is done. */
  done: Distribution[];
}

const MOST_FAULTS = 10;

/** The periods between a value's making and its use. At 0 the consumer waits for it within the period. */
export const lagOf = ({ from, to, distance }: TaskEdge, stageOf: Int32Array): number =>
  stageOf[to] + distance - stageOf[from];

export function playPeriod(system: System, { processors }: Design): Timeline | { violations: string[] } {
  const { tasks, edges, indexOf } = system;
  const [processorOf, stageOf, previous] = [0, 1, 2].map(() => new Int32Array(tasks.length).fill(-1));
  const faults: string[] = [];
  const lastTasks = processors.map((slots, processor) =>
    slots.reduce((before, { task: name, stage }) => {
      const task = indexOf.get(name);
      if (task === undefined || processorOf[task] >= 0)
        faults.push(task === undefined ? `There is no task ${name}.` : `${name} is listed twice.`);
      else [processorOf[task], stageOf[task], previous[task]] = [processor, stage, before];
      return task ?? before;
    }, -1),
  );
  tasks.forEach(({ name }, task) => processorOf[task] < 0 && faults.push(`${name} is on no processor.`));
  for (const edge of faults.length > 0 ? [] : edges) {
    if (lagOf(edge, stageOf) < 0)
      faults.push(`${tasks[edge.to].name} would run before ${tasks[edge.from].name} has made its input.`);
  }
  if (faults.length > 0) return { violations: faults.slice(0, MOST_FAULTS) };

  const awaited = tasks.map((_, task) =>
    [
      ...new Set([
        previous[task],
        ...system.incoming[task].filter((edge) => lagOf(edge, stageOf) === 0).map(({ from }) => from),
      ]),
    ].filter((other) => other >= 0),
  );
  const sequence = stronglyConnectedComponents(awaited).reverse();
  const deadlock = sequence.find((group) => group.length > 1);
  if (deadlock)
    return {
      violations: [
        `${tasks[deadlock[0]].name} and ${tasks[deadlock[1]].name} wait for each other; change their order or their stages.`,
      ],
    };
  const [start, finish]: Distribution[][] = [new Array(tasks.length), new Array(tasks.length)];
  for (const [task] of sequence) {
    // A producer on the same processor is over by the time that the task before is.
    const waits = awaited[task].filter(
      (other) => other === previous[task] || processorOf[other] !== processorOf[task],
    );
    start[task] = waits.reduce((latest, other) => laterOf(latest, finish[other]), fixed(0));
    finish[task] = convolve(
      start[task],
      loadOf(system, [task], (other) => processorOf[other] !== processorOf[task]),
    );
  }
  return { processorOf, stageOf, start, finish, done: lastTasks.map((task) => finish[task]) };
}

export function evaluate(problem: MappingProblem, design: Design): Evaluation {
  const system = systemOf(problem);
  const timeline = playPeriod(system, design);
  if ('violations' in timeline) return timeline;
  const { processorOf, stageOf, done } = timeline;
  const period = largest(done, system.periodFor);
  const stages = largest(stageOf, Number) + largest(stageOf, (stage) => -stage, -Infinity) + 1;
  const metrics = {
    period,
    processors: design.processors.length,
    stages,
    latency: denoised(stages * period),
  };
  const namesOf = (pair: number[]): string => pair.map((task) => system.tasks[task].name).join(' and ');
  const violations = [
    ...system.together
      .filter(([a, b]) => processorOf[a] !== processorOf[b])
      .map((pair) => `${namesOf(pair)} are forced to share a processor, but do not.`),
    ...system.apart
      .filter(([a, b]) => processorOf[a] === processorOf[b])
      .map((pair) => `${namesOf(pair)} are forbidden to share a processor.`),
  ];
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
