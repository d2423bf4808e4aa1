import { formatCount } from '../../model/quantity';
import { cached, largest, range } from '../../search/collections';
import type { Proposal } from '../contract';
import {
  type ArrayDesign,
  type Design,
  isRefusal,
  type LatticeProblem,
  type Mapping,
  type OperatorArray,
  type Refusal,
} from './design';
import { type Domain, domainOf, type Kernel } from './domain';
import { Mapper } from './mapper';
import { mergeDatapaths } from './merging';
import { fusedShape, searchedShape, type Shape, withSpareRows } from './shapes';

/** How to make an array of any set of graphs. Generality is measured by following it with one graph left out. */
interface Recipe {
  shapeOf(kernels: readonly Kernel[]): Shape;
  spareColumns: number;
  spareTracks: number;
}

/** No further recipe is begun once the routers have looked at this many wires. */
const MOST_WORK = 1_500_000;
/** The searched shapes have at most these parts of the fused shape's columns. */
const NARROWINGS = [1, 0.6, 0.3];
const SPARE_ROW_LEVELS = 3;

class ArrayMaker {
  readonly mapper = new Mapper();
  /** The whole set, and then the set without each graph. */
  private readonly sets: Kernel[][];

  constructor(private readonly domain: Domain) {
    const { kernels } = domain;
    this.sets = [kernels, ...kernels.map((kernel) => kernels.filter((other) => other !== kernel))];
  }

  /** Figure 2. The channels are as wide as the most demanding graph needs. */
  *generate(kernels: Kernel[], recipe: Recipe): Generator<null, Pick<ArrayDesign, 'array' | 'mappings'>> {
    const { rows, columns } = recipe.shapeOf(kernels);
    const routed = [];
    // The graphs that shaped it need no spare column, and stay where they are.
    for (const kernel of kernels) routed.push(yield* this.mapper.map(kernel, { rows, columns }));
    const mapped = routed.map((outcome) => {
      if (isRefusal(outcome))
        throw new Error(`An array does not hold ${outcome.graph}, which shaped it: ${outcome.obstacle}`);
      return outcome;
    });
    const tracks = largest(mapped, (own) => own.tracks, 1) + recipe.spareTracks;
    return {
      array: { rows, columns: columns + recipe.spareColumns, tracks },
      mappings: mapped.map(({ mapping }) => mapping),
    };
  }

  *attempt(kernel: Kernel, array: OperatorArray): Generator<null, Mapping | Refusal> {
    const routed = yield* this.mapper.map(kernel, array);
    if (isRefusal(routed)) return routed;
    const obstacle = `its wires need ${formatCount(routed.tracks, 'track')}, and the channels have ${array.tracks}`;
    return routed.tracks <= array.tracks ? routed.mapping : { graph: kernel.name, obstacle };
  }

  /** Section IV. Without its trials, a design claims no generality. */
  *design(recipe: Recipe, withTrials = true): Generator<null, ArrayDesign> {
    const [all, ...others] = this.sets;
    const design: ArrayDesign = {
      style: 'array',
      ...(yield* this.generate(all, recipe)),
      trials: [],
      guests: [],
    };
    for (const guest of this.domain.guests) design.guests.push(yield* this.attempt(guest, design.array));
    for (const [at, rest] of withTrials ? others.entries() : []) {
      const { array } = yield* this.generate(rest, recipe);
      design.trials.push({ array, outcome: yield* this.attempt(all[at], array) });
    }
    return design;
  }
}

/** Each set of graphs is shaped once. */
function remembered(shapeOf: Recipe['shapeOf']): Recipe['shapeOf'] {
  const shapes = new Map<readonly Kernel[], Shape>();
  return (kernels) => cached(shapes, kernels, () => shapeOf(kernels));
}

function* ourRecipes(domain: Domain, fused: Recipe['shapeOf'], oversize: number): Generator<Recipe> {
  const searched = NARROWINGS.map((part) =>
    remembered((kernels) => searchedShape(domain, kernels, Math.ceil(part * fused(kernels).columns))),
  );
  for (const level of range(SPARE_ROW_LEVELS))
    for (const base of [...searched, fused])
      for (const spareTracks of [0, 1])
        for (const spareColumns of range(oversize + 1))
          yield { shapeOf: (kernels) => withSpareRows(base(kernels), level), spareColumns, spareTracks };
}

export function* solve(problem: LatticeProblem): Generator<Proposal<Design> | null, void> {
  const { knobs, input } = problem;
  const domain = domainOf(problem);
  const { kernels, guests } = domain;
  const unknown = knobs.newGraphs
    .split(',')
    .map((name) => name.trim())
    .find((name) => name && !input.graphs.some((graph) => graph.name === name));
  if (unknown)
    return yield {
      designs: [],
      status: 'infeasible',
      reason: `There is no graph ${unknown} to try as a new one.`,
    };
  if (kernels.length === 0)
    return yield {
      designs: [],
      status: 'infeasible',
      reason: 'No graph with arithmetic is left to shape the array; take one off the new graphs.',
    };
  const notes = [
    ...(kernels.length === 1
      ? ['Generality needs at least two graphs, since each in turn is left out.']
      : []),
    ...(kernels.length + guests.length < input.graphs.length
      ? [
          `The array is for ${kernels.length} of ${formatCount(input.graphs.length, 'graph')}: the hottest that have arithmetic.`,
        ]
      : []),
  ];
  const proposal = (designs: Design[]): Proposal<Design> => ({
    designs: [...designs],
    status: 'heuristic',
    notes,
  });
  if (knobs.baseline === 'dedicated') return yield proposal([{ style: 'dedicated' }]);
  if (knobs.baseline === 'merged') return yield proposal([yield* mergeDatapaths(domain)]);

  const maker = new ArrayMaker(domain);
  const fused = remembered((own) => fusedShape(domain, own));
  yield proposal([yield* maker.design({ shapeOf: fused, spareColumns: 0, spareTracks: 0 }, false)]);
  const designs: Design[] = [];
  for (const spareColumns of range(knobs.oversize + 1))
    designs.push(yield* maker.design({ shapeOf: fused, spareColumns, spareTracks: 0 }));
  yield proposal(designs);
  if (knobs.method === 'paper') return;
  const limit = maker.mapper.work + MOST_WORK;
  for (const recipe of ourRecipes(domain, fused, knobs.oversize)) {
    if (maker.mapper.work > limit) break;
    designs.push(yield* maker.design(recipe));
    yield null;
  }
  yield proposal(designs);
}
