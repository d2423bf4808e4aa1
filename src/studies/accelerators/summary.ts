import type { Configuration } from '../../hardware/accelerator/configuration';
import { traitsOfConfiguration } from '../../hardware/accelerator/configuration-traits';
import type { Program } from '../../model/program';
import { qualifiedRegionName } from '../../model/program-queries';
import { largest } from '../../search/collections';
import type { Design } from './design';

const MOST_NAMED = 3;

export function summariseDesign(program: Program, { accelerators }: Design): string {
  if (accelerators.length === 0) return 'all in software';
  const named = accelerators
    .toSorted((a, b) => b.loops.length - a.loops.length)
    .slice(0, MOST_NAMED)
    .map(
      (configuration) =>
        `${qualifiedRegionName(program, configuration.region)} (${traitsOfConfiguration(configuration).join(', ')})`,
    );
  return (
    named.join('; ') + (accelerators.length > MOST_NAMED ? `; ${accelerators.length - MOST_NAMED} more` : '')
  );
}

/** For a row of the tree: "pipeline ×4". */
export function briefTraits({ dataflowOnly, loops }: Configuration): string {
  const unroll = largest(loops, (setting) => setting.unroll);
  const style = dataflowOnly
    ? 'dataflow'
    : loops.some(({ pipeline }) => pipeline)
      ? 'pipeline'
      : 'sequential';
  return unroll > 1 ? `${style} ×${unroll}` : style;
}
