import { nonDominated } from '../../search/pareto';
import {
  COARSE_TOLERANCE,
  type KnapsackFront,
  solveTreeKnapsack,
  type Version,
} from '../../search/tree-knapsack';
import { allConfigurations, type Exploration } from './configurations';
import { estimateAccelerator, type Platform } from './estimate';
import { kernelOf } from './kernel';
import { whyNotCandidate } from './candidacy';
import { selectionTree } from './selection-tree';

/** Its cost is area in µm², and its merit the CPU cycles that it saves. */
export interface RegionVersion extends Version {
  region: number;
}

/** A whole program's front of area against cycles saved, without merged datapaths. */
export function* programFront(
  platform: Platform,
  exploration: Exploration,
): Generator<null, KnapsackFront<RegionVersion>> {
  const { time } = platform;
  const versions = new Map<number, RegionVersion[]>();
  for (const region of time.program.regions.keys()) {
    if (whyNotCandidate(time, region)) continue;
    const kernel = kernelOf(time, region);
    const found: RegionVersion[] = [];
    for (const configuration of allConfigurations(kernel, exploration)) {
      const { areaUm2, savedCycles } = estimateAccelerator(kernel, configuration, platform);
      if (savedCycles > 0) found.push({ region, cost: areaUm2, merit: savedCycles });
      yield null;
    }
    versions.set(
      region,
      nonDominated(found, ({ cost, merit }) => [cost, -merit]),
    );
  }
  const tree = selectionTree(time.program, versions, []);
  return yield* solveTreeKnapsack(tree, { tolerance: COARSE_TOLERANCE, thinAbove: 500 });
}
