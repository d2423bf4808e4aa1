import { formatCount } from '../../model/quantity';
import { largest, range, sum } from '../../search/collections';
import { ParetoArchive } from '../../search/pareto-archive';
import type { Proposal } from '../contract';
import { clusterBySize, clusterBySubgraph, type Partition } from './clustering';
import type { Combining } from './combine';
import { annealCore, type Built, CoreBuilder } from './cores';
import { aloneKey, type Core, type Design, type LawProblem } from './design';
import { evaluate } from './evaluate';
import { hasState, type Law, lawsOf, loadOf } from './laws';

const OURS: Combining = { isConnected: true, threshold: 1, depth: 12, sharesTheRest: true };
const MOST_PARTITIONS = 16;
const LOAD_LIMITS = 6;
/** In nodes that are scheduled, and in nodes that are priced. */
const CLUSTERING_WORK = 60_000;
const ANNEALING_WORK = 2_000_000;
const MOST_WORK_FOR_A_CORE = 150_000;

/** At most so many, evenly spread, with the last. */
const thinned = <Item>(items: Item[], most: number): Item[] =>
  items.filter((_, at) => (items.length - 1 - at) % Math.ceil(items.length / most) === 0);

function* paperPartitions({ knobs }: LawProblem, laws: Law[], how: Combining): Generator<null, Partition[]> {
  if (laws.length < 2 || knobs.baseline !== 'none') return [];
  if (knobs.clustering === 'subgraph') return thinned(yield* clusterBySubgraph(laws, how), MOST_PARTITIONS);
  return thinned(range(laws.length), MOST_PARTITIONS).map((fewer) => clusterBySize(laws, fewer + 1));
}

/** Joins the two clusters that save most, again and again, while no core is busy for longer than `limit`. */
function* agglomerate(laws: Law[], limit: number, builder: CoreBuilder): Generator<Partition | null> {
  let clusters = laws.map((law) => [law]);
  for (;;) {
    let best: { a: Law[]; b: Law[]; saving: number } | undefined;
    for (const [at, a] of clusters.entries()) {
      for (const b of clusters.slice(0, at).filter((other) => loadOf([...a, ...other]) <= limit)) {
        if (builder.work > CLUSTERING_WORK) return;
        const saving = builder.build(a).cost + builder.build(b).cost - builder.build([...a, ...b]).cost;
        if (saving > (best?.saving ?? 0)) best = { a, b, saving };
      }
      yield null;
    }
    if (!best) return;
    const { a, b } = best;
    yield (clusters = clusters.flatMap((cluster) =>
      cluster === a ? [] : cluster === b ? [[...b, ...a]] : [cluster],
    ));
  }
}

function notesOn({ input }: LawProblem, laws: Law[]): string[] {
  const stateful = input.graphs.filter(hasState).map(({ name }) => name);
  const reactions = sum(laws, (law) => law.reactions.length);
  return [
    ...(stateful.length > 0
      ? [
          `A rate law has no delays, so ${stateful.join(', ')} cannot be one; the folding study takes such graphs.`,
        ]
      : []),
    ...(reactions > laws.length
      ? [`${formatCount(reactions, 'reaction')} follow ${formatCount(laws.length, 'distinct law')}.`]
      : []),
  ];
}

export function* solve(problem: LawProblem): Generator<Proposal<Design> | null, void> {
  const { knobs, choices, input } = problem;
  const all = lawsOf(input);
  const notes = notesOn(problem, all);
  if (all.length === 0)
    return yield {
      designs: [],
      status: 'infeasible',
      reason: notes[0] ?? 'No graph has any arithmetic and a weight above zero.',
    };
  const apart = all.filter(({ name }) => choices.forced.includes(aloneKey(name)));
  const laws = all.filter((law) => !apart.includes(law));
  const archive = new ParetoArchive<{ design: Design; parts: Built[] }>();
  const offer = (parts: Built[], coreOf = ({ core }: Built): Core => core): void => {
    const design = { cores: parts.map(coreOf) };
    const evaluation = evaluate(problem, design);
    if ('violations' in evaluation) {
      // With metrics, it only breaks a choice of the user's.
      if (evaluation.metrics) return;
      throw new Error(evaluation.violations[0]);
    }
    const { throughput, slices, latency } = evaluation.metrics;
    archive.offer({ design, parts }, [-throughput, slices, latency]);
  };
  const build = (partition: Partition, builder: CoreBuilder): void =>
    offer(
      [...partition, ...apart.map((law) => [law])]
        .filter(({ length }) => length > 0)
        .map((cluster) => builder.build(cluster)),
    );
  const proposal = (): Proposal<Design> =>
    archive.items.length > 0
      ? { designs: archive.items.map(({ design }) => design), status: 'heuristic', notes }
      : {
          designs: [],
          status: 'infeasible',
          reason: 'A law that must share its core has no other to share it with; free one.',
        };

  const how = {
    isConnected: knobs.subgraphs === 'connected',
    threshold: knobs.threshold,
    depth: knobs.depth,
    sharesTheRest: false,
  };
  const paper = new CoreBuilder(how);
  if (knobs.baseline !== 'combined')
    build(
      laws.map((law) => [law]),
      paper,
    );
  if (archive.items.length > 0) yield proposal();
  const partitions = [
    ...(knobs.baseline === 'uncombined' ? [] : [[laws]]),
    ...(yield* paperPartitions(problem, laws, how)),
  ];
  for (const partition of partitions) {
    build(partition, paper);
    yield null;
  }
  if (knobs.method === 'paper' || knobs.baseline !== 'none') return yield proposal();

  const ours = new CoreBuilder(OURS);
  for (const partition of partitions) {
    build(partition, ours);
    yield null;
  }
  const [least, most] = [largest(all, (law) => loadOf([law])), loadOf(laws)];
  for (const step of range(LOAD_LIMITS))
    for (const partition of agglomerate(
      laws,
      least * (most / least) ** (step / (LOAD_LIMITS - 1)) + 1e-9,
      ours,
    )) {
      if (partition) build(partition, ours);
      yield null;
    }
  yield proposal();

  const kept = archive.items.map(({ parts }) => parts);
  const annealed = new Map<Built, Core>();
  const cores = new Set(kept.flat());
  const sizeOf = ({ layout }: Built): number => layout.slots.flat().length ** 2;
  const total = sum(cores, sizeOf);
  for (const built of cores) {
    const work = Math.min(
      MOST_WORK_FOR_A_CORE,
      150 * sizeOf(built),
      (ANNEALING_WORK * sizeOf(built)) / total,
    );
    annealed.set(built, yield* annealCore(built, work, knobs.seed));
  }
  for (const parts of kept) offer(parts, (built) => annealed.get(built) ?? built.core);
  yield proposal();
}
