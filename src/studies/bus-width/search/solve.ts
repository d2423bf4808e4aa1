import { formatCount } from '../../../model/quantity';
import type { Session } from '../../../model/session';
import { groupBy, largest } from '../../../search/collections';
import type { LinearSolver, Row } from '../../../search/linear-program';
import { seededRandom } from '../../../search/random';
import type { Proposal } from '../../contract';
import type { Design, WidthProblem } from '../design';
import { rowAt, type WidthRow } from '../intervals';
import { type Knobs, widthsOf } from '../knobs';
import { annealSchedule } from './annealer';
import { type Schedule, searchExactly, tailsOf } from './exact';

/** For one width and one number of buses, in transfers looked at. */
const WORK = { exact: 300_000, annealing: 150_000 };

function designOf(
  { modules, transfers }: Session,
  width: number,
  { starts, busOf }: Omit<Schedule, 'time'>,
): Design {
  return {
    width,
    buses: [...groupBy(modules.keys(), (module) => busOf[module]).values()].map((bus) =>
      bus.map((module) => modules[module]),
    ),
    starts: transfers.map(({ name }, index) => ({ transfer: name, cycle: starts[index] })),
  };
}

const scheduleOf = ({ modules }: Session, { time, intervals, buses }: WidthRow): Schedule => ({
  time,
  starts: intervals.map(({ start }) => start),
  busOf: modules.map((_, module) => buses.findIndex((bus) => bus.includes(module))),
});

const latenessOf = ({ transfers }: Session, { intervals }: WidthRow): number =>
  largest(transfers.keys(), (index) => intervals[index].end - (transfers[index].latest ?? Infinity));

/** Section 5.1: one binary for each width. Of those with the fewest overlaps and containments, the narrowest wins. */
function chooseWidth(
  session: Session,
  rows: WidthRow[],
  { deadline, maxBuses }: Knobs,
  solveLinear: LinearSolver,
): WidthRow | undefined {
  const over = (valueOf: (row: WidthRow) => number): Row['terms'] =>
    rows.map((row, index) => [index, valueOf(row)]);
  const solution = solveLinear({
    variables: rows.map(({ overlaps, containments }, index) => ({
      cost: overlaps + containments + index / rows.length,
      max: 1,
      integer: true,
    })),
    rows: [
      { terms: over(() => 1), min: 1, max: 1 },
      // Equations 3 to 5. A width that breaks one counts 1, which keeps the rows well scaled.
      { terms: over(({ time }) => Number(time > (deadline ?? Infinity))), max: 0 },
      { terms: over((row) => Number(latenessOf(session, row) > 0)), max: 0 },
      { terms: over(({ buses }) => buses.length), max: maxBuses },
    ],
  });
  return 'values' in solution ? rows[solution.values.indexOf(1)] : undefined;
}

function whyInfeasible({ input: { session }, knobs }: WidthProblem, widest: WidthRow): string {
  const { transfers } = session;
  const at = `Even at ${widest.width} bits`;
  const tails = tailsOf(session, widest.width);
  const chain = largest(transfers.keys(), (index) => transfers[index].earliest + tails[index]);
  if (chain > (knobs.deadline ?? Infinity))
    return `${at} the longest chain of transfers takes ${chain} cycles, past the deadline of ${knobs.deadline}. Allow ${widest.time} cycles, or a wider bus.`;
  const late = transfers.findIndex(({ latest }, index) => widest.intervals[index].end > (latest ?? Infinity));
  if (late >= 0)
    return `${at} ${transfers[late].name} ends in cycle ${widest.intervals[late].end}, after its limit of ${transfers[late].latest}.`;
  return `No design was found within the deadline and the bus limit. At ${widest.width} bits, ${formatCount(widest.buses.length, 'bus', 'buses')} would take ${widest.time} cycles.`;
}

export function* solve(
  problem: WidthProblem,
  solveLinear: LinearSolver,
): Generator<Proposal<Design> | null, void> {
  const {
    input: { session },
    knobs,
  } = problem;
  const rows: WidthRow[] = [];
  for (const width of widthsOf(knobs)) {
    rows.push(rowAt(session, width));
    yield null;
  }
  const conclude = (designs: Design[], isProved: boolean): Proposal<Design> =>
    designs.length === 0
      ? { designs, status: 'infeasible', reason: whyInfeasible(problem, rows[rows.length - 1]) }
      : {
          designs,
          status: isProved ? 'optimal' : 'heuristic',
          notes: isProved ? ['The front is exact over all schedules and partitions.'] : [],
        };
  const designAt = (row: WidthRow): Design => designOf(session, row.width, scheduleOf(session, row));
  if (knobs.method === 'paper') {
    // The limit on the width is not known here, so the ILP is solved under each.
    const chosen = rows.flatMap(
      (_, last) => chooseWidth(session, rows.slice(0, last + 1), knobs, solveLinear) ?? [],
    );
    return yield conclude([...new Set(chosen)].map(designAt), false);
  }

  const deadline = knobs.deadline ?? Infinity;
  const allowed = rows.filter(
    (row) => row.time <= deadline && row.buses.length <= knobs.maxBuses && latenessOf(session, row) === 0,
  );
  const designs = allowed.map(designAt);
  if (designs.length > 0) yield conclude([...designs], false);
  let isProved = true;
  for (const row of rows) {
    const { width } = row;
    let fastest: Schedule | null = null;
    for (let buses = 1; buses <= Math.min(knobs.maxBuses, session.modules.length); buses++) {
      if (allowed.includes(row) && row.buses.length === buses && row.time < (fastest?.time ?? Infinity))
        fastest = scheduleOf(session, row);
      const exact = searchExactly(session, width, buses, fastest?.time ?? deadline + 1, WORK.exact);
      fastest = exact.best ?? fastest;
      if (!exact.isProved) {
        isProved = false;
        const moves = WORK.annealing / session.transfers.length;
        const annealed: Schedule | null = yield* annealSchedule(
          session,
          width,
          buses,
          fastest,
          moves,
          seededRandom(knobs.seed),
        );
        if (annealed && annealed.time < (fastest?.time ?? deadline + 1)) fastest = annealed;
      }
      if (fastest) designs.push(designOf(session, width, fastest));
      yield null;
    }
    if (!isProved && designs.length > 0) yield conclude([...designs], false);
  }
  yield conclude(designs, isProved);
}
