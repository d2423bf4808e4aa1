import { directCallees, indicesOf, qualifiedRegionName } from '../../model/program-queries';
import { formatCount } from '../../model/quantity';
import { regionsNamed } from '../../model/region-keys';
import { sum } from '../../search/collections';
import { solveConflictKnapsack } from '../../search/conflict-knapsack';
import { reversePostorder } from '../../search/graph';
import type { Proposal } from '../contract';
import { faultInForced } from '../forced-regions';
import { platformOf } from '../program-platform';
import { type Candidate, candidateAt, obstacleTo } from './candidate';
import type { Design, FunctionsProblem } from './design';
import { bestIndependentSet, type ConflictProblem, hottestFirst, sweepBudgets } from './independent-sets';

const THINNING = { thinAbove: 20_000, tolerance: 0.0002 };

/** Callers come just before their callees, which keeps each candidate's conflicts close to it. */
function* findCandidates(problem: FunctionsProblem): Generator<null, Candidate[]> {
  const { program } = problem.input;
  const calls = program.functions.map(({ blocks }) => directCallees(program, indicesOf(blocks)));
  const forbidden = regionsNamed(program, problem.choices.forbidden);
  const candidates: Candidate[] = [];
  for (const id of reversePostorder(calls, [program.contexts[0].function, ...calls.keys()])) {
    const { region } = program.functions[id];
    if (forbidden.includes(region) || obstacleTo(problem, region)) continue;
    candidates.push(candidateAt(problem, region));
    yield null;
  }
  return candidates;
}

function contradictionIn(
  problem: FunctionsProblem,
  candidates: readonly Candidate[],
  forced: number[],
): string | undefined {
  const candidateOf = (region: number): Candidate | undefined =>
    candidates.find((each) => each.region === region);
  return faultInForced({
    forced,
    nameOf: (region) => qualifiedRegionName(problem.input.program, region),
    obstacleTo: (region) =>
      candidateOf(region) ? undefined : (obstacleTo(problem, region) ?? 'is also forbidden'),
    rivalOf: (region) => forced.find((other) => candidateOf(region)?.includes.includes(other)),
    relation: 'includes',
  });
}

export function* solve(problem: FunctionsProblem): Generator<Proposal<Design> | null, void> {
  const { input, knobs, choices } = problem;
  const candidates = yield* findCandidates(problem);
  const forced = regionsNamed(input.program, choices.forced);
  const reason = contradictionIn(problem, candidates, forced);
  if (reason) return yield { designs: [], status: 'infeasible', reason };

  const items = candidates.map((candidate, index) => ({
    index,
    cost: candidate.areaUm2,
    merit: knobs.objective === 'energy' ? candidate.savedPj : candidate.savedCycles,
  }));
  // Section 3.1.4: containment is a conflict, and a callee in common is not.
  const conflicts = candidates.map((a) =>
    [...candidates.keys()].filter(
      (b) => a.includes.includes(candidates[b].region) || candidates[b].includes.includes(a.region),
    ),
  );
  const graph: ConflictProblem = {
    items,
    conflicts,
    required: new Set([...items.keys()].filter((index) => forced.includes(candidates[index].region))),
  };
  const entries = candidates.map(({ region, name }) => ({ region, name }));
  const propose = (selections: number[][], isProved: boolean, notes: string[]): Proposal<Design> => ({
    designs: selections.map((chosen) => ({
      functions: chosen.toSorted((a, b) => a - b).map((index) => entries[index]),
    })),
    status: isProved ? 'optimal' : 'heuristic',
    notes: [
      `There ${candidates.length === 1 ? 'is' : 'are'} ${formatCount(candidates.length, 'candidate')}.`,
      ...notes,
    ],
  });

  if (knobs.baseline === 'hottest') {
    const { time } = platformOf(problem);
    const heat = candidates.map(({ region }) =>
      sum(input.program.regions[region].blocks, (block) => time.blockCycles(block)),
    );
    const { selections } = yield* sweepBudgets(graph, hottestFirst(graph, heat));
    return yield propose(selections, false, [
      'Where a larger budget made this baseline worse, the better design is kept.',
    ]);
  }
  const published = (): ReturnType<typeof sweepBudgets> => sweepBudgets(graph, bestIndependentSet(graph));
  if (knobs.method === 'paper') {
    const { selections, isProved } = yield* published();
    return yield propose(selections, isProved, isProved ? [] : ['Only some budgets were searched.']);
  }
  const front = yield* solveConflictKnapsack(items, conflicts, graph.required, THINNING);
  const selections = [...front.costs.keys()].map((point) =>
    front.selectionAt(point).map(({ index }) => index),
  );
  yield propose(selections, front.exact, []);
  if (!front.exact)
    yield propose([...selections, ...(yield* published()).selections], false, [
      'The exact front is too large, so it was thinned.',
    ]);
}
