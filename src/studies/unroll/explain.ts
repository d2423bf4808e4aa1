import { formatCount, formatNumber, formatPercent, formatQuantity } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { bestFactor, type Cost, factorsOf, impactOf, unrollableLoops } from './costs';
import { type Design, factorIn, forestFor, modelOf, type UnrollProblem } from './design';
import { emit } from './emit';
import { type Features, featuresOf } from './features';
import { type Forest, predict, within } from './forest';

export interface LoopDetail {
  name: string;
  file: string;
  line: number;
  features: Features;
  /** Of each factor that it can have, with the other loops rolled. */
  impacts: number[];
  exhaustive: number;
  predicted: number;
  chosen: number;
}

export interface Detail {
  loops: LoopDetail[];
  code: string;
}

export function explain(problem: UnrollProblem, design: Design): Explanation<Detail> {
  const [{ kernel }, { alpha }] = [problem.input, problem.knobs];
  const [model, forest, shapes] = [modelOf(problem), forestFor(alpha), unrollableLoops(kernel)];
  const loops = shapes.map((shape): LoopDetail => {
    const [{ name, file = kernel.file, line }, features, factors] = [
      shape.loop,
      featuresOf(model, shape),
      factorsOf(shape),
    ];
    const impacts = factors.map((factor) => impactOf(model.changeOf(shape, factor), model.rolled, alpha));
    const predicted = within(factors, predict(forest.trees, features));
    return {
      name,
      file,
      line,
      features,
      impacts,
      exhaustive: bestFactor(model, shape, alpha),
      predicted,
      chosen: factorIn(design, name),
    };
  });
  const total = (side: 'exhaustive' | 'predicted'): string =>
    formatNumber(sum(loops, (loop) => loop.impacts[Math.log2(loop[side])]));
  const change = (key: keyof Cost): number =>
    sum(shapes.keys(), (index) => model.changeOf(shapes[index], loops[index].chosen)[key]) /
    model.rolled[key];
  const right = loops.filter(({ predicted, exhaustive }) => predicted === exhaustive).length;
  const scores = (held: Forest['heldOut']['examples']): string =>
    `it scores ${formatPercent(held.forest.score)} with a mean error of ${formatQuantity(held.forest.error, 'steps')}, against ${formatPercent(held.commonest.score)} and ${formatNumber(held.commonest.error)} for always guessing ${forest.commonest}`;
  return {
    reasons: [
      `Against the rolled kernel, it saves ${formatPercent(0 - change('latency'))} of the latency and adds ${formatPercent(change('area'))} to the area.`,
      `The forest guesses the exhaustive factor for ${right} of ${formatCount(loops.length, 'loop')}, and so reaches an impact of ${total('predicted')} against ${total('exhaustive')}.`,
      `It was trained for α = ${forest.alpha}. On held-out generated programs ${scores(forest.heldOut.generated)}. On held-out examples ${scores(forest.heldOut.examples)}.`,
    ],
    figures: [
      {
        label: 'Rolled',
        value: `${formatQuantity(model.rolled.latency, 'cycles')}, ${formatQuantity(model.rolled.area, 'µm²')}`,
      },
    ],
    detail: { loops, code: emit(kernel, design) },
  };
}
