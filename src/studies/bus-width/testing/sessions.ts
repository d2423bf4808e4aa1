import { readSession } from '../../../formats/session';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';

export const readDot = (body: string) => readSession([{ name: 's.dot', content: `digraph {\n${body}\n}` }]);

export function randomSession(seed: number, count: number, modules: number, hasLimits = false) {
  const { below } = seededRandom(seed);
  const lines = range(count).flatMap((index) => [
    `t${index} [module=m${below(modules)}, bytes=${4 + below(60)}, start=${below(3) === 0 ? below(20) : 0}${hasLimits && below(4) === 0 ? `, end=${30 + below(30)}` : ''}]`,
    ...(index > 0 && below(3) > 0 ? [`t${below(index)} -> t${index} [wait=${below(12)}]`] : []),
  ]);
  return readDot(lines.join('\n'));
}
