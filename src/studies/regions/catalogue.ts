import { hottestInnerLoops } from '../../hardware/accelerator/candidacy';
import { cached, finish } from '../../search/collections';
import { isProgram } from '../candidates-input';
import type { ProgramInput } from '../program-input';
import { platformOf } from '../program-platform';
import type { RegionsProblem } from './design';
import type { EstimateKnobs, Knobs } from './knobs';
import { estimateVersions, type ProgramProblem, regionsOfProgram } from './program-regions';
import { type Catalogue, catalogueOfList, type Region, type RegionVersion } from './region';

/** A catalogue whose versions are estimated as they are asked for. */
interface Stock {
  regions: Region[];
  versions: (RegionVersion[] | undefined)[];
  estimated?: ProgramProblem;
}

const latest = new WeakMap<ProgramInput, { key: string; stock: Stock }>();
const stocks = new WeakMap<RegionsProblem, Stock>();

/** Estimates carry over while only the way of selecting changes. */
function stockOf(problem: RegionsProblem): Stock {
  const { input } = problem;
  if (!isProgram(input)) return catalogueOfList(input.regions);
  return cached(stocks, problem, () => {
    const knobs = problem.knobs as Knobs & EstimateKnobs;
    const key = JSON.stringify({ ...knobs, budget: 0, method: 0, crop: 0, baseline: 0 });
    const known = latest.get(input);
    if (known?.key === key) return known.stock;
    const estimated = { input, knobs };
    const stock = { regions: regionsOfProgram(platformOf(estimated).time), versions: [], estimated };
    latest.set(input, { key, stock });
    return stock;
  });
}

function* versionsIn(stock: Stock, position: number): Generator<null, RegionVersion[]> {
  const { identity, obstacle } = stock.regions[position];
  return (stock.versions[position] ??=
    stock.estimated && !obstacle ? yield* estimateVersions(stock.estimated, identity.region ?? 0) : []);
}

export const regionsOf = (problem: RegionsProblem): Region[] => stockOf(problem).regions;

export const versionsOf = (problem: RegionsProblem, position: number): RegionVersion[] =>
  finish(versionsIn(stockOf(problem), position));

/** With `only`, the other regions are left without versions. */
export function* catalogueOf(problem: RegionsProblem, only?: Set<number>): Generator<null, Catalogue> {
  const stock = stockOf(problem);
  const versions: RegionVersion[][] = [];
  for (const position of stock.regions.keys())
    versions.push(only?.has(position) === false ? [] : yield* versionsIn(stock, position));
  return { regions: stock.regions, versions };
}

/** The hottest innermost loop of a program that is not yet estimated, whose versions are enough for a first front. */
export function firstToEstimate(problem: RegionsProblem): number[] {
  const { regions, versions, estimated } = stockOf(problem);
  if (!estimated || regions.every((_, position) => versions[position])) return [];
  const ids = regions.map(({ identity }) => identity.region ?? 0);
  const free = ids.filter((_, position) => !regions[position].obstacle);
  return hottestInnerLoops(platformOf(estimated).time, free, 1).map((id) => ids.indexOf(id));
}
