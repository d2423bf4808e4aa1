import { anneal, withoutReports } from '../../search/anneal';
import { cached } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { combine, type Combined, type Combining, graphOf } from './combine';
import type { Core } from './design';
import type { Law } from './laws';
import { Pipeline } from './pipeline';
import { type Layout, schedulePipeline } from './schedule';

export interface Built {
  layout: Layout;
  core: Core;
  /** Its slices, and a little for its latency. */
  cost: number;
}

const COOLING = { startTemperature: 40, endTemperature: 4, stages: 12, workPerPause: 20_000 };

const keyOf = (laws: readonly Law[]): string => laws.map(({ name }) => name).join('\n');

/** Builds the core for each cluster once. Laws are combined one by one, the largest first. */
export class CoreBuilder {
  /** The nodes of the graphs that it has combined. */
  work = 0;
  private readonly graphs = new Map<string, Combined>();
  private readonly cores = new Map<string, Built>();

  constructor(private readonly how: Combining) {}

  build(cluster: readonly Law[]): Built {
    const laws = cluster.toSorted(
      (a, b) => graphOf(b).kinds.length - graphOf(a).kinds.length || (a.name < b.name ? -1 : 1),
    );
    return cached(this.cores, keyOf(laws), () => {
      const layout = schedulePipeline(this.combined(laws));
      const pipeline = new Pipeline(layout);
      this.work += layout.slots.flat().length;
      return { layout, cost: pipeline.cost, core: pipeline.core() };
    });
  }

  private combined(laws: Law[]): Combined {
    const last = graphOf(laws[laws.length - 1]);
    return laws.length === 1
      ? last
      : cached(this.graphs, keyOf(laws), () => combine(this.combined(laws.slice(0, -1)), last, this.how));
  }
}

/** Moves operations and inputs among units and phases, to save units, multiplexers and shift registers. */
export function* annealCore({ layout }: Built, work: number, seed: number): Generator<null, Core> {
  const pipeline = new Pipeline(layout);
  return pipeline.core(yield* withoutReports(anneal(pipeline, { ...COOLING, work }, seededRandom(seed))));
}
