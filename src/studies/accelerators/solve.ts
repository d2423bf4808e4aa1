import { hottestInnerLoops } from '../../hardware/accelerator/candidacy';
import type { Configuration } from '../../hardware/accelerator/configuration';
import type { Kernel } from '../../hardware/accelerator/kernel';
import type { Program } from '../../model/program';
import { qualifiedRegionName } from '../../model/program-queries';
import { formatCount, formatPercent } from '../../model/quantity';
import { range } from '../../search/collections';
import {
  COARSE_TOLERANCE,
  type KnapsackFront,
  type KnapsackNode,
  type KnapsackWatcher,
  solveTreeKnapsack,
} from '../../search/tree-knapsack';
import type { Proposal } from '../contract';
import { platformOf } from '../program-platform';
import { algorithmOne, type FrontWatcher } from './algorithm-one';
import {
  type AcceleratorVersion,
  type Candidates,
  contradictionIn,
  estimateVersions,
  findCandidates,
  type Versions,
} from './candidates';
import {
  allConfigurations,
  baselineConfigurations,
  paperConfigurations,
} from '../../hardware/accelerator/configurations';
import type { AcceleratorProblem, Design } from './design';
import { designOf, MergedArchive, type Selection, selectionOf } from './merging/archive';
import { MergingSearch } from './merging/search';
import { selectionTree } from '../../hardware/accelerator/selection-tree';

type Steps = Generator<Proposal<Design> | null, void>;

/** The exact front of a large program has millions of points. Past this many it is thinned, and says so. */
const MOST_POINTS = 20_000;
const FINE_TOLERANCE = 0.0002;
const DESIGNS_PER_PAUSE = 200;

/** A front before merging. It has a selection for each design, or none if it is infeasible. */
interface Unmerged {
  proposal: Proposal<Design>;
  selections: Selection[];
}

function* selectionsOn(front: KnapsackFront<AcceleratorVersion>): Generator<null, Selection[]> {
  const selections: Selection[] = [];
  for (const index of range(front.costs.length)) {
    if (selections.push(selectionOf(front.selectionAt(index))) % DESIGNS_PER_PAUSE === 0) yield null;
  }
  return selections;
}

interface Knapsack extends Versions {
  tree: KnapsackNode<AcceleratorVersion>;
  /** Set if a forced region has no version. */
  failure?: Proposal<Design>;
}

function* buildKnapsack(
  problem: AcceleratorProblem,
  candidates: Candidates,
  configurationsOf: (kernel: Kernel) => Configuration[],
): Generator<null, Knapsack> {
  const { program } = problem.input;
  const found = yield* estimateVersions(problem, candidates, configurationsOf);
  const { versions } = found;
  const tree = selectionTree(program, versions, candidates.forced);
  const stuck = candidates.forced.find((region) => versions.get(region)?.length === 0);
  if (stuck === undefined) return { ...found, tree };
  const reason = `${qualifiedRegionName(program, stuck)} is forced, but cannot be built in the allowed ways. Release it, or allow the coupled interface.`;
  return { ...found, tree, failure: { designs: [], status: 'infeasible', reason } };
}

function pruningNotes({ pruned }: Candidates): string[] {
  return pruned > 0 ? [`Pruning left out ${formatCount(pruned, 'region')}.`] : [];
}

function* solveAsPublished(
  problem: AcceleratorProblem,
  candidates: Candidates,
  watch?: FrontWatcher,
): Generator<null, Unmerged> {
  const { tree, failure } = yield* buildKnapsack(problem, candidates, (kernel) =>
    paperConfigurations(kernel, problem.knobs),
  );
  if (failure) return { proposal: failure, selections: [] };
  const solutions = yield* algorithmOne(tree, problem.knobs.alpha, watch);
  const selections = solutions.map(({ versions }) => selectionOf(versions));
  return {
    proposal: { designs: selections.map(designOf), status: 'heuristic', notes: pruningNotes(candidates) },
    selections,
  };
}

