import { needsRam } from '../../../model/periodic-transfers';
import { formatCount } from '../../../model/quantity';
import { ParetoArchive } from '../../../search/pareto-archive';
import { seededRandom } from '../../../search/random';
import type { Proposal } from '../../contract';
import { type Design, libraryOf, type ScheduleProblem } from '../design';
import { annealSchedule } from './annealer';
import { leastWidth, searchExactly } from './exact';
import { synthesise } from './paper';
import { type Archive, type Placement, Timings } from './timings';

/** In timings looked at. A short exact search comes first, since it settles most small tables. */
const EXACT_WORK = { first: 100_000, last: 2_000_000 };
/** Moves, times the pairs of transfers that each must check. */
const ANNEALING = { work: 5e6, mostMoves: 6000 };
/** What the cheapest RAM is worth, as shares of the width, in each run of the annealer. */
const RAM_WORTHS = [10, 0.25, 0.05, 0];

function designOf({ transfers }: Timings, buses: Placement[][]): Design {
  return {
    buses: buses.map((bus) =>
      bus
        .toSorted((a, b) => a.timing.transfer - b.timing.transfer)
        .map(({ line, timing: { transfer, send, ram, receives } }) => ({
          id: transfers[transfer].id,
          line,
          send,
          ...(ram && { ram: ram.name, receives }),
        })),
    ),
  };
}

/** Lines that no slice straddles part one bus from the next. */
function splitIntoBuses(timings: Timings, placed: Placement[]): Placement[][] {
  const buses: Placement[][] = [];
  let [base, top] = [0, 0];
  for (const placement of placed.toSorted((a, b) => a.line - b.line)) {
    if (placement.line >= top) {
      buses.push([]);
      base = placement.line;
    }
    buses[buses.length - 1].push({ ...placement, line: placement.line - base });
    top = Math.max(top, timings.topOf(placement));
  }
  return buses;
}

function stacked(timings: Timings, buses: Placement[][]): Placement[] {
  return buses.reduce(
    (below, bus) => [
      ...below,
      ...bus.map((each) => ({ ...each, line: each.line + timings.costsOf(below)[0] })),
    ],
    [],
  );
}

function whyInfeasible(problem: ScheduleProblem, transfer: number): string {
  const own = problem.input.transfers[transfer];
  const isPossibleWith = (changes: Partial<ScheduleProblem>): boolean =>
    new Timings({ ...problem, ...changes, input: { ...problem.input, transfers: [own] } }).all[0].length > 0;
  if (isPossibleWith({ choices: { forced: [], forbidden: [] } }))
    return `${own.id} cannot be timed as it is forced or forbidden to be. Release it.`;
  const cause = `${own.id} must be stored${needsRam(own) ? ', since its sender and receivers have no cycle in common' : ''}`;
  if (libraryOf(problem).every(({ width }) => width < own.width))
    return `${cause}, but no RAM has its ${own.width} bits. Add one to the library.`;
  let ramCycles = problem.knobs.ramCycles - 1;
  while (ramCycles > 0 && !isPossibleWith({ knobs: { ...problem.knobs, ramCycles } })) ramCycles--;
  const cure =
    ramCycles > 0
      ? `A RAM of ${formatCount(ramCycles, 'cycle')} would do.`
      : 'Widen its ranges, or use a faster RAM.';
  return `${cause}, but a write and its reads do not fit in their ranges before the next write. ${cure}`;
}

export function* solve(problem: ScheduleProblem): Generator<Proposal<Design> | null, void> {
  const { knobs } = problem;
  const timings = new Timings(problem);
  const stuck = timings.all.findIndex(({ length }) => length === 0);
  if (stuck >= 0) return yield { designs: [], status: 'infeasible', reason: whyInfeasible(problem, stuck) };
  const cheapest = Math.min(...libraryOf(problem).map(({ cost }) => cost));
  const pricing =
    (worth: number) =>
    ([width, rams, cost]: number[]): number =>
      width + worth * (cheapest > 0 ? cost / cheapest : rams);

  const published = yield* synthesise(timings, pricing(knobs.ramWeight));
  yield { designs: [designOf(timings, published)], status: 'heuristic' };
  if (knobs.method === 'paper') return;

  const archive: Archive = new ParetoArchive();
  const first = stacked(timings, published);
  const [width] = timings.costsOf(first);
  archive.offer(first, timings.costsOf(first));
  const designs = (): Design[] =>
    archive.items.map((placed) => designOf(timings, splitIntoBuses(timings, placed)));
  let isProved = yield* searchExactly(timings, archive, EXACT_WORK.first);
  if (!isProved) {
    const moves = Math.min(ANNEALING.mostMoves, ANNEALING.work / timings.all.length ** 2);
    const random = seededRandom(knobs.seed);
    for (const worth of RAM_WORTHS)
      yield* annealSchedule(timings, archive, pricing(worth * width), moves, random);
    yield { designs: designs(), status: 'heuristic' };
    isProved = yield* searchExactly(timings, archive, EXACT_WORK.last);
  }
  yield isProved && timings.isComplete
    ? {
        designs: designs(),
        status: 'optimal',
        notes: ['The front is exact over all cycles, slices and RAMs.'],
      }
    : {
        designs: designs(),
        status: 'heuristic',
        notes: [`No schedule has fewer than ${formatCount(leastWidth(timings), 'line')}.`],
      };
}
