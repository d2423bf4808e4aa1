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
    while (i < endA || j < endB) {
      const costA = i < endA ? a[i] : Infinity;
      const costB = j < endB ? b[j] + cost : Infinity;
      let source: number;
      if (costA < costB || (costA === costB && a[i + 1] >= b[j + 1] + merit)) {
        source = i;
        i += 2;
        if (a[source + 1] <= best) continue;
        out[end] = costA;
        best = a[source + 1];
      } else {
        source = j + 1;
        j += 2;
        if (b[source] + merit <= best) continue;
        out[end] = costB;
        best = b[source] + merit;
      }
      out[end + 1] = best;
      if (source !== expected) {
        runs[runEnd++] = end >> 1;
        runs[runEnd++] = source;
      }
      expected = source + 2;
      end += 2;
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
