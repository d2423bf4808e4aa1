import { cached, distinctBy, groupBy, largest, range, sum } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import type { Proposal } from '../contract';
import { canRun, cyclesOf, dspOf, logicOf, tally, workloadOf, workOf } from './costs';
import { describeUnit, type Design, type MergeProblem } from './design';
import type { Knobs } from './knobs';
import { CallPlacer, type Tactic } from './placement';
import type { Workload } from './workload/workload';

/** The paper's synthesis took hours at ten units, and did not end at twenty. */
const MOST_UNITS = 10;
const MOST_ENUMERATED = 10_000;
/** Calls placed, in all. */
const MOST_WORK = 150_000;

type Units = string[][];

const keyOf = (units: Units): string => units.map((unit) => unit.join(' ')).join();
const sorted = (units: Units): Units =>
  units.toSorted((a, b) => b.length - a.length || (a.join() < b.join() ? -1 : 1));

function joined(units: Units): string[] {
  const tallies = units.map(tally);
  return [...new Set(units.flat())]
    .sort()
    .flatMap((operator) => range(largest(tallies, (each) => each.get(operator) ?? 0)).map(() => operator));
}

/** Section 3.4: statements with the same operations are one kind of unit. Any unit can move data. */
function kindsOf({ calls }: Workload): Units {
  const kinds = distinctBy(
    calls.map(({ operators }) => operators),
    String,
  );
  return kinds.length > 1 ? kinds.filter(({ length }) => length > 0) : kinds;
}

/** Every multiset of the kinds, smallest first. */
function* allocations(kinds: Units): Generator<Units> {
  let level: number[][] = [[]];
  for (
    let size = 1, count = 0;
    size <= Math.max(MOST_UNITS, kinds.length) && count < MOST_ENUMERATED;
    size++
  ) {
    level = level.flatMap((chosen) =>
      range(kinds.length)
        .slice(chosen.at(-1))
        .map((kind) => [...chosen, kind]),
    );
    count += level.length;
    for (const chosen of level) yield chosen.map((kind) => kinds[kind]);
  }
  yield kinds;
}

/** The optimisation problem of section 3.4, solved for every DSP budget. */
function replicate(workload: Workload, knobs: Knobs): Units[] {
  const kinds = kindsOf(workload);
  const groups = [
    ...groupBy(
      workload.calls,
      (call) => `${call.kernel} ${call.operators.join()} ${cyclesOf(knobs, call)}`,
    ).values(),
  ].map((calls) => ({
    count: knobs.batch * calls.length,
    cycles: cyclesOf(knobs, calls[0]),
    able: new Set(kinds.filter((kind) => canRun(kind, calls[0].operators))),
  }));
  const estimate = (units: Units): number =>
    sum(
      groups,
      ({ count, cycles, able }) => Math.ceil(count / sum(units, (unit) => Number(able.has(unit)))) * cycles,
    );
  const rated = [...allocations(kinds)]
    .map((units) => ({ units, latency: estimate(units) }))
    .filter(({ latency }) => latency < Infinity);
  // Dividers take no DSP, so the estimate alone would add them without end.
  const worthwhile = nonDominated(rated, ({ units, latency }) => [
    dspOf(knobs, units),
    Number(latency.toPrecision(2)),
  ]);
  return worthwhile.map(({ units }) => sorted(units));
}

function dedicated(workload: Workload, { baseline }: Knobs): Design {
  const work = workOf(workload);
  // A buffer with two ports feeds at most two iterations in a cycle.
  const copies = (own: number): number =>
    baseline === 'throughput' && 2 * own > largest(work.values(), Number) ? 2 : 1;
  return {
    units: [[...work].flatMap(([operator, own]) => range(copies(own)).map(() => operator)).sort()],
    steps: null,
  };
}

const SIGNS: Record<string, string> = {
  '+': 'add',
  '-': 'add',
  '±': 'add',
  sub: 'add',
  '*': 'mul',
  '×': 'mul',
  '/': 'div',
  '÷': 'div',
  '√': 'sqrt',
};

