import type { Configuration } from '../../hardware/accelerator/configuration';
import type { Kernel } from '../../hardware/accelerator/kernel';
import { qualifiedRegionName } from '../../model/program-queries';
import { formatCount, formatPercent } from '../../model/quantity';
import { range, sum } from '../../search/collections';
import {
  COARSE_TOLERANCE,
  type KnapsackFront,
  type KnapsackNode,
  solveTreeKnapsack,
} from '../../search/tree-knapsack';
import type { Proposal } from '../contract';
import { algorithmOne } from './algorithm-one';
import {
  type AcceleratorVersion,
  type Candidates,
  contradictionIn,
  estimateVersions,
  findCandidates,
} from './candidates';
import {
  allConfigurations,
  baselineConfigurations,
  paperConfigurations,
} from '../../hardware/accelerator/configurations';
import type { AcceleratorProblem, Design } from './design';
import { selectionTree } from '../../hardware/accelerator/selection-tree';

type Steps = Generator<Proposal<Design> | null, void>;

/** The exact front of a large program has millions of points. Past this many it is thinned, and says so. */
const MOST_POINTS = 20_000;
const FINE_TOLERANCE = 0.0002;
const DESIGNS_PER_PAUSE = 200;

function designOf(versions: readonly AcceleratorVersion[]): Design {
  return {
    accelerators: versions.map(({ configuration }) => configuration).sort((a, b) => a.region - b.region),
  };
}

function* designsOn(front: KnapsackFront<AcceleratorVersion>): Generator<null, Design[]> {
  const designs: Design[] = [];
  for (const index of range(front.costs.length)) {
    if (designs.push(designOf(front.selectionAt(index))) % DESIGNS_PER_PAUSE === 0) yield null;
  }
  return designs;
}

interface Knapsack {
  tree: KnapsackNode<AcceleratorVersion>;
  estimated: number;
  /** Set if a forced region has no version. */
  failure?: Proposal<Design>;
}

function* buildKnapsack(
  problem: AcceleratorProblem,
  candidates: Candidates,
  configurationsOf: (kernel: Kernel) => Configuration[],
): Generator<null, Knapsack> {
  const { program } = problem.input;
  const { versions, estimated } = yield* estimateVersions(problem, candidates, configurationsOf);
  const tree = selectionTree(program, versions, candidates.forced);
  const stuck = candidates.forced.find((region) => versions.get(region)?.length === 0);
  if (stuck === undefined) return { tree, estimated };
  const reason = `${qualifiedRegionName(program, stuck)} is forced, but cannot be built in the allowed ways. Release it, or allow the coupled interface.`;
  return { tree, estimated, failure: { designs: [], status: 'infeasible', reason } };
}

function pruningNotes({ pruned }: Candidates): string[] {
  return pruned > 0 ? [`Pruning left out ${formatCount(pruned, 'region')}.`] : [];
}

function* solveAsPublished(
  problem: AcceleratorProblem,
  candidates: Candidates,
): Generator<null, Proposal<Design>> {
  const { tree, failure } = yield* buildKnapsack(problem, candidates, (kernel) =>
    paperConfigurations(kernel, problem.knobs),
  );
  if (failure) return failure;
  const solutions = yield* algorithmOne(tree, problem.knobs.alpha);
  return {
    designs: solutions.map(({ versions }) => designOf(versions)),
    status: 'heuristic',
    notes: pruningNotes(candidates),
  };
}

function* solveExactly(problem: AcceleratorProblem, candidates: Candidates, published: Design[]): Steps {
  const { knobs } = problem;
  const isBaseline = knobs.baseline !== 'none';
  const { tree, estimated, failure } = yield* buildKnapsack(problem, candidates, (kernel) =>
    isBaseline ? baselineConfigurations(kernel, knobs, knobs.baseline) : allConfigurations(kernel, knobs),
  );
  if (failure) return yield failure;
  const coarse = yield* solveTreeKnapsack(tree, { tolerance: COARSE_TOLERANCE, thinAbove: 500 });
  if (!coarse.exact) yield { designs: [...(yield* designsOn(coarse)), ...published], status: 'heuristic' };

  const front = coarse.exact
    ? coarse
    : yield* solveTreeKnapsack(tree, { tolerance: FINE_TOLERANCE, thinAbove: MOST_POINTS });
  const scope = `${formatCount(estimated, 'configuration')} of ${formatCount(candidates.regions.length, 'region')}`;
  const claim = front.exact
    ? `The front is exact over ${scope}.`
    : `The exact front over ${scope} is too large, so points within ${formatPercent(FINE_TOLERANCE)} in cycles saved were thinned, or overlaps through shared callees were widened.`;
  yield {
    designs: [...(yield* designsOn(front)), ...(front.exact ? [] : published)],
    status: front.exact && !isBaseline && candidates.pruned === 0 ? 'optimal' : 'heuristic',
    notes: [claim, ...pruningNotes(candidates)],
  };
}

export function* solve(problem: AcceleratorProblem): Steps {
  const reason = contradictionIn(problem);
  if (reason) return yield { designs: [], status: 'infeasible', reason };
  const candidates = findCandidates(problem);
  if (problem.knobs.baseline !== 'none') return yield* solveExactly(problem, candidates, []);

  // The paper's front is quick, so it is also the first answer of `best`.
  const published = yield* solveAsPublished(problem, candidates);
  if (problem.knobs.method === 'paper') return yield published;
  if (sum(published.designs, ({ accelerators }) => accelerators.length) > 0) yield published;
  yield* solveExactly(problem, candidates, published.designs);
}
