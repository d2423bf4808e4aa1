import { formatCount } from '../../model/quantity';
import { loadLinearSolver } from '../../search/linear-program';
import type { Engine } from '../contract';
import type { TaskGraphInput } from '../task-graph-input';
import { type Design, designSchema, pairNamed } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve, solveAt } from './solve';

const MOST_TASKS_NAMED = 16;

function summarise({ processors }: Design): string {
  const isSmall = processors.flat().length <= MOST_TASKS_NAMED;
  return isSmall
    ? processors.map((slots) => slots.map(({ task }) => task).join(' ')).join(' | ')
    : formatCount(processors.length, 'processor');
}

export async function loadEngine(): Promise<Engine<TaskGraphInput, Knobs, Design, Detail>> {
  const solveLinear = await loadLinearSolver();
  return {
    designSchema,
    solve: (problem) => solve(problem, solveLinear),
    assist: solveAt,
    evaluate,
    explain,
    exportDesign: async (problem, design) => (await import('./core-graph')).writeProcessors(problem, design),
    summarise: (_, design) => summarise(design),
    describeChoice({ graph }, key) {
      const pair = pairNamed(key);
      return pair?.every((name) => graph.tasks.some((task) => task.name === name))
        ? `${pair.join(' and ')} on one processor`
        : null;
    },
  };
}
