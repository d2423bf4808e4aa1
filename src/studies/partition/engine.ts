import type { AccessGraphInput } from '../access-graph-input';
import type { Engine } from '../contract';
import { type Design, designSchema } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './search/solve';

const MOST_NAMED = 6;

export const engine: Engine<AccessGraphInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, { parts }) =>
    parts
      .filter(({ objects }) => objects.length > 0)
      .map(
        ({ component, objects }) =>
          `${component}: ${objects.length > MOST_NAMED ? `${objects.length} objects` : objects.join(' ')}`,
      )
      .join(' | '),
  describeChoice({ graph }, key) {
    const [, component, object] = /^on:((?:processor|asic|memory)[1-8]):(.*)$/s.exec(key) ?? [];
    return graph.nodes.some(({ name, kind }) => name === object && kind !== 'port')
      ? `${object} on ${component}`
      : null;
  },
};
