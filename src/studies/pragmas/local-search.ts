import { nonDominated } from '../../search/pareto';
import { isFlat, longestBlock, type Model } from './model';
import { factorsUpTo, flatCopies, flattened, widthsOf } from './pruning';
import { type Draft, plainDraft, type Trial, Trials } from './trial';

/** Designs whose cycles differ by less than this compete for one place. */
const CYCLES_RATIO = 1.03;
const PAUSE_TRIALS = 300;

/** Takes back whatever a change has made illegal. */
function mended(model: Model, draft: Draft): Draft {
  const unroll = [...draft.unroll];
  for (let loop = unroll.length - 1; loop >= 0; loop--) {
    if (model.isBlocked[loop]) unroll[loop] = Math.min(unroll[loop], draft.block);
    if (model.loops[loop].carries !== 'nothing' && !isFlat(model, unroll, loop)) unroll[loop] = 1;
  }
  // A loop whose inner loops are no longer unrolled hands its pipeline down to them.
  const pipeline = [...draft.pipeline];
  model.loops.forEach(({ children }, loop) => {
    if (!pipeline[loop] || isFlat(model, unroll, loop)) return;
    pipeline[loop] = false;
    for (const child of children) pipeline[child] = true;
  });
  return { ...draft, unroll, pipeline };
}

function* neighboursOf(model: Model, draft: Draft): Generator<Draft> {
  const { unroll, pipeline, block, widths } = draft;
  const longest = longestBlock(model);
  for (const [loop, { mostUnroll }] of model.loops.entries()) {
    const [factors, now] = [factorsUpTo(mostUnroll, model.device.bram), unroll[loop]];
    const nearby = [
      factors.findLast((each) => each < now),
      factors.find((each) => each > now),
      factors.findLast((each) => 2 * each <= now),
      factors.find((each) => each >= 2 * now),
    ];
    for (const factor of new Set(nearby.filter((each) => each !== undefined))) {
      const blocks = model.isBlocked[loop] ? [Math.min(longest, factor * Math.ceil(block / now))] : [];
      for (const size of new Set([block, ...blocks]))
        yield { ...draft, block: size, unroll: unroll.with(loop, factor) };
    }
    if (pipeline[loop]) yield { ...draft, pipeline: pipeline.with(loop, false) };
    else if (flatCopies(model, loop) <= Math.max(1, model.device.bram))
      yield { ...draft, pipeline: pipeline.with(loop, true), unroll: flattened(model, unroll, loop) };
  }
  const stride = unroll[model.isBlocked.indexOf(true)] ?? 1;
  for (const size of new Set([block >> 1, block - stride, block + stride, 2 * block, longest]))
    if (size >= 1 && size <= longest && size !== block) yield { ...draft, block: size };
  const shares = draft.shares ?? model.buffers.map(({ array }) => array.dimensions.map(() => 1));
  const options = widthsOf(model);
  for (const ratio of [0.5, 2]) {
    yield {
      ...draft,
      widths: widths.map((width, buffer) =>
        options[buffer].includes(width * ratio) ? width * ratio : width,
      ),
    };
    yield { ...draft, shares: shares.map((own) => own.with(-1, own[own.length - 1] * ratio)) };
    for (const [buffer, own] of shares.entries()) {
      if (options[buffer].includes(widths[buffer] * ratio))
        yield { ...draft, widths: widths.with(buffer, widths[buffer] * ratio) };
      for (const [dimension, share] of own.entries())
        yield { ...draft, shares: shares.with(buffer, own.with(dimension, share * ratio)) };
    }
  }
}

const isSmaller = (a: Trial, b: Trial): boolean =>
  a.utilisation < b.utilisation || (a.utilisation === b.utilisation && a.bulk < b.bulk);

/** Pareto local search. It keeps the smallest design at each speed, and the fastest within the budget, and tries one change of each. */
export class LocalSearch {
  readonly trials: Trials;
  private readonly places = new Map<number, Trial>();
  private readonly tried = new WeakSet<Trial>();
  private fastest?: Trial;

  constructor(
    private readonly model: Model,
    private readonly budget: number,
  ) {
    this.trials = new Trials(model);
    const plain = plainDraft(model);
    this.offer(this.trials.of(plain));
    this.offer(
      this.trials.of({ ...plain, pipeline: model.loops.map(({ children }) => children.length === 0) }),
    );
  }

  offer(trial: Trial): void {
    if (trial.utilisation > 100) return;
    const place = Math.round(Math.log(1 + trial.cycles) / Math.log(CYCLES_RATIO));
    const [rival, { fastest }] = [this.places.get(place), this];
    if (!rival || isSmaller(trial, rival)) this.places.set(place, trial);
    const isFaster =
      !fastest ||
      trial.cycles < fastest.cycles ||
      (trial.cycles === fastest.cycles && isSmaller(trial, fastest));
    if (trial.utilisation <= this.budget && isFaster) this.fastest = trial;
  }

  front(): Trial[] {
    return nonDominated(
      [...this.places.values(), ...(this.fastest ? [this.fastest] : [])],
      ({ utilisation, cycles }) => [utilisation, cycles],
    );
  }

  *improve(work: number): Generator<null, void> {
    const { model, trials } = this;
    for (const end = trials.count + work; trials.count < end;) {
      const untried = (each?: Trial): boolean => each !== undefined && !this.tried.has(each);
      const next =
        [this.fastest].find(untried) ??
        this.front().findLast(untried) ??
        [...this.places.values()].find(untried);
      if (!next) return;
      this.tried.add(next);
      for (const neighbour of neighboursOf(model, next.draft)) {
        this.offer(trials.of(mended(model, neighbour)));
        if (trials.count % PAUSE_TRIALS === 0) yield null;
      }
    }
  }
}
