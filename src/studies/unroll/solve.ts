import type { LoopShape } from '../../model/kernel/analysis';
import { nonDominated } from '../../search/pareto';
import type { Proposal } from '../contract';
import { bestFactor, type Cost, factorsOf, unrollableLoops } from './costs';
import { type Design, forestFor, modelOf, type UnrollProblem } from './design';
import { featuresOf } from './features';
import { predict, within } from './forest';

/** A longer front is thinned, and is then no longer proved. */
const MOST_POINTS = 600;

export function* solve(problem: UnrollProblem): Generator<Proposal<Design> | null> {
  const { alpha, method, baseline } = problem.knobs;
  const [model, loops, forest] = [modelOf(problem), unrollableLoops(problem.input.kernel), forestFor(alpha)];
  const designOf = (factorOf: (shape: LoopShape) => number): Design => ({
    factors: Object.fromEntries(
      loops.map((shape) => [shape.loop.name, within(factorsOf(shape), factorOf(shape))]),
    ),
  });
  const guess = designOf((shape) =>
    baseline === 'commonest' ? forest.commonest : predict(forest.trees, featuresOf(model, shape)),
  );
  if (method === 'paper' || baseline !== 'none') return yield { designs: [guess], status: 'heuristic' };
  yield { designs: [designOf(() => 1), guess], status: 'heuristic' };

  // The loops' changes add up, so the front of all is the sum of the fronts of each.
  let front: (Cost & Design)[] = [{ area: 0, latency: 0, factors: {} }];
  let isWhole = true;
  for (const shape of loops) {
    const grown: typeof front = [];
    for (const factor of factorsOf(shape)) {
      const { area, latency } = model.changeOf(shape, factor);
      for (const each of front)
        grown.push({
          area: each.area + area,
          latency: each.latency + latency,
          factors: { ...each.factors, [shape.loop.name]: factor },
        });
      yield null;
    }
    const kept = nonDominated(grown, ({ area, latency }) => [area, latency]);
    const stride = Math.ceil(kept.length / MOST_POINTS);
    front = kept.filter((_, index) => index % stride === 0 || index === kept.length - 1);
    isWhole &&= stride === 1;
  }
  const designs = [
    designOf((shape) => bestFactor(model, shape, alpha)),
    guess,
    ...front.map(({ factors }) => ({ factors })),
  ];
  const note = isWhole
    ? 'Every factor of every loop was tried.'
    : 'The greatest impact is proved, but the front around it is thinned.';
  yield { designs, status: isWhole ? 'optimal' : 'heuristic', notes: [note] };
}
