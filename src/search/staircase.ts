/**
 * Two-objective fronts as flat arrays, for dynamic programs that merge millions of points. A point keeps
 * no record of its own; each merge notes only where its runs of points came from.
 */

/** How a staircase was made. `runs` holds pairs: a first index here, and twice the index there plus the side. */
export interface Trace<Choice> {
  sides: [Trace<Choice> | null, Trace<Choice> | null];
  /** What the points of the second side took. */
  choice: Choice | null;
  runs: Int32Array;
}

export interface Staircase<Choice> {
  /** Cost and merit in turn, both strictly rising. */
  points: Float64Array;
  size: number;
  trace: Trace<Choice> | null;
  owners: number;
}

export function choicesAt<Choice>(trace: Trace<Choice> | null, index: number): Choice[] {
  const choices: Choice[] = [];
  while (trace) {
    const { runs } = trace;
    let [low, high] = [0, runs.length / 2 - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (runs[2 * middle] <= index) low = middle;
      else high = middle - 1;
    }
    const side = runs[2 * low + 1] & 1;
    if (side === 1 && trace.choice !== null) choices.push(trace.choice);
    index = (runs[2 * low + 1] >> 1) + index - runs[2 * low];
    trace = trace.sides[side];
  }
  return choices.reverse();
}

/** Above this many numbers, one bulk copy beats a loop. */
const BULK_COPY = 128;

/** The first of `from`, `from + 2`, … whose value is above `bound`, or a place past `end`; by doubling steps. */
function firstAbove(points: Float64Array, from: number, end: number, bound: number): number {
  let step = 2;
  while (from + step - 2 < end && points[from + step - 2] <= bound) {
    from += step;
    step *= 2;
  }
  for (step >>= 1; step >= 2; step >>= 1)
    if (from + step - 2 < end && points[from + step - 2] <= bound) from += step;
  return from;
}

function firstAtLeast(points: Float64Array, from: number, end: number, bound: number): number {
  const above = firstAbove(points, from, end, bound);
  return above > from && points[above - 2] === bound ? above - 2 : above;
}

/** Makes staircases from recycled buffers, since allocating them would cost more than merging. */
export class StaircasePool<Choice> {
  private readonly spare: Float64Array[][] = [];
  private runs = new Int32Array(64);

  origin(): Staircase<Choice> {
    return { points: this.take(1).fill(0), size: 1, trace: null, owners: 1 };
  }

  release(staircase: Staircase<Choice>): void {
    if (--staircase.owners === 0) this.spare[Math.log2(staircase.points.length)].push(staircase.points);
  }

  /** The front of `kept` together with `moved` shifted by a cost and a merit. A tie goes to `kept`. */
  merge(
    kept: Staircase<Choice> | undefined,
    moved: Staircase<Choice>,
    cost: number,
    merit: number,
    choice: Choice | null,
  ): Staircase<Choice> {
    const [a, b] = [kept?.points ?? moved.points, moved.points];
    const endA = 2 * (kept?.size ?? 0);
    const endB = 2 * moved.size;
    const out = this.take((endA + endB) / 2);
    const { runs } = this;
    let i = 0;
    let j = 0;
    let end = 0;
    let runEnd = 0;
    let best = -Infinity;
    let expected = -1;
    // The sides take turns in runs: each gives its points until the other has a cheaper one that is better.
    for (;;) {
      i = firstAbove(a, i + 1, endA, best) - 1;
      j = firstAbove(b, j + 1, endB, best - merit) - 1;
      // With fractional merits, the subtraction above may round the other way than the sum does.
      while (j < endB && b[j + 1] + merit <= best) j += 2;
      if (i >= endA && j >= endB) break;
      const costA = i < endA ? a[i] : Infinity;
      const costB = j < endB ? b[j] + cost : Infinity;
      const takesA = costA < costB || (costA === costB && a[i + 1] >= b[j + 1] + merit);
      const source = takesA ? i : j + 1;
      if (source !== expected) {
        runs[runEnd++] = end >> 1;
        runs[runEnd++] = source;
      }
      if (takesA) {
        const stop = Math.max(i + 2, firstAtLeast(a, i, endA, costB));
        if (stop - i > BULK_COPY) out.set(a.subarray(i, stop), end);
        else for (let at = i; at < stop; at++) out[end + at - i] = a[at];
        end += stop - i;
        expected = i = stop;
      } else {
        do {
          out[end++] = b[j++] + cost;
          out[end++] = b[j++] + merit;
        } while (j < endB && b[j] + cost < costA);
        expected = j + 1;
      }
      best = out[end - 1];
    }
    const trace: Trace<Choice> = {
      sides: [kept?.trace ?? null, moved.trace],
      choice,
      runs: runs.slice(0, runEnd),
    };
    return { points: out, size: end / 2, trace, owners: 1 };
  }

  /**
   * Drops a point if its neighbours' merits are within `tolerance` of each other and it lies under the line
   * between them. Points that stand out stay, so that many small gains are not lost one by one.
   */
  thin(source: Staircase<Choice>, tolerance: number): Staircase<Choice> {
    const { points, size } = source;
    const out = this.take(size);
    const origins = new Int32Array(size);
    let end = 0;
    for (let at = 0; at < 2 * size; at += 2) {
      const cost = points[at];
      const merit = points[at + 1];
      while (end >= 4 && merit <= out[end - 3] * (1 + tolerance)) {
        const rise = (out[end - 1] - out[end - 3]) * (cost - out[end - 4]);
        if (rise > (merit - out[end - 3]) * (out[end - 2] - out[end - 4])) break;
        end -= 2;
      }
      origins[end >> 1] = at;
      out[end++] = cost;
      out[end++] = merit;
    }
    let runEnd = 0;
    for (let index = 0; index < end / 2; index++) {
      if (index > 0 && origins[index] === origins[index - 1] + 2) continue;
      this.runs[runEnd++] = index;
      this.runs[runEnd++] = origins[index];
    }
    const trace: Trace<Choice> = {
      sides: [source.trace, null],
      choice: null,
      runs: this.runs.slice(0, runEnd),
    };
    return { points: out, size: end / 2, trace, owners: 1 };
  }

  private take(points: number): Float64Array {
    const order = Math.ceil(Math.log2(points)) + 1;
    if (this.runs.length < 2 ** order) this.runs = new Int32Array(2 ** order);
    return (this.spare[order] ??= []).pop() ?? new Float64Array(2 ** order);
  }
}
