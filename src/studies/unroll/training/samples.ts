import type { Kernel } from '../../../model/kernel/kernel';
import { DEFAULT_TECHNOLOGY } from '../../../model/technology';
import { range, sum } from '../../../search/collections';
import { bestFactor, CostModel, factorsOf, unrollableLoops } from '../costs';
import { type Features, featuresOf } from '../features';
import { type Score, within } from '../forest';
import { knobSchema } from '../knobs';

/** The seeds of the generated programs. */
export const TRAINING_SEEDS = range(1000);
export const HELD_OUT_SEEDS = range(200).map((index) => 1000 + index);

/** A loop that the cost model has labelled. */
export interface Sample {
  features: Features;
  factors: number[];
  labelAt(alpha: number): number;
}

export function samplesOf(kernel: Kernel): Sample[] {
  const model = new CostModel(kernel, DEFAULT_TECHNOLOGY, knobSchema().parse({}));
  return unrollableLoops(kernel).map((shape) => ({
    features: featuresOf(model, shape),
    factors: factorsOf(shape),
    labelAt: (alpha) => bestFactor(model, shape, alpha),
  }));
}

/** Section 2.2.4: the prediction score and the average error. */
export function scoreOf(samples: Sample[], alpha: number, guess: (features: Features) => number): Score {
  const errors = samples.map((sample) =>
    Math.abs(Math.log2(within(sample.factors, guess(sample.features)) / sample.labelAt(alpha))),
  );
  const mean = (total: number): number => Number((total / errors.length).toFixed(3));
  return { score: mean(errors.filter((error) => error === 0).length), error: mean(sum(errors, Number)) };
}
