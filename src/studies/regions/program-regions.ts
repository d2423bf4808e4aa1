import { INTERFACES } from '../../hardware/accelerator/configuration';
import { traitsOfConfiguration } from '../../hardware/accelerator/configuration-traits';
import { allConfigurations } from '../../hardware/accelerator/configurations';
import { estimateAccelerator } from '../../hardware/accelerator/estimate';
import { kernelOf } from '../../hardware/accelerator/kernel';
import { ancestorsOf, nestingOf } from '../../hardware/accelerator/selection-tree';
import type { SoftwareTime } from '../../hardware/software-time';
import { allCallees, forbiddenReason, qualifiedRegionName, regionEntries } from '../../model/program-queries';
import { regionKeys } from '../../model/region-keys';
import { nonDominated } from '../../search/pareto';
import type { ProgramInput } from '../program-input';
import { platformOf } from '../program-platform';
import type { EstimateKnobs } from './knobs';
import type { Region, RegionVersion } from './region';

export interface ProgramProblem {
  input: ProgramInput;
  knobs: EstimateKnobs;
}

/** The reuse from which one of the versions gives an array a scratchpad. */
const SCRATCHPAD_REUSE = 4;
const ESTIMATES_PER_PAUSE = 8;

/** Every region, with each function under the smallest region that holds all the calls to it. */
export function regionsOfProgram({ program, counts }: SoftwareTime): Region[] {
  const nesting = nestingOf(program);
  const order: number[] = [];
  for (let stack = [0], id = stack.pop(); id !== undefined; id = stack.pop()) {
    if (id > 0) order.push(id);
    for (const child of nesting.children[id].toReversed()) stack.push(child);
  }
  const positions = new Map(order.map((id, position) => [id, position]));
  return order.map((id) => {
    const { kind, blocks } = program.regions[id];
    const obstacle =
      forbiddenReason(program, id) ?? (regionEntries(program, counts, id) === 0 ? 'never runs' : undefined);
    return {
      identity: { name: qualifiedRegionName(program, id), region: id },
      key: regionKeys(program)[id],
      parent: positions.get(nesting.parent[id] ?? 0) ?? null,
      callees: (obstacle ? [] : allCallees(program, blocks))
        .map((callee) => program.functions[callee].region)
        .filter((callee) => !ancestorsOf(nesting, callee).includes(id))
        .flatMap((callee) => positions.get(callee) ?? []),
      indices: [],
      isBlock: kind === 'block',
      isFunction: kind === 'function',
      obstacle,
    };
  });
}

/**
 * Section 1.6.1: versions differ in unrolling, pipelining and memory ports. Those that gain, and that no other
 * beats, are kept; if none gains, the least bad one is, so that the region can still be forced.
 */
export function* estimateVersions(problem: ProgramProblem, region: number): Generator<null, RegionVersion[]> {
  const platform = platformOf(problem);
  const { time } = platform;
  const kernel = kernelOf(time, region);
  const { overhead, maxUnroll } = problem.knobs;
  const couldGain = time.regionCycles(region) > overhead * regionEntries(time.program, time.counts, region);
  const configurations = couldGain
    ? allConfigurations(kernel, { maxUnroll, beta: SCRATCHPAD_REUSE, interfaces: INTERFACES })
    : [{ region, loops: [], decoupled: [], scratchpads: [] }];
  const found: RegionVersion[] = [];
  // Section 1.4.2: every accelerator is started over the bus, so none is a unit inside the CPU.
  for (const configuration of configurations.filter((each) => !('dataflowOnly' in each))) {
    const { areaUm2, savedCycles } = estimateAccelerator(kernel, configuration, platform);
    const traits = traitsOfConfiguration(configuration).join(', ');
    found.push({ cost: Math.round(areaUm2), merit: Math.round(savedCycles) || 0, traits });
    if (found.length % ESTIMATES_PER_PAUSE === 1) yield null;
  }
  const front = nonDominated(found, ({ cost, merit }) => [cost, -merit]);
  return front.filter(({ merit }, rank) => merit > 0 || rank === front.length - 1);
}
