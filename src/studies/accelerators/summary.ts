import type { Configuration } from '../../hardware/accelerator/configuration';
import type { Program } from '../../model/program';
import { qualifiedRegionName } from '../../model/program-queries';
import { formatCount } from '../../model/quantity';
import { largest } from '../../search/collections';
import type { Design } from './design';

const MOST_NAMED = 3;

/** Such as ["pipelined", "unrolled ×4", "2 scratchpads"]. */
export function traitsOfConfiguration({
  dataflowOnly,
  loops,
  decoupled,
  scratchpads,
}: Configuration): string[] {
  if (dataflowOnly) return ['dataflow unit'];
  const unroll = largest(loops, (setting) => setting.unroll);
  return [
    loops.some(({ pipeline }) => pipeline) ? 'pipelined' : 'sequential',
    ...(unroll > 1 ? [`unrolled ×${unroll}`] : []),
    ...(decoupled.length > 0 ? [formatCount(decoupled.length, 'stream')] : []),
    ...(scratchpads.length > 0 ? [formatCount(scratchpads.length, 'scratchpad')] : []),
  ];
}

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
