import { cached, groupBy, largest } from '../../search/collections';
import { compareCosts } from '../../search/pareto';
import type { Heuristic } from './knobs';
import type { Found, Pricer } from './pricer';
import { type Resource, Resources } from './resources';

type Pair = [Resource, Resource];
/** The pair with the least of these, in order, goes first. */
type Ranking = (a: Resource, b: Resource) => number[];

const criticalityOf = (a: Resource, b: Resource): number => Math.max(a.criticality, b.criticality);

/** Whether two modules end like chains, so that merging both links needs no multiplexer between them. */
const endLikeChains = (resources: Resources, a: Resource, b: Resource): boolean =>
  [...a.sources].some((x) => x.kind && [...b.sources].some((y) => x === y || resources.canMerge(x, y)));

/** Heu-I, Heu-A, Heu-S and Heu-C of section 5. Criticality breaks every tie. */
function rankingOf(heuristic: Exclude<Heuristic, 'pattern'>, resources: Resources): Ranking {
  const { pricer, connections } = resources;
  const [area] = pricer.price(pricer.unshared());
  const paths = pricer.finishPs.map((finish) => largest(finish, Number, 1));
  const chainGain = (a: Resource, b: Resource): number =>
    endLikeChains(resources, a, b)
      ? pricer.model.selectorPs / largest([...a.blocks, ...b.blocks], (block) => paths[block])
      : 0;
  const gains: Record<typeof heuristic, Ranking> = {
    interconnect: (a, b) => [resources.commonConnections(a, b)],
    area: (a, b) => [pricer.model.modules[a.id].areaUm2, resources.areaGain(a, b)],
    slack: () => [],
    combined: (a, b) => [
      resources.areaGain(a, b) / area + resources.commonConnections(a, b) / connections + chainGain(a, b),
    ],
  };
  return (a, b) => [...gains[heuristic](a, b).map((gain) => -gain), criticalityOf(a, b)];
}

/** Merges the first pair by a ranking, again and again. A pair is ranked anew only when its connections change. */
function* mergeByRank(resources: Resources, rank: Ranking): Generator<void> {
  const ranks = new Map<Resource, Map<Resource, number[] | null>>();
  const rankOf = (a: Resource, b: Resource): number[] | null =>
    resources.canMerge(a, b) && resources.areaGain(a, b) > 0 ? rank(a, b) : null;
  for (;;) {
    let best: { pair: Pair; costs: number[] } | undefined;
    for (const kind of resources.kinds)
      for (const a of kind) {
        const row = cached(ranks, a, () => new Map());
        for (const b of kind) {
          if (b === a) break;
          let costs = row.get(b);
          if (costs === undefined) row.set(b, (costs = rankOf(b, a)));
          if (costs && (!best || compareCosts(costs, best.costs) < 0)) best = { pair: [b, a], costs };
        }
      }
    if (!best) return;
    for (const touched of resources.merge(...best.pair)) {
      ranks.delete(touched);
      for (const row of ranks.values()) row.delete(touched);
    }
    yield;
  }
}

/** Heu-P: the commonest chain of two modules goes first, and both its links are merged at once. */
function* mergeChains(resources: Resources): Generator<void> {
  for (;;) {
    const open = new Set(resources.kinds.flatMap((kind) => [...kind]));
    const chains = [...open].flatMap((from) =>
      [...from.readers].flatMap((to): Pair[] => (to !== from && open.has(to) ? [[from, to]] : [])),
    );
    const patterns = [...groupBy(chains, ([from, to]) => `${from.kind}>${to.kind}`).values()].sort(
      (a, b) => b.length - a.length,
    );
    const fits = (a: Resource, b: Resource): boolean =>
      resources.canMerge(a, b) && resources.areaGain(a, b) > 0;
    const twinsIn = (like: Pair[]): [Pair, Pair] | undefined => {
      like.sort((a, b) => criticalityOf(...a) - criticalityOf(...b));
      for (const [at, later] of like.entries()) {
        const earlier = like.find(
          (chain, other) => other < at && fits(chain[0], later[0]) && fits(chain[1], later[1]),
        );
        if (earlier) return [earlier, later];
      }
      return undefined;
    };
    let twins: [Pair, Pair] | undefined;
    for (const like of patterns) twins ??= twinsIn(like);
    if (!twins) return;
    for (const link of [0, 1]) resources.merge(twins[0][link], twins[1][link]);
    yield;
  }
}

/**
 * Figure 6, for every Δ at once. Merging halts before the first move that passes Δ, so a state is the result for
 * some Δ exactly when the next move adds more delay than any before it.
 */
export function* gibbs(pricer: Pricer, heuristic: Heuristic): Generator<null, Found[]> {
  const resources = new Resources(pricer);
  const moves =
    heuristic === 'pattern'
      ? mergeChains(resources)
      : mergeByRank(resources, rankingOf(heuristic, resources));
  const state = (): Found => ({
    grouping: resources.grouping.slice(),
    price: pricer.price(resources.grouping),
  });
  const results = [state()];
  let most = 0;
  while (!moves.next().done) {
    const now = state();
    if (now.price[1] <= most) results.pop();
    results.push(now);
    most = Math.max(most, now.price[1]);
    yield null;
  }
  return results;
}
