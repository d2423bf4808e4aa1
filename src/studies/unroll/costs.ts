import { pointerUm2 } from '../../hardware/accelerator/interfaces';
import { type Datapath, datapathOf } from '../../hardware/kernel/datapath';
import { loopGraph, type LoopGraph } from '../../hardware/kernel/loop-graph';
import { OperatorLibrary } from '../../hardware/operators';
import { analyse, type LoopShape } from '../../model/kernel/analysis';
import { bytesOfType } from '../../model/kernel/arithmetic';
import { entriesOf, meanTrips, obstacleAt } from '../../model/kernel/counts';
import type { Kernel, Obstacle } from '../../model/kernel/kernel';
import { allLoops, allStatements, elementsOf, jumpsOut } from '../../model/kernel/walk';
import type { Technology } from '../../model/technology';
import { cached, groupBy, sum } from '../../search/collections';
import type { Knobs } from './knobs';

export const FACTORS = [1, 2, 4, 8, 16, 32, 64];

/** No body is unrolled to more statements than this. */
const MOST_STATEMENTS = 1000;

export interface Cost {
  latency: number;
  area: number;
}

/** The factors up to the first that unrolls it in full. Only an innermost loop that counts, and never jumps, has more than 1. */
export function factorsOf({ loop, trips }: LoopShape): number[] {
  const isPlain = loop.kind === 'for' && allLoops(loop.body).length === 0 && !jumpsOut(loop.body);
  const most = isPlain ? (trips ?? loop.observed?.most ?? 1) : 1;
  return FACTORS.filter(
    (factor) =>
      factor === 1 || (factor < 2 * most && factor * allStatements(loop.body).length <= MOST_STATEMENTS),
  );
}

export const unrollableLoops = (kernel: Kernel): LoopShape[] =>
  analyse(kernel).loops.filter((shape) => factorsOf(shape).length > 1);

export function obstacleToUnrolling(kernel: Kernel): Obstacle | undefined {
  if (unrollableLoops(kernel).length > 0) return undefined;
  const innermost = allLoops(kernel.body).find(({ body }) => allLoops(body).length === 0);
  return obstacleAt(
    innermost ?? { line: kernel.line },
    'has no innermost loop that counts its iterations and never leaves early',
  );
}

export const copiesOf = ({ trips }: LoopShape, factor: number): number =>
  Math.max(1, Math.min(factor, trips ?? factor));

/** The latency and area of a kernel's accelerator, in which each loop runs one pass after another. */
export class CostModel {
  /** With no loop unrolled. */
  readonly rolled: Cost;
  private readonly library: OperatorLibrary;
  private readonly passes = new Map<LoopShape | null, Map<number, Datapath & { graph: LoopGraph }>>();

  constructor(
    readonly kernel: Kernel,
    technology: Technology,
    private readonly knobs: Pick<Knobs, 'ports' | 'acceleratorClock'>,
  ) {
    this.library = new OperatorLibrary(technology, knobs.acceleratorClock);
    const [{ loops, accesses }, outside] = [analyse(kernel), this.passOf(null, 1)];
    // As in Aladdin, whose figures the paper uses, each array is in a scratchpad.
    const arrays = new Set(accesses.map(({ array }) => array));
    const memoryUm2 = sum(
      arrays,
      (array) => this.library.memory(elementsOf(array) * bytesOfType(array.type)).areaUm2,
    );
    this.rolled = {
      latency: outside.depth + sum(loops, (shape) => this.costOf(shape, 1).latency),
      area: Math.round(outside.areaUm2 + memoryUm2) + sum(loops, (shape) => this.costOf(shape, 1).area),
    };
  }

  passOf(shape: LoopShape | null, copies: number): Datapath & { graph: LoopGraph } {
    return cached(
      cached(this.passes, shape, () => new Map()),
      copies,
      () => {
        const { library, knobs } = this;
        const graph = loopGraph(this.kernel, shape?.loop ?? null, { copies });
        const accesses = groupBy(
          graph.nodes.filter(({ access }) => access !== undefined),
          ({ name }) => `array ${name}`,
        );
        const limits = new Map([...accesses.keys()].map((array) => [array, knobs.ports]));
        const datapath = datapathOf(
          graph,
          library,
          {
            limits,
            timingOf: ({ name }) => ({ cycles: 1, delayPs: 0, occupancy: 1, resource: `array ${name}` }),
          },
          false,
        );
        const ports = sum(accesses.values(), ({ length }) => Math.min(length, knobs.ports));
        // A pointer and a counter with its test; and for each port an address and a double word.
        const controlUm2 =
          2 * pointerUm2(library) + library.areaOf('compare', 32) + library.registerUm2(datapath.depth);
        return {
          ...datapath,
          graph,
          areaUm2: datapath.areaUm2 + controlUm2 + ports * (pointerUm2(library) + library.registerUm2(64)),
        };
      },
    );
  }

  /** What unrolling one loop adds to the rolled kernel's figures. */
  changeOf(shape: LoopShape, factor: number): Cost {
    const [before, after] = [this.costOf(shape, 1), this.costOf(shape, factor)];
    return { latency: after.latency - before.latency, area: after.area - before.area };
  }

  /** Iterations that are left over run one by one, on the same hardware. */
  private costOf(shape: LoopShape, factor: number): Cost {
    const [copies, trips] = [copiesOf(shape, factor), meanTrips(shape)];
    const rest = shape.trips === null ? Math.min(trips, (copies - 1) / 2) : trips % copies;
    const { depth, areaUm2 } = this.passOf(shape, copies);
    const cycles = ((trips - rest) / copies) * depth + rest * this.passOf(shape, 1).depth;
    return { latency: Math.round(entriesOf(shape) * cycles), area: Math.round(areaUm2) };
  }
}

/** Section 2.2.3: I(L, A), of a change from the rolled kernel. */
export const impactOf = (change: Cost, rolled: Cost, alpha: number): number =>
  0 - (alpha * change.latency) / rolled.latency - ((1 - alpha) * change.area) / rolled.area;

/** The exhaustive answer for one loop. Of equal impacts, the smallest factor. */
export function bestFactor(model: CostModel, shape: LoopShape, alpha: number): number {
  const impact = (factor: number): number => impactOf(model.changeOf(shape, factor), model.rolled, alpha);
  return factorsOf(shape).reduce((best, factor) => (impact(factor) > impact(best) ? factor : best));
}
