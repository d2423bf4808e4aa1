import type { Configuration } from '../../hardware/accelerator/configuration';
import { estimateAccelerator } from '../../hardware/accelerator/estimate';
import { type Kernel, kernelOf } from '../../hardware/accelerator/kernel';
import { whyNotCandidate } from '../../hardware/accelerator/candidacy';
import { qualifiedRegionName, regionEntries } from '../../model/program-queries';
import { nonDominated } from '../../search/pareto';
import type { Version } from '../../search/tree-knapsack';
import { regionsNamed } from '../../model/region-keys';
import { faultInForced } from '../forced-regions';
import type { AcceleratorProblem } from './design';
import { platformOf } from '../program-platform';
import { includes } from '../../hardware/accelerator/selection-tree';

/** Its cost is area in µm², and its merit the CPU cycles that it saves. */
export interface AcceleratorVersion extends Version {
  configuration: Configuration;
}

export interface Candidates {
  regions: number[];
  forced: number[];
  /** Regions that the `prune` knob left out. */
  pruned: number;
}

/** Why the user's forced and forbidden regions cannot all be honoured, if they cannot. */
export function contradictionIn(problem: AcceleratorProblem): string | undefined {
  const { program } = problem.input;
  const [forced, forbidden] = [problem.choices.forced, problem.choices.forbidden].map((keys) =>
    regionsNamed(program, keys),
  );
  return faultInForced({
    forced,
    nameOf: (region) => qualifiedRegionName(program, region),
    obstacleTo: (region) =>
      forbidden.includes(region) ? 'is also forbidden' : whyNotCandidate(platformOf(problem).time, region),
    rivalOf: (region) => forced.find((other) => other !== region && includes(program, region, other)),
    relation: 'includes',
  });
}

export function findCandidates(problem: AcceleratorProblem): Candidates {
  const { input, knobs, choices } = problem;
  const { program } = input;
  const { time } = platformOf(problem);
  const [forced, forbidden] = [choices.forced, choices.forbidden].map((keys) => regionsNamed(program, keys));
  const clashes = (region: number): boolean =>
    forced.some((other) => includes(program, other, region) || includes(program, region, other));
  // A block can be a dataflow unit, which has no invocation overhead.
  const couldGain = (region: number): boolean =>
    program.regions[region].kind === 'block' ||
    time.regionCycles(region) > knobs.overhead * regionEntries(program, time.counts, region);
  const free = [...program.regions.keys()].filter(
    (region) =>
      !whyNotCandidate(time, region) && !forbidden.includes(region) && couldGain(region) && !clashes(region),
  );
  const hot = free.filter((region) => 100 * time.regionCycles(region) >= knobs.prune * time.totalCycles);
  return { regions: [...forced, ...hot], forced, pruned: free.length - hot.length };
}

/** Configurations estimated between two pauses. */
const ESTIMATES_PER_PAUSE = 8;

export interface Versions {
  /** The paper's `pareto`: for each region, those that no other beats. */
  versions: Map<number, AcceleratorVersion[]>;
  /** With those that may come out ahead once merged, since less of their area can never be shared. */
  contenders: Map<number, AcceleratorVersion[]>;
  estimated: number;
}

/** The paper's `accel`: each region's worthwhile versions, and how many were estimated. */
export function* estimateVersions(
  problem: AcceleratorProblem,
  { regions, forced }: Candidates,
  configurationsOf: (kernel: Kernel) => Configuration[],
): Generator<null, Versions> {
  const platform = platformOf(problem);
  const versions = new Map<number, AcceleratorVersion[]>();
  const contenders = new Map<number, AcceleratorVersion[]>();
  let estimated = 0;
  for (const region of regions) {
    const kernel = kernelOf(platform.time, region);
    const found: (AcceleratorVersion & { unsharedUm2: number })[] = [];
    for (const configuration of configurationsOf(kernel)) {
      const { area, areaUm2, savedCycles } = estimateAccelerator(kernel, configuration, platform);
      const unsharedUm2 = area.scratchpads + area.control;
      if (savedCycles > 0 || forced.includes(region))
        found.push({ cost: areaUm2, merit: savedCycles, configuration, unsharedUm2 });
      if (++estimated % ESTIMATES_PER_PAUSE === 0) yield null;
    }
    const front = nonDominated(found, ({ cost, merit }) => [cost, -merit]);
    const leastUnshared = nonDominated(found, ({ unsharedUm2, merit, cost }) => [unsharedUm2, -merit, cost]);
    versions.set(region, front);
    contenders.set(region, [...new Set([...front, ...leastUnshared])]);
  }
  return { versions, contenders, estimated };
}
