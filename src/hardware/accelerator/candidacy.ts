import { forbiddenReason, regionEntries } from '../../model/program-queries';
import type { SoftwareTime } from '../software-time';

/** Why a region is no candidate, as a phrase that follows its name. */
export function whyNotCandidate(time: SoftwareTime, region: number): string | undefined {
  const { kind } = time.program.regions[region];
  if (kind === 'root' || kind === 'function') return 'is not a block, a loop or a branch';
  const forbidden = forbiddenReason(time.program, region);
  return forbidden ?? (regionEntries(time.program, time.counts, region) === 0 ? 'never runs' : undefined);
}
