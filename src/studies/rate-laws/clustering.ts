import { groupBy, largest, leastBy, mostBy, range, sum } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import { type Combining, graphOf, heightsOf, selectSubgraphs } from './combine';
import type { Law } from './laws';

export type Partition = Law[][];

const MOST_ROUNDS = 50;

const partitionBy = (laws: Law[], clusterOf: (law: number) => number): Partition =>
  [...groupBy(laws.keys(), clusterOf).values()].map((members) => members.map((law) => laws[law]));

/** Section 5.1, equations 3 to 5: k-means on the number of nodes and the height. The first centres lie far apart. */
export function clusterBySize(laws: Law[], count: number): Partition {
  const points = laws.map(graphOf).map((graph) => [graph.kinds.length, largest(heightsOf(graph), Number)]);
  const distance = (a: number[], b: number[]): number => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
  let centres = [points[0]];
  const nearest = (point: number[]): number[] => leastBy(centres, (each) => distance(point, each));
  const gap = (point: number[]): number => distance(point, nearest(point));
  while (centres.length < count) centres.push(mostBy(points, gap));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const moved = [...groupBy(points, nearest).values()].map((members) =>
      [0, 1].map((axis) => sum(members, (point) => point[axis]) / members.length),
    );
    if (String(moved) === String(centres)) break;
    centres = moved;
  }
  return partitionBy(laws, (law) => centres.indexOf(nearest(points[law])));
}

/** Equation 6. */
export function subgraphDistance(a: Law, b: Law, how: Combining): number {
  const [first, second] = [graphOf(a), graphOf(b)];
  const common = sum(selectSubgraphs(first, second, how), ({ length }) => length);
  return common === 0 ? 1 : 1 - (common / first.kinds.length + common / second.kinds.length) / 2;
}

/** Section 5.2: laws nearer than a threshold are linked. It gives the clusters at every threshold. */
export function* clusterBySubgraph(laws: Law[], how: Combining): Generator<null, Partition[]> {
  const links: { a: number; b: number; distance: number }[] = [];
  for (const b of laws.keys()) {
    links.push(...range(b).map((a) => ({ a, b, distance: subgraphDistance(laws[a], laws[b], how) })));
    yield null;
  }
  const sets = new DisjointSets(laws.length);
  const partitions: Partition[] = [];
  for (const level of groupBy(
    links.sort((x, y) => x.distance - y.distance),
    ({ distance }) => distance,
  ).values()) {
    if (level.every(({ a, b }) => sets.find(a) === sets.find(b))) continue;
    for (const { a, b } of level) sets.join(a, b);
    partitions.push(partitionBy(laws, (law) => sets.find(law)));
  }
  return partitions;
}
