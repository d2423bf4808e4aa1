import { formatCount } from '../../model/quantity';
import { largest } from '../../search/collections';
import type { Configuration } from './configuration';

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
