import type { KernelArray } from './arrays';
import { type Configuration, type Interface, type LoopSetting, MOST_BANKS } from './configuration';
import { canDecouple, canPartition, type Kernel } from './kernel';
import { canBeDataflowUnit } from './legality';
import { unitsOf } from './units';
import { traitsOf } from '../loop-traits';
import { loopsAround, qualifiedRegionName } from '../../model/program-queries';
import { cached, distinctBy, largest, range, sum } from '../../search/collections';

/** Which configurations are tried. */
export interface Exploration {
  maxUnroll: number;
  /** The paper's β: the reuse from which an array gets a scratchpad. */
  beta: number;
  interfaces: readonly Interface[];
}

/** Which loop of a nest is unrolled. `parallel` is the paper's rule: the innermost that carries no dependence. */
type UnrollTarget = 'parallel' | 'outer' | 'inner';

/** A loop with less than this share of the busiest loop's work is rarely worth more hardware. */
const COLD_SHARE = 0.1;
/** How many different sets of scratchpads are tried for a region. */
const MOST_SCRATCHPAD_SETS = 5;

const powerOfTwoAtLeast = (value: number): number => 2 ** Math.ceil(Math.log2(Math.max(1, value)));

const unrollFactors = ({ maxUnroll }: Exploration): number[] =>
  range(Math.floor(Math.log2(maxUnroll)) + 1).map((power) => 2 ** power);

function innermostLoops(kernel: Kernel, hotOnly: boolean): number[] {
  const { program, counts } = kernel;
  const flat = kernel.loops.filter((loop) => traitsOf(program).isFlat(loop) && counts.iterations(loop) > 0);
  const workOf = (loop: number): number =>
    sum(program.loops[loop].blocks, (block) => counts.block(block) * program.blocks[block].operations.length);
  const threshold = hotOnly ? COLD_SHARE * largest(flat, workOf) : 0;
  return flat.filter((loop) => workOf(loop) >= threshold);
}

function loopSettings(
  kernel: Kernel,
  factor: number,
  target: UnrollTarget,
  pipeline: boolean,
  hotOnly: boolean,
): LoopSetting[] {
  const { program } = kernel;
  const traits = traitsOf(program);
  const settings = new Map<number, LoopSetting>();
  const settingOf = (loop: number): LoopSetting =>
    cached(settings, loop, () => ({ loop, unroll: 1, pipeline: false }));
  const isParallel = (loop: number): boolean =>
    traits.canUnroll(loop) && program.loops[loop].dependences.length === 0;
  const nestOf = (loop: number): number[] =>
    loopsAround(program, program.loops[loop].header).filter((other) => kernel.loops.includes(other));

  for (const loop of innermostLoops(kernel, hotOnly)) {
    settingOf(loop).pipeline = pipeline;
    const nest = nestOf(loop);
    const inner = traits.canUnroll(loop) ? loop : undefined;
    const chosen = { parallel: nest.find(isParallel), outer: nest.slice(1).find(isParallel) ?? inner, inner }[
      target
    ];
    if (chosen !== undefined)
      settingOf(chosen).unroll = Math.min(factor, program.loops[chosen].mostIterations);
  }
  // Inside lanes nothing else is unrolled.
  for (const setting of settings.values()) {
    if (
      nestOf(setting.loop)
        .slice(1)
        .some((outer) => (settings.get(outer)?.unroll ?? 1) > 1)
    )
      setting.unroll = 1;
  }
  return [...settings.values()]
    .filter((setting) => setting.pipeline || setting.unroll > 1)
    .sort((a, b) => a.loop - b.loop);
}

/** For each array, the banks that serve its unrolled copies, and the banks that serve all its accesses at once. */
function bankDemands(
  kernel: Kernel,
  loops: LoopSetting[],
): Map<KernelArray, { unrolled: number; full: number }> {
  const demands = new Map(kernel.arrays.map((array) => [array, { unrolled: 1, full: 1 }]));
  for (const { graph, unroll, lanes, kind, passes } of unitsOf(kernel, loops)) {
    const uses = new Map<KernelArray | undefined, number>();
    for (const { access } of kind === 'held' || passes === 0 ? [] : graph.nodes) {
      const array = kernel.arrayOf.get(access ?? -1);
      uses.set(array, (uses.get(array) ?? 0) + 1);
    }
    for (const [array, demand] of demands) {
      const most = canPartition(array) ? Math.min(MOST_BANKS, powerOfTwoAtLeast(uses.get(array) ?? 1)) : 1;
      demand.full = Math.max(demand.full, most);
      demand.unrolled = Math.max(
        demand.unrolled,
        Math.min(most, powerOfTwoAtLeast(unroll * (lanes?.count ?? 1))),
      );
    }
  }
  return demands;
}

interface MemoryPlan {
  cached: (array: KernelArray) => boolean;
  streamed: (access: number) => boolean;
  banks: 'unrolled' | 'full';
}