const parseUnits = (text: string): Units =>
  text
    .split(/[,;]/)
    .filter((unit) => unit.trim())
    .map((unit) =>
      (unit.toLowerCase().match(/\w+|\S/g) ?? [])
        .filter((word) => word !== 'move')
        .map((word) => (Object.hasOwn(SIGNS, word) ? SIGNS[word] : word))
        .sort(),
    );

export function* solve(problem: MergeProblem): Generator<Proposal<Design> | null> {
  const { knobs } = problem;
  const workload = workloadOf(problem);
  if (knobs.baseline !== 'none')
    return yield {
      designs: [dedicated(workload, knobs)],
      status: 'heuristic',
      notes: [
        'A dedicated circuit runs this workload alone, and its time is the least that its operators allow.',
      ],
    };

  const kinds = kindsOf(workload);
  const lacking = (units: Units): string[] | undefined =>
    kinds.find((kind) => !units.some((unit) => canRun(unit, kind)));
  const fixed = parseUnits(knobs.units);
  const needed = fixed.length > 0 && lacking(fixed);
  if (needed)
    return yield {
      designs: [],
      status: 'infeasible',
      reason: `No fixed unit has ${describeUnit(needed)}. Add "${needed.join(' ')}" to them.`,
    };

  const placer = new CallPlacer(workload, knobs);
  const tried = new Map<string, { design: Design; costs: number[] }>();
  const consider = (units: Units, tactic: Tactic, shares = false): void =>
    void cached(tried, `${keyOf(units)} ${tactic} ${shares}`, () => {
      const { steps, cycles } = placer.place(units, tactic, shares);
      return { design: { units, steps }, costs: [dspOf(knobs, units), cycles, logicOf(knobs, units)] };
    });
  const front = (): Design[] =>
    nonDominated([...tried.values()], ({ costs }) => costs).map(({ design }) => design);
  const published = fixed.length > 0 ? [fixed] : replicate(workload, knobs);
  for (const units of published) consider(units, 'earliest');
  const papers = front();
  yield { designs: papers, status: 'heuristic' };
  if (knobs.method === 'paper') return;

  const mostTried = tried.size + MOST_WORK / (knobs.batch * workload.calls.length);
  const offered = distinctBy(
    [...kinds, joined(kinds), ...kinds.flatMap((a) => kinds.map((b) => joined([a, b])))],
    String,
  ).slice(0, 16);
  const tryAll = (units: Units): void =>
    (['critical', 'earliest'] as const).forEach((tactic) => consider(units, tactic, knobs.split));
  for (const units of published) tryAll(units);
  if (fixed.length === 0)
    range(MOST_UNITS).forEach((count) => tryAll(range(count + 1).map(() => joined(kinds))));
  // A further unit must gain a hundredth, or the front fills with dividers that save a few cycles.
  const worthwhile = (): Design[] => {
    const kept: { design: Design; costs: number[] }[] = [];
    const cheapestFirst = nonDominated([...tried.values()], ({ costs: [dsp, cycles, logic] }) => [
      dsp,
      logic,
      cycles,
    ]);
    for (const each of cheapestFirst) {
      const [dsp, cycles, logic] = each.costs;
      if (!kept.some(({ costs }) => costs[0] <= dsp && costs[2] <= logic && 0.99 * costs[1] <= cycles))
        kept.push(each);
    }
    return kept.map(({ design }) => design);
  };
  const expanded = new Set<Design>();
  for (
    let fresh = fixed.length > 0 ? [] : worthwhile();
    fresh.length > 0 && tried.size < mostTried;
    fresh = worthwhile().filter((each) => !expanded.has(each))
  ) {
    for (const design of fresh) {
      expanded.add(design);
      const fewer = [design.units, ...design.units.map((_, at) => design.units.toSpliced(at, 1))];
      for (const units of [
        ...fewer,
        ...fewer.flatMap((rest) => offered.map((kind) => sorted([...rest, kind]))),
      ])
        if (tried.size < mostTried && units.length <= MOST_UNITS && !lacking(units)) tryAll(units);
      yield null;
    }
  }
  yield { designs: [...worthwhile(), ...papers], status: 'heuristic' };
}
