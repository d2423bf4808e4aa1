import type { Run } from '../../model/instruction-runs';
import { cached } from '../../search/collections';
import type { Proposal } from '../contract';
import { mergeSequences } from './algorithm-one';
import { BeamSearch } from './beam-search';
import { type Design, sequenceKey, sequenceNamed, type SequenceProblem } from './design';
import { usageOf } from './evaluate';
import { MODES } from './knobs';
import { ExecutionTrees, mine, type MiningRules, scoreOf, type Sequence } from './trees';

const MOST_CANDIDATES = 240;

const knownTrees = new WeakMap<readonly Run[], Map<number, ExecutionTrees>>();

/** The highest scores of each length, since overlapping windows of one long run would fill any single ranking. */
function shortlist(trees: ExecutionTrees, { mayPass, mayEnd }: MiningRules): Sequence[] {
  const nodes =
    trees.listed.size > 0 ? [...trees.listed.keys()].filter(mayPass) : trees.nodesUnder(trees.root, mayPass);
  const ranks = new Map<number, number>();
  return nodes
    .filter(mayEnd)
    .sort((a, b) => scoreOf(b) - scoreOf(a))
    .map((node) => {
      const rank = (ranks.get(node.length) ?? 0) + 1;
      ranks.set(node.length, rank);
      return { node, order: rank * node.length ** 1.5 };
    })
    .sort((a, b) => a.order - b.order)
    .slice(0, MOST_CANDIDATES)
    .map(({ node }) => trees.sequenceAt(node));
}

/** A longer sequence can take over every call of one that was added before it. */
function withoutIdle(runs: readonly Run[], design: Design, forced: readonly string[]): Design {
  const usage = usageOf(runs, design);
  const sequences = design.sequences.filter(
    ({ instructions }, index) => usage[index].calls > 0 || forced.includes(sequenceKey(instructions)),
  );
  return { ...design, sequences };
}

export function* solve({
  input: { runs },
  knobs,
  choices,
}: SequenceProblem): Generator<Proposal<Design> | null> {
  const byDepth = cached(knownTrees, runs, () => new Map());
  const trees = cached(byDepth, knobs.depth, () => new ExecutionTrees(runs, knobs.depth));
  const named = (keys: string[]): string[][] => keys.map(sequenceNamed).filter((each) => each !== null);
  const forbidden = new Set(named(choices.forbidden).map((instructions) => trees.find(instructions)));
  const rules: MiningRules = {
    mayPass: (node) => knobs.memory || !node.hasMemory,
    mayEnd: (node) => node.length >= knobs.shortest && !forbidden.has(node),
    variants: knobs.variants,
  };
  const infeasible = (reason: string): Proposal<Design> => ({ designs: [], status: 'infeasible', reason });

  const forced: Sequence[] = [];
  for (const instructions of named(choices.forced)) {
    const node = trees.find(instructions);
    if (!node || !rules.mayPass(node) || !rules.mayEnd(node))
      return yield infeasible(
        `The forced sequence ${instructions.join(' ')} is not mined under these knobs. Release it.`,
      );
    forced.push(trees.sequenceAt(node));
  }

  const designs: Design[] = [];
  const candidates = new Set<Sequence>();
  for (const mode of knobs.method === 'paper' ? [knobs.mode] : MODES) {
    const mined = mine(trees, mode, rules);
    designs.push(...mergeSequences(mined, forced, knobs.nopCost));
    if (designs.length > 0) yield { designs: [...designs], status: 'heuristic' };
    if (mode === 'default') mined.forEach((sequence) => candidates.add(sequence));
  }
  if (knobs.method === 'best') {
    shortlist(trees, rules).forEach((sequence) => candidates.add(sequence));
    const starts = designs.filter(({ sequences }) => sequences.length <= 4).map(({ merged }) => merged);
    const search = new BeamSearch(trees, [...candidates], forced, knobs.nopCost, starts);
    yield* search.run();
    designs.push(...search.best().map((design) => withoutIdle(runs, design, choices.forced)));
  }
  if (designs.length > 0) return yield { designs, status: 'heuristic' };
  const longest = trees.nodesUnder(trees.root, rules.mayPass).at(-1)?.length ?? 0;
  yield infeasible(
    longest > 0 && longest < knobs.shortest
      ? `No sequence has ${knobs.shortest} instructions. Lower the shortest sequence to ${longest}.`
      : 'These knobs and choices leave no sequence to merge.',
  );
}
