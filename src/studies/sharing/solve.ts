import { formatCount } from '../../model/quantity';
import { cached } from '../../search/collections';
import { ParetoArchive } from '../../search/pareto-archive';
import type { Proposal } from '../contract';
import { type Design, privateKey, type SharingProblem } from './design';
import { gibbs } from './heuristics';
import { HEURISTICS } from './knobs';
import { modelOf } from './model';
import { type Found, Pricer } from './pricer';
import { annealGroupings, everyGrouping } from './search';

export function* solve(problem: SharingProblem): Generator<Proposal<Design> | null, void> {
  const { knobs, choices, input } = problem;
  const model = modelOf(problem);
  const isChosen = (keys: string[], block: number): boolean =>
    keys.includes(privateKey(model.blocks[block].graph.name));
  const pricer = new Pricer(model, (block) => isChosen(choices.forced, block));
  const open = pricer.kinds.flat();
  const sharers = [...model.blocks.keys()].filter((block) => isChosen(choices.forbidden, block));
  const shares = ({ grouping }: Found, block: number): boolean =>
    open.some(
      (a) => model.modules[a].block === block && open.some((b) => a !== b && grouping[a] === grouping[b]),
    );

  const archive = new ParetoArchive<Found>();
  const report = (found: Found): void => {
    if (archive.admits(found.price) && sharers.every((block) => shares(found, block)))
      archive.offer({ ...found, grouping: found.grouping.slice() }, found.price);
  };
  const designs = new WeakMap<Found, Design>();
  const notes = [
    ...(model.blocks.length < input.graphs.length
      ? [`These are the ${model.blocks.length} hottest of ${formatCount(input.graphs.length, 'block')}.`]
      : []),
    ...(open.length === 0
      ? ['No two blocks have a kind of module in common, so there is nothing to share.']
      : []),
  ];
  const proposal = (status: 'optimal' | 'heuristic'): Proposal<Design> =>
    archive.items.length > 0
      ? {
          designs: archive.items.map((found) =>
            cached(designs, found, () => pricer.designOf(found.grouping)),
          ),
          status,
          notes,
        }
      : {
          designs: [],
          status: 'infeasible',
          reason: 'No sharing was found for a block that must share; free that choice.',
        };

  const isBest = knobs.method === 'best';
  const unshared = pricer.unshared();
  report({ grouping: unshared, price: pricer.price(unshared) });
  if (archive.items.length > 0) yield proposal('heuristic');
  const all = isBest ? everyGrouping(pricer) : null;
  for (const grouping of all ?? []) {
    report({ grouping, price: pricer.price(grouping) });
    yield null;
  }
  if (all) return yield proposal('optimal');
  for (const heuristic of isBest ? HEURISTICS : [knobs.heuristic])
    (yield* gibbs(pricer, heuristic)).forEach(report);
  yield proposal('heuristic');
  if (!isBest || archive.items.length === 0) return;
  yield* annealGroupings(pricer, () => archive.items, report, knobs.seed);
  yield proposal('heuristic');
}
