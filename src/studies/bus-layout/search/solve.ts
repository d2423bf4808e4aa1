import { applyPins, placeByClusterGrowth } from '../../../hardware/floorplan/cluster-growth';
import type { Proposal } from '../../contract';
import { type Chip, chipOf, type LayoutProblem } from '../chip';
import type { Design } from '../design';
import type { Layout } from '../routed';
import { annealTogether, hasFewLinks } from './best';
import { contradiction, explainInfeasible, leastDemandingLayouts } from './infeasible';
import { isTableSmall, type Steps, synthesiseBuses, type Watch } from './paper';
import { Shortlist } from './shortlist';
import { pointToPoint } from './starts';

function notesOn(chip: Chip): string[] {
  const isPaper = chip.knobs.method === 'paper';
  const searched = isPaper
    ? isTableSmall(chip)
      ? 'Every cover of the synthesis table was tried, on one placement by cluster growth.'
      : 'The synthesis table was searched by annealing, on one placement by cluster growth.'
    : hasFewLinks(chip)
      ? 'Placements were annealed, and every way to put the links on buses was tried on them.'
      : 'Placement and buses were annealed together.';
  return [
    searched,
    'Clocks follow from an RC line without repeaters, and conflict takes links to be busy independently.',
  ];
}

export function* solve(problem: LayoutProblem, watch?: Watch): Generator<Proposal<Design> | null, void> {
  const chip = chipOf(problem);
  const impossible = contradiction(chip);
  if (impossible) return yield { designs: [], status: 'infeasible', reason: impossible };

  const shortlist = new Shortlist(chip);
  const proposal = (): Proposal<Design> | null => {
    const designs = [...new Set([...shortlist.candidates, ...shortlist.extras])].map(({ design }) => design);
    return designs.length > 0 ? { designs, status: 'heuristic', notes: notesOn(chip) } : null;
  };
  function* showing(steps: Steps): Generator<Proposal<Design> | null, void> {
    for (const step of steps) yield step && proposal();
  }

  const grown = yield* placeByClusterGrowth(chip.cellSizes, chip.traffic);
  const pinned = yield* applyPins(grown, chip.traffic, chip.pins);
  const leastDemanding: Layout[] = [
    { cells: pinned.cells, buses: pointToPoint(chip), routing: 'lightest-first' },
  ];
  if (chip.knobs.method === 'paper' || chip.links.length === 0) {
    yield* showing(synthesiseBuses(chip, pinned, shortlist, watch));
  } else {
    if (!(yield* shortlist.offer(leastDemanding[0]))) {
      leastDemanding.push(...(yield* leastDemandingLayouts(chip, pinned)));
      for (const layout of leastDemanding.slice(1)) yield* shortlist.offer(layout);
    }
    yield proposal();
    yield* showing(annealTogether(problem, grown, pinned, shortlist, watch));
  }
  yield proposal() ?? { designs: [], status: 'infeasible', reason: explainInfeasible(chip, leastDemanding) };
}
