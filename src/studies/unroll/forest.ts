import { FACTORS } from './costs';
import { FEATURES, type Features } from './features';

/** The index of a factor; or a feature's index, a threshold, the tree for values below it, and the tree for the others. */
export type Tree = number | [number, number, Tree, Tree];

/** The share of loops whose factor is guessed exactly, and the mean distance in steps of the factor. */
export interface Score {
  score: number;
  error: number;
}

export interface Forest {
  alpha: number;
  /** The factor that most training loops have. */
  commonest: number;
  /** On programs of which no loop was trained on. */
  heldOut: Record<'generated' | 'examples', { loops: number; forest: Score; commonest: Score }>;
  trees: Tree[];
}

function verdictOf(tree: Tree, features: Features): number {
  return typeof tree === 'number'
    ? tree
    : verdictOf(features[FEATURES[tree[0]]] < tree[1] ? tree[2] : tree[3], features);
}

/** The nearest of the factors that a loop can have. */
export const within = (factors: readonly number[], factor: number): number =>
  Math.min(factor, factors[factors.length - 1]);

/** The factor with the most votes; of those that tie, the smallest. */
export function predict(trees: readonly Tree[], features: Features): number {
  const votes = FACTORS.map(() => 0);
  for (const tree of trees) votes[verdictOf(tree, features)]++;
  return FACTORS[votes.indexOf(Math.max(...votes))];
}
