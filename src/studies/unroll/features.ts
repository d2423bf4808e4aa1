import type { LoopShape } from '../../model/kernel/analysis';
import { meanTrips } from '../../model/kernel/counts';
import type { CostModel } from './costs';

/** Table 2.1, in the order in which the forest takes them. */
export const FEATURES = ['criticalPath', 'tripCount', 'carried', 'loads', 'stores'] as const;

export type Features = Record<(typeof FEATURES)[number], number>;

/** Algorithm 3. The critical path is in cycles, and `carried` is 1 if a value passes from one iteration to a later one. */
export function featuresOf(model: CostModel, shape: LoopShape): Features {
  const { depth, graph } = model.passOf(shape, 1);
  const count = (opcode: string): number => graph.nodes.filter((node) => node.opcode === opcode).length;
  const carried = Number(graph.edges.some(({ distance }) => distance > 0));
  return {
    criticalPath: depth,
    tripCount: Math.round(meanTrips(shape)),
    carried,
    loads: count('load'),
    stores: count('store'),
  };
}