function* solveExactly(
  problem: AcceleratorProblem,
  candidates: Candidates,
  published: Design[],
  watch?: KnapsackWatcher,
): Generator<Proposal<Design> | null, Unmerged & Pick<Versions, 'contenders'>> {
  const { knobs } = problem;
  const isBaseline = knobs.baseline !== 'none';
  const { tree, contenders, estimated, failure } = yield* buildKnapsack(problem, candidates, (kernel) =>
    isBaseline ? baselineConfigurations(kernel, knobs, knobs.baseline) : allConfigurations(kernel, knobs),
  );
  if (failure) return { proposal: failure, selections: [], contenders };
  const coarse = yield* solveTreeKnapsack(tree, { tolerance: COARSE_TOLERANCE, thinAbove: 500, watch });
  if (!coarse.exact)
    yield { designs: [...(yield* selectionsOn(coarse)).map(designOf), ...published], status: 'heuristic' };

  const front = coarse.exact
    ? coarse
    : yield* solveTreeKnapsack(tree, { tolerance: FINE_TOLERANCE, thinAbove: MOST_POINTS, watch });
  const scope = `${formatCount(estimated, 'configuration')} of ${formatCount(candidates.regions.length, 'region')}`;
  const stage = knobs.merge && !isBaseline ? 'Before merging, the' : 'The';
  const claim = front.exact
    ? `${stage} front is exact over ${scope}.`
    : `${stage} exact front over ${scope} is too large, so points within ${formatPercent(FINE_TOLERANCE)} in cycles saved were thinned, or overlaps through shared callees were widened.`;
  const selections = yield* selectionsOn(front);
  const proposal: Proposal<Design> = {
    designs: [...selections.map(designOf), ...(front.exact ? [] : published)],
    status: front.exact && !isBaseline && candidates.pruned === 0 ? 'optimal' : 'heuristic',
    notes: [claim, ...pruningNotes(candidates)],
  };
  return { proposal, selections, contenders };
}

/** Section III-E: every selection on the paper's front is merged. */
function* mergeEach(problem: AcceleratorProblem, { selections }: Unmerged): Generator<null, MergedArchive> {
  const archive = new MergedArchive(problem);
  for (const selection of selections) {
    yield* archive.add(selection);
    yield null;
  }
  return archive;
}

const hasAccelerators = ({ designs }: Proposal<Design>): boolean =>
  designs.some(({ accelerators }) => accelerators.length > 0);

const designsIn = ({ front }: MergedArchive): Design[] => front.map(({ design }) => design);

function* solveMerged(problem: AcceleratorProblem, candidates: Candidates, published: Unmerged): Steps {
  const archive = yield* mergeEach(problem, published);
  const paper = { ...published.proposal, designs: designsIn(archive) };
  if (problem.knobs.method === 'paper') return yield paper;
  if (paper.designs.some(({ merges }) => merges)) yield paper;

  const { proposal, selections, contenders } = yield* solveExactly(problem, candidates, paper.designs);
  if (proposal.status === 'infeasible') return yield proposal;
  // The unmerged designs stay on offer, so that merging never loses a point, however little of it is done.
  const current = (): Proposal<Design> => ({
    designs: [...proposal.designs, ...designsIn(archive)],
    status: 'heuristic',
  });
  const search = new MergingSearch(problem, archive, contenders, candidates.forced);
  yield* search.mergeFront(selections);
  yield current();
  yield* search.solveWithDiscounts();
  yield* search.moveLocally();
  yield* search.fillGaps(selections);
  const claim = `This front matches or beats that one at every budget. It is not proved best: ${formatCount(archive.count, 'selection')} went through merging, each by a greedy rule.`;
  yield { ...current(), notes: proposal.notes?.toSpliced(1, 0, claim) };
}

const FIRST_LOOPS = 3;
const solvedBefore = new WeakSet<Program>();

/** A program's first solve builds all its graphs, so it opens with its hottest loops. Later ones are quick without. */
function* openingFront(problem: AcceleratorProblem, candidates: Candidates): Steps {
  const { program } = problem.input;
  if (solvedBefore.has(program) || candidates.forced.length > 0) return;
  solvedBefore.add(program);
  const regions = hottestInnerLoops(platformOf(problem).time, candidates.regions, FIRST_LOOPS);
  const { proposal } = yield* solveAsPublished(problem, { ...candidates, regions });
  if (hasAccelerators(proposal)) yield proposal;
}

/** Of the dynamic programs. Merging comes after them and changes neither, so they are watched without it. */
export interface Watchers {
  paper?: FrontWatcher;
  exact?: KnapsackWatcher;
}

export function* solve(problem: AcceleratorProblem, watch: Watchers = {}): Steps {
  const { baseline, method, merge } = problem.knobs;
  const reason = contradictionIn(problem);
  if (reason) return yield { designs: [], status: 'infeasible', reason };
  const candidates = findCandidates(problem);
  if (baseline !== 'none') return yield (yield* solveExactly(problem, candidates, [], watch.exact)).proposal;

  yield* openingFront(problem, candidates);
  // The paper's front before merging is quick, so both methods show it.
  const published = yield* solveAsPublished(problem, candidates, watch.paper);
  const { proposal } = published;
  if (method === 'paper' && !merge) return yield proposal;
  if (hasAccelerators(proposal)) yield proposal;
  if (merge) yield* solveMerged(problem, candidates, published);
  else yield (yield* solveExactly(problem, candidates, proposal.designs, watch.exact)).proposal;
}
