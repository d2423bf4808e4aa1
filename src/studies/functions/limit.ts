import type { Candidate } from './candidate';

/** The largest part of the time that is left. */
export function limitOf({
  overheadCycles,
  computeCycles,
  transferCycles,
}: Candidate): 'overhead' | 'compute' | 'transfer' {
  if (overheadCycles > Math.max(computeCycles, transferCycles)) return 'overhead';
  return transferCycles > computeCycles ? 'transfer' : 'compute';
}
