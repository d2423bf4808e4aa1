import type { Arbitration } from '../../model/memory-system';
import { range, sum } from '../../search/collections';

/** Picks one of the masters whose entry in `requests` is not negative. At least one must be. */
export type Arbiter = (requests: Int32Array) => number;

const SLOTS_PER_MASTER = 8;

/** Slots in proportion to the shares and at least one each, with each master's spread evenly round the wheel. */
export function timingWheel(shares: readonly number[]): number[] {
  const perSlot = sum(shares, (share) => share) / (SLOTS_PER_MASTER * shares.length);
  return shares
    .flatMap((share, master) => {
      const count = Math.max(1, Math.round(share / perSlot));
      return range(count).map((slot) => ({ master, position: (slot + 0.5) / count }));
    })
    .sort((a, b) => a.position - b.position)
    .map(({ master }) => master);
}

function staticPriority(shares: readonly number[]): Arbiter {
  const order = range(shares.length).sort((a, b) => shares[b] - shares[a]);
  return (requests) => {
    let rank = 0;
    while (requests[order[rank]] < 0) rank++;
    return order[rank];
  };
}

function roundRobin(masters: number): Arbiter {
  let last = masters - 1;
  return (requests) => {
    do last = last + 1 === masters ? 0 : last + 1;
    while (requests[last] < 0);
    return last;
  };
}

/** Each grant uses up a slot. One whose owner is idle goes round-robin to the others. */
function timeDivision(shares: readonly number[]): Arbiter {
  const wheel = timingWheel(shares);
  const reclaim = roundRobin(shares.length);
  let slot = 0;
  return (requests) => {
    const owner = wheel[slot];
    slot = slot + 1 === wheel.length ? 0 : slot + 1;
    return requests[owner] >= 0 ? owner : reclaim(requests);
  };
}

/** `shares` is each master's bandwidth, which sets its priority or its number of slots. */
export function newArbiter(scheme: Arbitration, shares: readonly number[]): Arbiter {
  if (scheme === 'round-robin' || shares.length === 1) return roundRobin(shares.length);
  return scheme === 'static' ? staticPriority(shares) : timeDivision(shares);
}
