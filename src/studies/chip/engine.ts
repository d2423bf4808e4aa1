import type { Engine } from '../contract';
import type { ProgramInput } from '../program-input';
import { assemblyOf } from './assembly';
import { buildChips, type Order } from './build';
import { type Design, designSchemaOf } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain, summarise } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';
import { loadSteps } from './steps';

export async function loadEngine(): Promise<Engine<ProgramInput, Knobs, Design, Detail>> {
  const steps = await loadSteps();
  return {
    designSchema: designSchemaOf(steps),
    solve: (problem) => solve(assemblyOf(steps, problem)),
    assist: (problem, order: Order) => buildChips(assemblyOf(steps, problem), order),
    evaluate: (problem, design) => evaluate(assemblyOf(steps, problem), design),
    explain: (problem, design) => explain(assemblyOf(steps, problem), design),
    summarise: (_, design) => summarise(design),
    describeChoice: steps.accelerators.engine.describeChoice,
  };
}
