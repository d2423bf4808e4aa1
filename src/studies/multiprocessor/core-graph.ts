import { writeCoreGraph } from '../../formats/core-graph/write';
import { DEFAULT_SIDE_UM } from '../../model/core-graph';
import { groupBy, sum } from '../../search/collections';
import type { Design, MappingProblem } from './design';
import { explain } from './explain';

/** A task graph has no units, so these are assumed. */
const WORD_BITS = 32;

/** A core for each processor, and a link for the FIFOs from one to another. */
export function writeProcessors(problem: MappingProblem, design: Design): string {
  const { tasks, edges } = problem.input.graph;
  const { period } = explain(problem, design).detail;
  const processorOf = new Map(
    design.processors.flatMap((slots, processor) => slots.map(({ task }) => [task, processor] as const)),
  );
  const crossing = edges
    .map(({ from, to, volume }) => ({
      source: processorOf.get(tasks[from].name) ?? 0,
      target: processorOf.get(tasks[to].name) ?? 0,
      volume,
    }))
    .filter(({ source, target }) => source !== target);
  const links = [...groupBy(crossing, ({ source, target }) => `${source} ${target}`).values()].map((all) => ({
    source: all[0].source,
    target: all[0].target,
    mbps: Number(((WORD_BITS * sum(all, ({ volume }) => volume || 1)) / (period || 1)).toPrecision(4)),
  }));
  const cores = design.processors.map((_, index) => ({
    name: `P${index + 1}`,
    role: 'both' as const,
    widthUm: DEFAULT_SIDE_UM,
    heightUm: DEFAULT_SIDE_UM,
  }));
  return writeCoreGraph({ cores, links }, [
    ...design.processors.map(
      (slots, index) => `P${index + 1} runs ${slots.map(({ task }) => task).join(', ')}.`,
    ),
    `Loads take the task graph's times as µs and its volumes as words of ${WORD_BITS} bits. Sizes are assumed.`,
  ]);
}
