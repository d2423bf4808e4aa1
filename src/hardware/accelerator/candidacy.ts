import { forbiddenReason, regionEntries } from '../../model/program-queries';
import type { SoftwareTime } from '../software-time';

/** Why a region is no candidate, as a phrase that follows its name. */
export function whyNotCandidate(time: SoftwareTime, region: number): string | undefined {
  const { kind } = time.program.regions[region];
  if (kind === 'root' || kind === 'function') return 'is not a block, a loop or a branch';
  const forbidden = forbiddenReason(time.program, region);
  return forbidden ?? (regionEntries(time.program, time.counts, region) === 0 ? 'never runs' : undefined);
}

/** The regions to estimate for a first front, where all of them would keep the user waiting. */
export function hottestInnerLoops(time: SoftwareTime, regions: readonly number[], count: number): number[] {
  const isLoop = (region: number): boolean => time.program.regions[region].kind === 'loop';
  return regions
    .filter((region) => isLoop(region) && !time.program.regions[region].children.some(isLoop))
    .sort((a, b) => time.regionCycles(b) - time.regionCycles(a))
    .slice(0, count);
}
