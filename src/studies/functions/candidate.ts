import type { KernelArray } from '../../hardware/accelerator/arrays';
import type { Configuration } from '../../hardware/accelerator/configuration';
import { leakageEnergyPj, switchingEnergyPj } from '../../hardware/accelerator/energy';
import { estimateAccelerator } from '../../hardware/accelerator/estimate';
import { addressGeneratorUm2, dmaCycles, fifoUm2 } from '../../hardware/accelerator/interfaces';
import { kernelOf } from '../../hardware/accelerator/kernel';
import { forbiddenReason, regionEntries } from '../../model/program-queries';
import { cached, sum } from '../../search/collections';
import { platformOf } from '../program-platform';
import type { FunctionsProblem } from './design';

/** An AccelCand: a function with all that it calls, in its plainest hardware. Figures are for the whole run. */
export interface Candidate {
  region: number;
  name: string;
  /** The regions of the functions that it calls, at any depth. */
  includes: number[];
  calls: number;
  area: { logic: number; memories: number; busMasters: number };
  areaUm2: number;
  /** In CPU cycles. */
  softwareCycles: number;
  overheadCycles: number;
  computeCycles: number;
  transferCycles: number;
  savedCycles: number;
  savedPj: number;
}

/** Why a function is no candidate, as a phrase that follows its name. */
export function obstacleTo(problem: FunctionsProblem, region: number): string | undefined {
  const { program, counts } = platformOf(problem).time;
  if (program.regions[region].kind !== 'function') return 'is not a function';
  return (
    forbiddenReason(program, region) ??
    (regionEntries(program, counts, region) === 0 ? 'is never called' : undefined)
  );
}

/** Section 3.1.5. Every array has a memory of its own, and no loop is pipelined or unrolled. */
function estimateCandidate(problem: FunctionsProblem, region: number): Candidate {
  const { knobs } = problem;
  const platform = platformOf(problem);
  const { library, memory } = platform.synthesiser;
  const kernel = kernelOf(platform.time, region);
  const { program, arrays, entries } = kernel;
  const configuration: Configuration = {
    region,
    loops: [],
    decoupled: [],
    scratchpads: arrays.map(({ id }) => ({ array: id, banks: 1 })),
  };
  const estimate = estimateAccelerator(kernel, configuration, platform);

  // The function's own local arrays are intermediate values, and never cross the bus.
  const isLocal = (array: KernelArray): boolean =>
    array.accesses.some((access) => program.accesses[access].local);
  const [locals, shared] = [arrays.filter(isLocal), arrays.filter((array) => !isLocal(array))];
  const dmaOf = (list: KernelArray[]): number => entries * sum(list, (array) => dmaCycles(array, memory));
  const { operators, registers, multiplexers, control, scratchpads } = estimate.area;
  const area = {
    logic:
      operators +
      registers +
      multiplexers +
      control +
      sum(estimate.units, ({ synthesis }) => synthesis.interfacesUm2),
    memories: scratchpads,
    busMasters: shared.length * (addressGeneratorUm2(library, memory) + fifoUm2(library, 32, memory)),
  };
  const transferCycles = dmaOf(shared) * platform.clockRatio;
  // What is left of the estimate's transfers is block copies, which happen inside the accelerator.
  const computeCycles =
    (estimate.computeCycles + estimate.transferCycles - dmaOf(locals)) * platform.clockRatio - transferCycles;
  const overheadCycles = estimate.invocationCycles;
  const busyCycles = Math.max(computeCycles, transferCycles);

  const movedBytes =
    entries *
    sum(
      shared,
      ({ footprintBytes, isRead, isWritten }) => footprintBytes * (Number(isRead) + Number(isWritten)),
    );
  const hardwarePj =
    switchingEnergyPj(kernel, configuration, estimate, platform) +
    leakageEnergyPj(area.logic + area.busMasters, area.memories, (1000 * busyCycles) / knobs.cpuClock) +
    movedBytes * knobs.transferEnergy +
    (overheadCycles + (busyCycles * knobs.cpuIdle) / 100) * knobs.cpuEnergy;
  return {
    region,
    name: program.functions[program.regions[region].function].name,
    includes: kernel.callees.map((callee) => program.functions[callee].region),
    calls: entries,
    area,
    areaUm2: Math.ceil(area.logic + area.memories + area.busMasters),
    softwareCycles: kernel.softwareCycles,
    overheadCycles,
    computeCycles,
    transferCycles,
    savedCycles: Math.floor(kernel.softwareCycles - overheadCycles - busyCycles),
    savedPj: Math.floor(kernel.softwareCycles * knobs.cpuEnergy - hardwarePj),
  };
}

const known = new WeakMap<object, { key: string; candidates: Map<number, Candidate> }>();
const byProblem = new WeakMap<FunctionsProblem, Map<number, Candidate>>();

/** Estimates last for as long as only the budget, the method or the objective changes. */
export function candidateAt(problem: FunctionsProblem, region: number): Candidate {
  const candidates = cached(byProblem, problem, () => {
    const { budget, method, objective, baseline, ...rest } = problem.knobs;
    const key = JSON.stringify(rest);
    const entry = known.get(problem.input);
    const current = entry?.key === key ? entry : { key, candidates: new Map<number, Candidate>() };
    known.set(problem.input, current);
    return current.candidates;
  });
  return cached(candidates, region, () => estimateCandidate(problem, region));
}
