import { sum } from '../../search/collections';
import { solveTreeKnapsack } from '../../search/tree-knapsack';
import { areaOf, fits, type Instance, loadOf, type Option, type Plan } from './instance';

/** Both ends of the trade-off for some jobs: areas rise as times fall. */
export interface Curve {
  areas: Float64Array;
  times: Float64Array;
  optionsAt(point: number): Option[];
}

/** A curve with more points is thinned, to within this fraction of the time saved. */
const THINNING = { thinAbove: 5000, tolerance: 1e-3 };

/** The recurrence g of section 1.3, for every ΔT at once. */
export function* leastAreaCurve(jobs: readonly Option[][]): Generator<null, Curve> {
  const smallest = jobs.map(([option]) => option);
  const children = jobs.map(([base, ...faster], index) => ({
    versions: faster.map((option) => ({
      cost: option.area - base.area,
      merit: base.time - option.time,
      option,
      index,
    })),
    children: [],
  }));
  const { costs, merits, selectionAt } = yield* solveTreeKnapsack({ versions: [], children }, THINNING);
  const [area, time] = [areaOf([smallest]), loadOf(smallest)];
  return {
    areas: costs.map((cost) => area + cost),
    times: merits.map((merit) => time - merit),
    optionsAt(point) {
      const options = [...smallest];
      for (const { option, index } of selectionAt(point)) options[index] = option;
      return options;
    },
  };
}

/** The first of `count` places at which `holds`, given that it then holds at all later ones. */
export function firstWhere(count: number, holds: (place: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Section 1.3 for the assignment in a plan: gives the fastest selection within any budget, by Lemma 1 and a search on T. */
export function* selectorFor(
  instance: Instance,
  plan: Plan,
): Generator<null, (budget: number) => Plan | null> {
  const curves: Curve[] = [];
  for (const [processor, options] of plan.entries())
    curves.push(yield* leastAreaCurve(options.map(({ job }) => instance[processor][job])));
  const makespans = Float64Array.from(curves.flatMap(({ times }) => [...times])).sort();
  const pointFor = ({ times }: Curve, makespan: number): number =>
    firstWhere(times.length, (point) => fits(times[point], makespan));
  const leastArea = (makespan: number): number =>
    sum(curves, (curve) => curve.areas[pointFor(curve, makespan)] ?? NaN);
  return (budget) => {
    const makespan = makespans.at(
      firstWhere(makespans.length, (place) => fits(leastArea(makespans[place]), budget)),
    );
    return makespan === undefined ? null : curves.map((curve) => curve.optionsAt(pointFor(curve, makespan)));
  };
}
