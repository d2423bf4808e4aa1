import type { DataflowGraph } from '../../model/dataflow';
import { loopsAround } from '../../model/program-queries';
import { cached } from '../../search/collections';
import { endsInCountedTest } from '../counted-loops';
import type { Lanes } from '../dataflow/extraction';
import { blockGraph, cachedGraph, heldGraph, iterationGraph } from '../dataflow/program-graphs';
import { traitsOf } from '../loop-traits';
import type { LoopSetting } from './configuration';
import type { Kernel } from './kernel';

/** A piece that is scheduled on its own: a block, or a whole flat loop. */
export interface Unit {
  kind: 'block' | 'loop' | 'pipeline' | 'held';
  /** The block, or the loop's header. */
  block: number;
  graph: DataflowGraph;
  unroll: number;
  lanes: Lanes | null;
  /** How often it starts, and how often its graph is run in all. */
  starts: number;
  passes: number;
  /** A decision or an iteration takes a state even if it computes nothing. */
  leastCycles: number;
}

/** The passes that a loop makes when each does `factor` iterations. */
function passesOf({ program, counts }: Kernel, loop: number, factor: number): number {
  const { header, mostIterations } = program.loops[loop];
  const iterations = traitsOf(program).testOf(loop) ? counts.iterations(loop) : counts.block(header);
  const entries = counts.loopEntries(loop);
  if (entries === 1) return Math.ceil(iterations / factor);
  if (iterations === entries * mostIterations) return entries * Math.ceil(mostIterations / factor);
  // Where trip counts vary, the last pass of an entry is half full on average.
  const runs = Math.min(entries, iterations);
  return Math.max(runs, (iterations + (runs * (factor - 1)) / 2) / factor);
}

/** The unrolled outer loop that holds a block, if there is one. */
export function lanesAround(
  { program }: Kernel,
  settings: readonly LoopSetting[],
  block: number,
): Lanes | null {
  const setting = settings.find(
    ({ loop, unroll }) =>
      unroll > 1 && !traitsOf(program).isFlat(loop) && loopsAround(program, block).includes(loop),
  );
  return setting ? { loop: setting.loop, count: setting.unroll } : null;
}

/** The part of a block's runs that remains when lanes make several of them at once. */
export function laneShare(kernel: Kernel, lanes: Lanes | null): number {
  return lanes
    ? passesOf(kernel, lanes.loop, lanes.count) / Math.max(1, kernel.counts.iterations(lanes.loop))
    : 1;
}

function splitIntoUnits(kernel: Kernel, settings: readonly LoopSetting[]): Unit[] {
  const { program, counts } = kernel;
  const traits = traitsOf(program);
  const settingOf = new Map(settings.map((setting) => [setting.loop, setting]));
  const inKernel = new Set(kernel.loops);

  return kernel.blocks.flatMap((block): Unit[] => {
    const loops = loopsAround(program, block).filter((loop) => inKernel.has(loop));
    const lanes = lanesAround(kernel, settings, block);
    const share = laneShare(kernel, lanes);
    const graphOf = (name: string, build: () => DataflowGraph): DataflowGraph =>
      cachedGraph(program, `${name} ${block} ${lanes?.loop} ${lanes?.count}`, build);
    const loop = loops.at(0);
    const { unroll = 1, pipeline = false } = settingOf.get(loop ?? -1) ?? {};

    if (loop === undefined || !traits.isFlat(loop) || !(pipeline || unroll > 1 || lanes)) {
      const runs = counts.block(block) * share;
      const decides = program.blocks[block].successors.length > 1 && !endsInCountedTest(program, block);
      const leastCycles = Number(decides || (loop !== undefined && program.loops[loop].body === block));
      const graph = graphOf('block', () => blockGraph(program, block, lanes));
      return [{ kind: 'block', block, graph, unroll: 1, lanes, starts: runs, passes: runs, leastCycles }];
    }
    if (program.loops[loop].header !== block) return [];
    const passes = passesOf(kernel, loop, unroll) * share;
    const starts = Math.min(counts.loopEntries(loop) * share, passes);
    const held = (kind: 'load' | 'store'): Unit => {
      const graph = graphOf(kind, () => heldGraph(program, loop, kind, lanes));
      return { kind: 'held', block, graph, unroll: 1, lanes, starts, passes: starts, leastCycles: 0 };
    };
    const graph = graphOf(`loop ${unroll}`, () => iterationGraph(program, loop, unroll, lanes));
    const body: Unit = {
      kind: pipeline ? 'pipeline' : 'loop',
      block,
      graph,
      unroll,
      lanes,
      starts,
      passes,
      leastCycles: 1,
    };
    return [held('load'), body, held('store')];
  });
}

const unitsByKernel = new WeakMap<Kernel, Map<string, Unit[]>>();

/** The kernel's units after unrolling, leaving out those that take neither time nor area. */
export function unitsOf(kernel: Kernel, settings: readonly LoopSetting[]): Unit[] {
  const key = settings.map(({ loop, unroll, pipeline }) => `${loop} ${unroll} ${pipeline}`).join();
  return cached(
    cached(unitsByKernel, kernel, () => new Map()),
    key,
    () =>
      splitIntoUnits(kernel, settings).filter(
        ({ graph, leastCycles }) => graph.nodes.length > 0 || leastCycles > 0,
      ),
  );
}