/** Follows a plan as far as the allowed interfaces permit; null if some access is left with none. */
function configure(
  kernel: Kernel,
  loops: LoopSetting[],
  demands: ReturnType<typeof bankDemands>,
  plan: MemoryPlan,
  allowed: readonly Interface[],
): Configuration | null {
  const mayCouple = allowed.includes('coupled');
  const streams = (access: number): boolean =>
    allowed.includes('decoupled') && canDecouple(kernel, access) && (!mayCouple || plan.streamed(access));
  const needsScratchpad = (array: KernelArray): boolean => !mayCouple && !array.accesses.every(streams);
  if (!allowed.includes('scratchpad') && kernel.arrays.some(needsScratchpad)) return null;
  const held = allowed.includes('scratchpad')
    ? kernel.arrays.filter((array) => plan.cached(array) || needsScratchpad(array))
    : [];
  return {
    region: kernel.region,
    name: qualifiedRegionName(kernel.program, kernel.region),
    loops,
    decoupled: kernel.arrays
      .filter((array) => !held.includes(array))
      .flatMap(({ accesses }) => accesses.filter(streams)),
    scratchpads: held.map((array) => ({ array: array.id, banks: demands.get(array)?.[plan.banks] ?? 1 })),
  };
}

const distinct = <Value>(values: readonly (Value | null)[]): Value[] =>
  distinctBy(
    values.filter((value) => value !== null),
    (value) => JSON.stringify(value),
  );

const inPipelines =
  (kernel: Kernel, loops: LoopSetting[]) =>
  (access: number): boolean =>
    loops.some(({ loop, pipeline }) => pipeline && loop === kernel.program.accesses[access].strides[0]?.loop);

const NOTHING = (): boolean => false;

/** Section III-C: unroll what is parallel, pipeline the innermost loops, and pick interfaces by β. */
export function paperConfigurations(kernel: Kernel, exploration: Exploration): Configuration[] {
  const controls = distinct([
    [],
    ...unrollFactors(exploration).map((factor) => loopSettings(kernel, factor, 'parallel', true, false)),
  ]);
  return distinct(
    controls.map((loops) => {
      const plan: MemoryPlan = {
        cached: ({ reuse }) => reuse > 0 && reuse >= exploration.beta,
        streamed: inPipelines(kernel, loops),
        banks: 'unrolled',
      };
      return configure(kernel, loops, bankDemands(kernel, loops), plan, exploration.interfaces);
    }),
  );
}

function dataflowConfigurations(kernel: Kernel): Configuration[] {
  const name = qualifiedRegionName(kernel.program, kernel.region);
  return canBeDataflowUnit(kernel)
    ? [{ region: kernel.region, name, dataflowOnly: true, loops: [], decoupled: [], scratchpads: [] }]
    : [];
}

export function baselineConfigurations(
  kernel: Kernel,
  exploration: Exploration,
  baseline: string,
): Configuration[] {
  if (baseline === 'dataflow') return dataflowConfigurations(kernel);
  const all = paperConfigurations(kernel, {
    ...exploration,
    interfaces: exploration.interfaces.filter((kind) => kind === 'coupled'),
  });
  return baseline === 'sequential' ? all.filter(({ loops }) => loops.length === 0) : all;
}

/** The arrays with the most reuse, in growing sets. */
function scratchpadSets({ arrays }: Kernel): KernelArray[][] {
  const ranked = arrays
    .filter(({ reuse }) => reuse > 0)
    .sort((a, b) => b.reuse - a.reuse || a.footprintBytes - b.footprintBytes);
  const steps = Math.min(ranked.length, MOST_SCRATCHPAD_SETS);
  return range(steps).map((step) => ranked.slice(0, Math.ceil(((step + 1) * ranked.length) / steps)));
}

/** The paper's and the baselines' configurations, and other choices of loop, streams, scratchpads and banks. */
export function allConfigurations(kernel: Kernel, exploration: Exploration): Configuration[] {
  const targets: UnrollTarget[] = ['parallel', 'outer', 'inner'];
  const controls = distinct([
    [],
    ...unrollFactors(exploration).flatMap((factor) => [
      ...targets.flatMap((target) =>
        [false, true].map((hotOnly) => loopSettings(kernel, factor, target, true, hotOnly)),
      ),
      loopSettings(kernel, factor, 'inner', false, true),
    ]),
  ]);
  const sets = scratchpadSets(kernel);
  const explored = controls.flatMap((loops) => {
    const pipelined = inPipelines(kernel, loops);
    const streamed = loops.some(({ pipeline }) => pipeline) ? pipelined : (): boolean => true;
    const plans: MemoryPlan[] = [
      { cached: NOTHING, streamed: NOTHING, banks: 'unrolled' },
      {
        cached: NOTHING,
        streamed: (access) => streamed(access) && kernel.program.accesses[access].kind === 'load',
        banks: 'unrolled',
      },
      { cached: NOTHING, streamed, banks: 'unrolled' },
      ...sets.flatMap((set) =>
        (['unrolled', 'full'] as const).map((banks) => ({
          cached: (array: KernelArray) => set.includes(array),
          streamed,
          banks,
        })),
      ),
    ];
    const demands = bankDemands(kernel, loops);
    return plans.map((plan) => configure(kernel, loops, demands, plan, exploration.interfaces));
  });
  return distinct([
    ...explored,
    ...paperConfigurations(kernel, exploration),
    ...dataflowConfigurations(kernel),
  ]);
}
