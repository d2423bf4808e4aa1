import type { AccessGraphInput } from '../../access-graph-input';
import { readAccessGraph } from '../../../formats/access-graph';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';

export const readDot = (body: string): AccessGraphInput =>
  readAccessGraph([{ name: 'g.dot', content: `digraph {\n${body}\n}` }]);

/** A forest of calls, where each variable is used by a few neighbouring behaviours. */
export function randomAccessGraph(seed: number, behaviours: number, variables: number, processes = 1) {
  const { below } = seededRandom(seed);
  return readDot(
    [
      ...range(behaviours).flatMap((node) => [
        `b${node} [software=${200 + below(2000)}, hardware=${20 + below(200)}, size=${1500 + below(4000)}, units="u${below(3)}:${below(1500)}", code=${below(300)}]`,
        node < processes ? '' : `b${below(node)} -> b${node} [accfreq=${1 + below(2)}, bits=${8 * below(5)}]`,
      ]),
      ...range(variables).flatMap((node) => {
        const first = below(behaviours);
        return [
          `v${node} [bits=${4 << below(4)}, words=${1 + below(30)}]`,
          ...range(1 + below(3)).map(
            () => `b${(first + below(4)) % behaviours} -> v${node} [accfreq=${1 + below(200)}]`,
          ),
        ];
      }),
    ].join('\n'),
  );
}
