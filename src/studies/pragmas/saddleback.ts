// Rule 3. By Theorem 1, cycles fall and resources rise along every axis, so the designs form a sorted matrix.
import type { Model } from './model';
import { blocksOf, factorsUpTo, MOST_STRUCTURES, type Structure, structuresOf, widthsOf } from './pruning';
import { plainDraft, type Trial, Trials } from './trial';

/** The unroll factors and widths that are left for one structure and one block. */
interface Matrix {
  lengths: number[];
  at(place: readonly number[]): Trial;
}

function matrixOf(trials: Trials, { pipelined, pinned }: Structure, block: number): Matrix {
  const { model } = trials;
  const plain = plainDraft(model);
  const fixed = new Map(pinned);
  const least = {
    ...plain,
    block,
    unroll: plain.unroll.map((_, loop) => fixed.get(loop) ?? 1),
    pipeline: plain.pipeline.map((_, loop) => pipelined.includes(loop)),
  };
  const start = trials.of(least);
  const factors = model.loops.map(({ mostUnroll }, loop) => {
    const kept = [least.unroll[loop]];
    let { computing } = start;
    // Theorem 1 fails where a copy only waits for another, or deepens a tree of adders; such factors are dropped.
    for (const factor of fixed.has(loop)
      ? []
      : factorsUpTo(
          model.isBlocked[loop] ? Math.min(block, mostUnroll) : mostUnroll,
          model.device.bram,
        ).slice(1)) {
      const trial = trials.of({ ...least, unroll: least.unroll.with(loop, factor) });
      if (trial.utilisation > 100) break;
      if (trial.computing < computing) kept.push(factor);
      computing = Math.min(computing, trial.computing);
    }
    return kept;
  });
  const widths = widthsOf(model);
  const valuesAt = (axes: number[][], place: readonly number[], first: number): number[] =>
    axes.map((axis, index) => axis[place[first + index]]);
  return {
    lengths: [...factors, ...widths].map(({ length }) => length),
    at: (place) =>
      trials.of({
        ...least,
        unroll: valuesAt(factors, place, 0),
        widths: valuesAt(widths, place, factors.length),
      }),
  };
}

/** The last index from `low` to `high` that passes, given that `low` does. It may count down. */
function lastPassing(low: number, high: number, passes: (index: number) => boolean): number {
  if (low === high || passes(high)) return high;
  let [good, bad] = [low, high];
  while (Math.abs(bad - good) > 1) {
    const middle = (good + bad) >> 1;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

export interface Optimum {
  best?: Trial;
  /** False if the work ran out first. */
  isComplete: boolean;
}

const PAUSE_TRIALS = 300;

/** The pruned space of a kernel, to be searched at any budget. */
export class PrunedSpace {
  readonly trials: Trials;
  private readonly structures: Structure[];
  private readonly matrices: Matrix[] = [];
  private paused = 0;

  constructor(model: Model) {
    this.trials = new Trials(model);
    this.structures = structuresOf(model);
  }

  /** The fewest cycles within a budget, in at most `work` trials. */
  *search(budget: number, work: number): Generator<null, Optimum> {
    const { trials, structures, matrices } = this;
    for (const structure of matrices.length === 0 ? structures.slice(0, MOST_STRUCTURES) : []) {
      for (const block of blocksOf(trials.model)) {
        if (trials.count < work) matrices.push(matrixOf(trials, structure, block));
        yield* this.pause();
      }
    }
    const isWhole =
      structures.length <= MOST_STRUCTURES &&
      matrices.length === structures.length * blocksOf(trials.model).length;
    const optimum: Optimum = { isComplete: isWhole };
    const end = trials.count + work;
    const boxes = matrices.map((matrix) => ({
      matrix,
      low: matrix.lengths.map(() => 0),
      high: matrix.lengths.map((length) => length - 1),
    }));
    // Taking the matrices in turns finds a good design early, which cuts the others short.
    let stacks = boxes.map((box) => [box]);
    while (stacks.length > 0 && trials.count < end) {
      for (const stack of stacks) {
        const box = stack.pop();
        if (box) stack.push(...divide(box, budget, optimum));
        yield* this.pause();
      }
      stacks = stacks.filter(({ length }) => length > 0);
    }
    return { ...optimum, isComplete: isWhole && stacks.length === 0 };
  }

  private *pause(): Generator<null, void> {
    if (this.trials.count < this.paused + PAUSE_TRIALS) return;
    this.paused = this.trials.count;
    yield null;
  }
}

interface Box {
  matrix: Matrix;
  low: number[];
  high: number[];
}

/** One step of Bird's saddleback search: cut off by binary search what cannot fit and what cannot win, then halve the rest. */
function divide({ matrix, ...box }: Box, budget: number, optimum: Optimum): Box[] {
  const [low, high] = [[...box.low], [...box.high]];
  const visit = (place: readonly number[]): Trial => {
    const [trial, { best }] = [matrix.at(place), optimum];
    const isBetter =
      !best ||
      trial.cycles < best.cycles ||
      (trial.cycles === best.cycles && trial.utilisation < best.utilisation);
    if (trial.utilisation <= budget && isBetter) optimum.best = trial;
    return trial;
  };
  const fits = (place: readonly number[]): boolean => visit(place).utilisation <= budget;
  const wins = (place: readonly number[]): boolean =>
    visit(place).cycles < (optimum.best?.cycles ?? Infinity);
  if (!wins(high) || !fits(low)) return [];
  for (const axis of low.keys())
    high[axis] = lastPassing(low[axis], high[axis], (index) => fits(low.with(axis, index)));
  if (!wins(high)) return [];
  for (const axis of low.keys())
    low[axis] = lastPassing(high[axis], low[axis], (index) => wins(high.with(axis, index)));
  const least = visit(low).utilisation;
  const open = [...low.keys()].filter((axis) => low[axis] < high[axis]);
  if (least > budget || open.length === 0) return [];
  const [axis] = open
    .map((each) => [each, visit(low.with(each, high[each])).bulk])
    .sort((a, b) => b[1] - a[1])[0];
  const middle = (low[axis] + high[axis]) >> 1;
  return [
    { matrix, low, high: high.with(axis, middle) },
    { matrix, low: low.with(axis, middle + 1), high },
  ];
}
