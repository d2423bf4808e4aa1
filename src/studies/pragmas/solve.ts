import { formatCount, formatQuantity } from '../../model/quantity';
import { cached } from '../../search/collections';
import type { Proposal } from '../contract';
import { type Design, designOf } from './design';
import { LocalSearch } from './local-search';
import { modelOf, type PragmasProblem } from './model';
import { PrunedSpace } from './saddleback';
import { obstacleToCaching } from './template';
import { plainDraft, type Trial, Trials } from './trial';

/** In trials of a kernel with ten loops and buffers. A larger one gets fewer. */
const WORK = { first: 1000, budget: 30_000, rung: 2500, local: 7000 };

/** The paper solves for one budget. These others draw its front. */
const RUNGS = [100, 50, 25, 12, 6, 3, 1.5];

export function* solve(problem: PragmasProblem): Generator<Proposal<Design> | null> {
  const [{ kernel }, { budget, method }] = [problem.input, problem.knobs];
  const model = modelOf(problem);
  const obstacle = obstacleToCaching(kernel, model.device.bram);
  const least = new Trials(model).of(plainDraft(model));
  if (obstacle || least.utilisation > 100) {
    const reason = obstacle
      ? `${obstacle.file ?? kernel.file}:${obstacle.line}: ${kernel.name} ${obstacle.message}.`
      : `With no pragma at all, ${kernel.name} needs ${formatQuantity(least.utilisation, '%')} of this FPGA.`;
    yield { designs: [], status: 'infeasible', reason };
    return;
  }
  const scaled = (work: number): number =>
    work * Math.min(1, 10 / (model.loops.length + model.buffers.length));
  const known = new WeakMap<Trial, Design>();
  const propose = (trials: Trial[], notes?: string[]): Proposal<Design> => ({
    designs: trials.map((trial) => cached(known, trial, () => designOf(model, trial.setting))),
    status: 'heuristic',
    notes,
  });

  const local = new LocalSearch(model, budget);
  yield propose(method === 'best' ? local.front() : [least]);
  if (method === 'best') {
    yield* local.improve(scaled(WORK.first));
    yield propose(local.front());
  }

  const space = new PrunedSpace(model);
  const { best, isComplete } = yield* space.search(budget, scaled(WORK.budget));
  const tried = formatCount(space.trials.count, 'design');
  const notes = [
    isComplete
      ? `Saddleback search went through the pruned space at this budget, and tried ${tried}.`
      : `Saddleback search was stopped after ${tried}, before the end of the pruned space.`,
  ];
  const optima = [least, ...(best ? [best] : [])];
  for (const rung of RUNGS) optima.push((yield* space.search(rung, scaled(WORK.rung))).best ?? least);
  if (method === 'best') {
    for (const optimum of optima) local.offer(optimum);
    yield propose([...optima, ...local.front()], notes);
    yield* local.improve(scaled(WORK.local));
  }
  yield propose([...optima, ...(method === 'best' ? local.front() : [])], notes);
}
