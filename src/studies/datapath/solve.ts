import { formatCount } from '../../model/quantity';
import { cached, largest, sum } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import type { Proposal } from '../contract';
import {
  type Allocation,
  byResource,
  type DatapathProblem,
  type Design,
  NOUNS,
  type Resource,
  RESOURCES,
  UNITS,
} from './design';
import { balance, criticalBlocks, initialDatapath, leastAllocation } from './extraction';
import { type Machine, machineOf } from './machine';
import { schedulerOf } from './scheduling';

/** The work that each stage may do, in tasks placed. */
const WORK = { exploring: 300_000, polishing: 400_000, fastest: 500_000 };

interface Candidate {
  limits: Allocation;
  design: Design;
  area: number;
  cycles: number;
}

/** 1, 2, 3, 4, 6, 9 and so on, with both ends. */
function levels(least: number, most: number): number[] {
  const values = [least];
  while (values[values.length - 1] < most) {
    const last = values[values.length - 1];
    values.push(Math.min(most, Math.max(last + 1, Math.floor(1.5 * last))));
  }
  return values;
}

/** Every block really scheduled, and the datapath cut down to what the schedules use. */
function tryOut(machine: Machine, limits: Allocation, tries: number): Candidate {
  const { blocks } = machine;
  const schedules = blocks.map((block) => schedulerOf(block).schedule(limits, tries));
  const used = byResource((resource) => largest(schedules, ({ peaks }) => peaks[resource]));
  const schedule = Object.fromEntries(blocks.map(({ graph }, index) => [graph.name, schedules[index].byId]));
  return {
    limits: machine.limitsPorts ? used : { ...used, readPorts: Infinity, writePorts: Infinity },
    design: { ...used, schedule },
    area: sum(
      Object.values(
        machine.areaOf(
          used,
          largest(schedules, ({ registers }) => registers),
        ),
      ),
      Number,
    ),
    cycles: sum(blocks.keys(), (index) => blocks[index].graph.weight * schedules[index].length),
  };
}

export function* solve(problem: DatapathProblem): Generator<Proposal<Design> | null> {
  const { knobs } = problem;
  const machine = machineOf(problem);
  const limited: readonly Resource[] = machine.limitsPorts ? RESOURCES : UNITS;
  const least = leastAllocation(machine);
  const bounds: Partial<Allocation> = Object.fromEntries(
    limited.flatMap((each) => (knobs[each] === null ? [] : [[each, knobs[each]]])),
  );
  const short = limited.find((resource) => (bounds[resource] ?? Infinity) < least[resource]);
  if (short) {
    const reason = `An operation needs ${formatCount(least[short], NOUNS[short])}, and the bound is ${bounds[short]}. Raise it to ${least[short]}.`;
    return yield { designs: [], status: 'infeasible', reason };
  }

  const tried = new Map<string, Candidate>();
  const consider = (allocation: Allocation, tries: number): Candidate => {
    const limits = byResource((resource) => (limited.includes(resource) ? allocation[resource] : Infinity));
    return cached(tried, `${Object.values(limits).join()} ${tries}`, () => tryOut(machine, limits, tries));
  };
  const front = (): Candidate[] => nonDominated([...tried.values()], ({ area, cycles }) => [area, cycles]);
  const proposal = (notes?: string[]): Proposal<Design> => ({
    designs: front().map(({ design }) => design),
    status: 'heuristic',
    notes,
  });

  // The paper gives one design for one set of constraints, so its front comes from tightening each in turn.
  const initial = initialDatapath(machine);
  const critical = criticalBlocks(machine, initial, knobs);
  consider(balance(critical, initial, least, bounds), 0);
  yield proposal();
  for (const resource of limited) {
    for (const bound of levels(least[resource], Math.min(initial[resource], bounds[resource] ?? Infinity))) {
      consider(balance(critical, initial, least, { ...bounds, [resource]: bound }), 0);
      yield null;
    }
  }
  yield proposal();
  if (knobs.method === 'paper') return;

  const size = Math.max(
    1,
    sum(machine.blocks, ({ tasks }) => tasks.length),
  );
  const most = byResource((resource) =>
    Math.min(
      bounds[resource] ?? Infinity,
      largest(machine.blocks, (block) => schedulerOf(block).asSoon.peaks[resource]),
    ),
  );
  consider(most, Math.ceil(WORK.fastest / size / 3));
  yield proposal();
  for (const alus of levels(least.alus, most.alus)) {
    for (const multipliers of levels(least.multipliers, most.multipliers)) {
      consider({ ...most, alus, multipliers }, 1);
      yield null;
    }
  }
  consider(least, 1);

  const expanded = new Set<Candidate>();
  const mostTried = tried.size + WORK.exploring / size / 4;
  for (
    let fresh = front();
    fresh.length > 0 && tried.size < mostTried;
    fresh = front().filter((each) => !expanded.has(each))
  ) {
    for (const candidate of fresh) {
      expanded.add(candidate);
      for (const next of neighbours(candidate.limits, limited)) {
        if (
          tried.size < mostTried &&
          limited.every((each) => next[each] >= least[each] && next[each] <= most[each])
        )
          consider(next, 1);
      }
      yield null;
    }
    yield proposal();
  }

  const finalists = front();
  for (const { limits } of finalists) {
    consider(limits, Math.min(60, Math.ceil(WORK.polishing / size / 3 / finalists.length)));
    yield null;
  }
  const bound = sum(machine.blocks, (block) => block.graph.weight * schedulerOf(block).lowerBound(most));
  const reached = Math.min(...front().map(({ cycles }) => cycles));
  const note =
    reached <= bound
      ? 'No schedule within the bounds is faster than the fastest design here.'
      : `No schedule within the bounds takes fewer than ${formatCount(bound, 'cycle')}.`;
  yield { ...proposal([note]), gap: reached > bound ? reached / bound - 1 : undefined };
}

/** One more or fewer of a resource; of a unit with the ports that feed it; or of both sorts of port. */
function neighbours(allocation: Allocation, limited: readonly Resource[]): Allocation[] {
  const ports = { readPorts: 2, writePorts: 1 };
  const moves: Partial<Allocation>[] = limited.map((resource) => ({ [resource]: 1 }));
  if (limited.includes('readPorts')) moves.push(ports, ...UNITS.map((unit) => ({ [unit]: 1, ...ports })));
  return moves.flatMap((move) =>
    [-1, 1].map((sign) => byResource((each) => allocation[each] + sign * (move[each] ?? 0))),
  );
}
