/** When the accesses to a memory were requested and when they finished, each ascending. */
export interface Trace {
  starts: Float64Array;
  ends: Float64Array;
}

export const traceOf = (starts: Iterable<number>, ends: Iterable<number>): Trace => ({
  starts: Float64Array.from(starts).sort(),
  ends: Float64Array.from(ends).sort(),
});

function interleave(a: Float64Array, b: Float64Array): Float64Array {
  const both = new Float64Array(a.length + b.length);
  for (let at = 0, left = 0, right = 0; at < both.length; at++)
    both[at] = right === b.length || (left < a.length && a[left] <= b[right]) ? a[left++] : b[right++];
  return both;
}

export const joinTraces = (a: Trace, b: Trace): Trace => ({
  starts: interleave(a.starts, b.starts),
  ends: interleave(a.ends, b.ends),
});

/** The time for which at least `depth` accesses were in progress. */
function timeWith({ starts, ends }: Trace, depth: number): number {
  let total = 0;
  // From the k-th start on, `depth` are in progress until the (k - depth + 1)-th end.
  for (let k = depth - 1; k < starts.length; k++) {
    const until = Math.min(ends[k - depth + 1], k + 1 < starts.length ? starts[k + 1] : Infinity);
    total += Math.max(0, until - starts[k]);
  }
  return total;
}

/** Of the time in which either memory was being accessed, the share in which both were. */
export function overlapBetween(a: Trace, b: Trace): number {
  const either = timeWith(joinTraces(a, b), 1);
  return (timeWith(a, 1) + timeWith(b, 1) - either) / either;
}

/** Of the time in which a memory was being accessed, the share in which it had two accesses or more. */
export const selfOverlap = (trace: Trace): number => timeWith(trace, 2) / timeWith(trace, 1);
