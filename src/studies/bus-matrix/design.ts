import * as z from 'zod';
import { ARBITRATIONS, MOST_BUFFER_DEPTH } from '../../model/memory-system';
import type { Problem } from '../contract';
import type { CoreGraphInput } from '../core-graph-input';
import type { Knobs } from './knobs';

const names = z.array(z.string()).min(1);
const bufferDepth = z.int().min(0).max(MOST_BUFFER_DEPTH);

const attached = {
  /** Data blocks are among them. */
  slaves: names,
  clockMhz: z.number().min(1e-3).max(1e15),
  memories: z.array(z.strictObject({ blocks: names, module: z.string(), bufferDepth })),
  /** The slaves, other than memories, that complete out of order. */
  buffers: z.array(z.strictObject({ slave: z.string(), bufferDepth })),
};

export const designSchema = z.strictObject({
  clusters: z.array(z.strictObject({ masters: names, arbitration: z.enum(ARBITRATIONS), ...attached })),
  localBuses: z.array(z.strictObject({ master: z.string(), ...attached })),
});

export type Design = z.infer<typeof designSchema>;
export type Cluster = Design['clusters'][number];
export type MatrixProblem = Problem<CoreGraphInput, Knobs>;

/** The clusters, then the local buses as clusters of one master. */
export function accessPointsOf({ clusters, localBuses }: Design): Cluster[] {
  return [
    ...clusters,
    ...localBuses.map(({ master, ...rest }): Cluster => ({
      masters: [master],
      arbitration: 'static',
      ...rest,
    })),
  ];
}

export function designOfAccessPoints(points: readonly Cluster[]): Design {
  return {
    clusters: points.filter(({ masters }) => masters.length > 1),
    localBuses: points.flatMap(({ masters, arbitration, ...rest }) =>
      masters.length > 1 ? [] : { master: masters[0], ...rest },
    ),
  };
}

const CLUSTER_PREFIX = 'cluster:';

/** Forced, these slaves share an access point; forbidden, they never all do. */
export const clusterKey = (slaves: readonly string[]): string =>
  CLUSTER_PREFIX + JSON.stringify(slaves.toSorted());

export function slavesOfKey(key: string): string[] | null {
  if (!key.startsWith(CLUSTER_PREFIX)) return null;
  try {
    const slaves = [...new Set(names.parse(JSON.parse(key.slice(CLUSTER_PREFIX.length))))];
    return slaves.length > 1 ? slaves : null;
  } catch {
    return null;
  }
}

const MOST_NAMED = 4;

export function listNames(all: readonly string[]): string {
  return all.length > MOST_NAMED
    ? `${all.slice(0, MOST_NAMED - 1).join(', ')} and ${all.length - MOST_NAMED + 1} more`
    : all.join(', ');
}
