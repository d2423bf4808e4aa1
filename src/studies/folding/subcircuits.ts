import type { DataflowEdge } from '../../model/dataflow';
import { cached, groupBy, largest, sum } from '../../search/collections';
import { reachable } from '../../search/graph';
import { operatorCost } from './cost';
import { DELAY, type Model, portOf } from './model';
import type { Instance } from './schedule';

/** A subcircuit with every place where it occurs, and of those as many as do not overlap. */
export interface Pattern {
  occurrences: Instance[];
  instances: Instance[];
}

export interface Mining {
  isFree(node: number): boolean;
  /** Whether a subcircuit of these nodes is worth growing. */
  accepts(instance: Instance): boolean;
  beam: number;
  mostNodes: number;
}

const MOST_OCCURRENCES = 600;
/** What a multiplier and a delay count for, in slices, when subcircuits are ranked. */
const EXTRA_WORTH: Partial<Record<string, number>> = { mul: 100, [DELAY]: 16 };

export function worthOf({ operations }: Model, instance: Instance): number {
  return sum(
    instance,
    (node) => operatorCost(operations[node] ?? '').slices + (EXTRA_WORTH[operations[node] ?? ''] ?? 0),
  );
}

/** The right side of equation 4. */
export const savingOf = (model: Model, instances: readonly Instance[]): number =>
  instances.length < 2 ? 0 : (instances.length - 1) * worthOf(model, instances[0]);

/** An instance runs in one step, so no path without a delay may leave it and come back. */
function isConvex({ outgoing }: Model, instance: Instance): boolean {
  const last = largest(instance, Number);
  const next = (node: number): number[] =>
    outgoing[node].flatMap(({ to, distance }) => (distance === 0 && to <= last ? to : []));
  const outside = reachable(
    instance.flatMap(next).filter((node) => !instance.includes(node)),
    next,
  );
  return !instance.some((node) => outside.has(node));
}

/** Earliest last node first, which is the best choice along a chain. */
export function withoutOverlap(
  model: Model,
  occurrences: readonly Instance[],
  isFree: (node: number) => boolean,
): Instance[] {
  const taken = new Set<number>();
  return occurrences.filter((instance) => {
    if (!instance.every((node) => isFree(node) && !taken.has(node)) || !isConvex(model, instance))
      return false;
    for (const node of instance) taken.add(node);
    return true;
  });
}

export const singleOperations = (
  { nodes, operations, kinds }: Model,
  isFree: (node: number) => boolean,
): Instance[][] =>
  [
    ...groupBy(
      [...nodes.keys()].filter((node) => operations[node] && isFree(node)),
      (node) => kinds[node],
    ).values(),
  ]
    .filter(({ length }) => length > 1)
    .map((members) => members.map((node) => [node]));

function scramble(value: number): number {
  const bits = Math.imul(value ^ (value >>> 15) ^ 0x5bd1e995, 0x2c1b3c6d);
  return Math.imul(bits ^ (bits >>> 13), 0x297a2d39) >>> 0;
}

/** The same for the same nodes in any order. */
const fingerprint = (instance: Instance): number => sum(instance, scramble);

/** Every way to add one neighbour. Occurrences that gain the same kind of node by the same edges stay isomorphic. */
function extensionsOf(model: Model, { occurrences }: Pattern, { isFree }: Mining): Instance[][] {
  const extensions = new Map<string, Map<number, Instance>>();
  for (const instance of occurrences) {
    const links = new Map<number, number>();
    const link = (other: number, place: number, edge: DataflowEdge): void => {
      if (!model.operations[other] || !isFree(other) || instance.includes(other)) return;
      const code =
        ((edge.distance * 256 + place) * 8 + portOf(model, edge) + 1) * 2 + Number(other === edge.to);
      links.set(other, (links.get(other) ?? 0) + scramble(code));
    };
    instance.forEach((node, place) => {
      for (const edge of model.operands[node]) link(edge.from, place, edge);
      for (const edge of model.outgoing[node]) link(edge.to, place, edge);
    });
    const own = fingerprint(instance);
    for (const [other, code] of links) {
      const grown = cached(extensions, model.kinds[other] + code, () => new Map());
      if (grown.size < MOST_OCCURRENCES) cached(grown, own + scramble(other), () => [...instance, other]);
    }
  }
  return [...extensions.values()].filter(({ size }) => size > 1).map((grown) => [...grown.values()]);
}

/** Connected subcircuits that occur at least twice, by beam search. It yields those of each size, the best first. */
export function* growPatterns(model: Model, mining: Mining): Generator<Pattern[]> {
  let candidates = singleOperations(model, mining.isFree);
  for (let size = 1; candidates.length > 0; size++) {
    const distinct = groupBy(
      candidates.filter(([first]) => mining.accepts(first)),
      (occurrences) => sum(occurrences, (instance) => scramble(fingerprint(instance) % 2 ** 31)),
    );
    const patterns = [...distinct.values()]
      .map(([found]): Pattern => {
        const ranked = found.map((instance) => ({ instance, last: largest(instance, Number) }));
        const occurrences = ranked.sort((a, b) => a.last - b.last).map(({ instance }) => instance);
        return { occurrences, instances: withoutOverlap(model, occurrences, mining.isFree) };
      })
      .filter(({ instances }) => instances.length > 1)
      .map((pattern) => ({ pattern, merit: savingOf(model, pattern.instances) }))
      .sort((a, b) => b.merit - a.merit)
      .slice(0, mining.beam)
      .map(({ pattern }) => pattern);
    yield patterns;
    candidates =
      size < mining.mostNodes ? patterns.flatMap((pattern) => extensionsOf(model, pattern, mining)) : [];
  }
}
