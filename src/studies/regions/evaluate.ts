import { formatCount } from '../../model/quantity';
import { cached } from '../../search/collections';
import type { Evaluation } from '../contract';
import { regionsOf, versionsOf } from './catalogue';
import type { Design, Entry, RegionsProblem } from './design';
import { positionOf, type Region, regionsKeyed } from './region';

interface Built {
  position: number;
  cost: number;
  merit: number;
}

/** The designs of a front share their entries, so each is looked up once. */
interface Checker {
  regions: Region[];
  forced: number[];
  verdicts: WeakMap<Entry, Built | string>;
  /** The number of the latest design that holds each region. */
  heldBy: Int32Array;
  designs: number;
}

const checkers = new WeakMap<RegionsProblem, Checker>();

function checkerOf(problem: RegionsProblem): Checker {
  const regions = regionsOf(problem);
  const forced = regionsKeyed(regions, problem.choices.forced);
  return { regions, forced, verdicts: new WeakMap(), heldBy: new Int32Array(regions.length), designs: 0 };
}

function judge(problem: RegionsProblem, regions: Region[], entry: Entry): Built | string {
  const position = positionOf(regions, entry);
  if (position === undefined) return `There is no region ${entry.region ?? entry.name}.`;
  const { identity, key, obstacle } = regions[position];
  if (obstacle) return `${identity.name} ${obstacle}.`;
  if (problem.choices.forbidden.includes(key)) return `${identity.name} is forbidden.`;
  const versions = versionsOf(problem, position);
  const version = versions.at(entry.version - 1);
  return version
    ? { position, cost: version.cost, merit: version.merit }
    : `${identity.name} has only ${formatCount(versions.length, 'version')}.`;
}

/** Condition 1 of section 1.2, by nesting, by calls and by indices. */
function overlapsIn({ regions, heldBy, designs }: Checker, chosen: number[]): string[] {
  const faults: string[] = [];
  const name = (position: number): string => regions[position].identity.name;
  const callers = new Map<number, number>();
  const holders = new Map<string, number>();
  for (const position of chosen) {
    for (const callee of regions[position].callees) callers.set(callee, position);
    for (const index of regions[position].indices) {
      const holder = holders.get(index) ?? position;
      if (holder !== position) faults.push(`${name(holder)} and ${name(position)} share an index.`);
      holders.set(index, position);
    }
  }
  for (const position of chosen) {
    for (let outer: number | null = position; outer !== null; outer = regions[outer].parent) {
      if (outer !== position && heldBy[outer] === designs)
        faults.push(`${name(position)} lies inside ${name(outer)}.`);
      const caller = callers.get(outer);
      if (caller !== undefined)
        faults.push(`${name(caller)} already includes ${name(position)}, through a call.`);
    }
  }
  return faults;
}

/** Drops the rounding error of a sum, so that 0.1 and 0.2 make 0.3. */
const tidy = (total: number): number => (Number.isInteger(total) ? total : Number(total.toPrecision(14)));

export function evaluate(problem: RegionsProblem, design: Design): Evaluation {
  const checker = cached(checkers, problem, () => checkerOf(problem));
  const { regions, forced, verdicts, heldBy } = checker;
  const stamp = ++checker.designs;
  const violations: string[] = [];
  const chosen: number[] = [];
  let [cost, merit] = [0, 0];
  for (const entry of design.regions) {
    const verdict = verdicts.get(entry) ?? cached(verdicts, entry, () => judge(problem, regions, entry));
    if (typeof verdict === 'string') {
      violations.push(verdict);
      continue;
    }
    if (heldBy[verdict.position] === stamp) violations.push(`${entry.name} is listed twice.`);
    heldBy[verdict.position] = stamp;
    chosen.push(verdict.position);
    cost += verdict.cost;
    merit += verdict.merit;
  }
  for (const position of forced)
    if (heldBy[position] !== stamp)
      violations.push(`${regions[position].identity.name} is forced, but is not chosen.`);
  const faults = violations.concat(overlapsIn(checker, chosen));
  return faults.length > 0
    ? { violations: [...new Set(faults)] }
    : { metrics: { cost: tidy(cost), merit: tidy(merit) } };
}
