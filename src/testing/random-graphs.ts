import { range } from '../search/collections';
import { seededRandom } from '../search/random';

/** A random graph in DOT, on integers so that results are exact. With `delays` it has feedback. */
export function randomDot(seed: number, size: number, { delays = false, operations = 'add sub mul' } = {}) {
  const random = seededRandom(seed);
  const words = operations.split(' ');
  const lines = range(size).flatMap((node) => [
    `n${node} [label=${random.pick(words)}];`,
    ...range(2).map((port) => {
      const draw = random.next();
      if (delays && draw < 0.2)
        return `n${random.below(size)} -> n${node} [port=${port} delay=${1 + random.below(2)}];`;
      return node > 0 && draw < 0.75
        ? `n${node - 1 - random.below(Math.min(node, 4))} -> n${node} [port=${port}];`
        : '';
    }),
  ]);
  return `digraph {\n${lines.join('\n')}\ny [label=output]; n${size - 1} -> y;\n}`;
}
