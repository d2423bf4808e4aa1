import { listedKey } from '../../model/candidates';
import { describeRegionKey } from '../../model/region-keys';
import { type CandidatesInput, isProgram } from '../candidates-input';
import type { Engine } from '../contract';
import { type Design, designSchema } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain } from './explain';
import type { Knobs } from './knobs';
import { solve } from './solve';

const MOST_NAMED = 4;

function summarise({ regions }: Design): string {
  const named = regions
    .toSorted((a, b) => (b.merit ?? 0) - (a.merit ?? 0))
    .slice(0, MOST_NAMED)
    .map(({ name, version }) => (version > 1 ? `${name} v${version}` : name));
  const rest = regions.length > MOST_NAMED ? [`${regions.length - MOST_NAMED} more`] : [];
  return [...named, ...rest].join(', ') || 'all in software';
}

export const engine: Engine<CandidatesInput, Knobs, Design, Detail> = {
  designSchema,
  solve,
  evaluate,
  explain,
  summarise: (_, design) => summarise(design),
  describeChoice: (input, key) =>
    isProgram(input)
      ? describeRegionKey(input.program, key)
      : (input.regions.find((region) => listedKey(region) === key)?.name ?? null),
};
