import type { Configuration } from '../../hardware/accelerator/configuration';
import { type Estimate, estimateAccelerator } from '../../hardware/accelerator/estimate';
import { kernelOf } from '../../hardware/accelerator/kernel';
import { whyNotCandidate } from '../../hardware/accelerator/candidacy';
import { configurationFaults, interfaceOf } from '../../hardware/accelerator/legality';
import type { Program } from '../../model/program';
import { qualifiedRegionName } from '../../model/program-queries';
import { cached, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { regionsNamed } from '../../model/region-keys';
import type { AcceleratorProblem, Design } from './design';
import { mergedHardwareOf } from './merged-hardware';
import { platformOf } from '../program-platform';

type Verdict = { estimate: Estimate; callees: number[] } | { violations: string[] };

function judge(problem: AcceleratorProblem, configuration: Configuration): Verdict {
  const { input, knobs, choices } = problem;
  const { region, loops, dataflowOnly } = configuration;
  if (region >= input.program.regions.length) return { violations: [`There is no region ${region}.`] };
  const platform = platformOf(problem);
  const reject = (faults: string[]): Verdict => ({
    violations: faults.map((fault) => `${qualifiedRegionName(input.program, region)} ${fault}.`),
  });
  const obstacle = whyNotCandidate(platform.time, region);
  if (obstacle) return reject([obstacle]);

  const kernel = kernelOf(platform.time, region);
  const used = new Set(
    dataflowOnly ? [] : kernel.accesses.map((access) => interfaceOf(kernel, configuration, access)),
  );
  const faults = [
    ...configurationFaults(kernel, configuration),
    ...[...used]
      .filter((kind) => !knobs.interfaces.includes(kind))
      .map((kind) => `uses the ${kind} interface, which is not allowed`),
    ...(loops.some(({ unroll }) => unroll > knobs.maxUnroll)
      ? [`unrolls by more than the largest factor, ${knobs.maxUnroll}`]
      : []),
    ...(regionsNamed(input.program, choices.forbidden).includes(region) ? ['is forbidden'] : []),
  ];
  return faults.length > 0
    ? reject(faults)
    : { estimate: estimateAccelerator(kernel, configuration, platform), callees: kernel.callees };
}

/** No instruction may be offloaded twice: not by a region and one around it, nor by a caller and its callee. */
function overlapsIn(program: Program, chosen: readonly { region: number; callees: number[] }[]): string[] {
  const name = (region: number): string => qualifiedRegionName(program, region);
  const regions = new Set(chosen.map(({ region }) => region));
  const hosts = new Map(chosen.map(({ region }) => [program.regions[region].function, region]));
  const faults = regions.size < chosen.length ? ['A region has more than one accelerator.'] : [];
  for (const { region, callees } of chosen) {
    for (let above = program.regions[region].parent; above !== null; above = program.regions[above].parent) {
      if (regions.has(above)) faults.push(`${name(region)} lies inside ${name(above)}.`);
    }
    for (const callee of callees) {
      const inner = hosts.get(callee);
      if (inner !== undefined)
        faults.push(`${name(region)} already includes ${name(inner)}, through a call.`);
    }
  }
  return faults;
}

// The designs of a front share their accelerators, so each is judged once.
const verdicts = new WeakMap<AcceleratorProblem, WeakMap<Configuration, Verdict>>();

export function evaluate(problem: AcceleratorProblem, design: Design): Evaluation {
  const { accelerators } = design;
  const { program } = problem.input;
  const known = cached(verdicts, problem, () => new WeakMap());
  const violations: string[] = [];
  const chosen: { region: number; estimate: Estimate; callees: number[] }[] = [];
  for (const configuration of accelerators) {
    const verdict = cached(known, configuration, () => judge(problem, configuration));
    if ('violations' in verdict) violations.push(...verdict.violations);
    else chosen.push({ region: configuration.region, estimate: verdict.estimate, callees: verdict.callees });
  }
  violations.push(...overlapsIn(program, chosen));
  for (const region of regionsNamed(program, problem.choices.forced)) {
    if (!accelerators.some((accelerator) => accelerator.region === region)) {
      violations.push(`${qualifiedRegionName(program, region)} is forced, but has no accelerator.`);
    }
  }
  if (violations.length > 0) return { violations };
  const merged = mergedHardwareOf(problem, design);
  if ('violations' in merged) return merged;

  // Equation 1.
  const { totalCycles } = platformOf(problem).time;
  const remainingCycles = Math.max(1, totalCycles - sum(chosen, ({ estimate }) => estimate.savedCycles));
  return {
    metrics: {
      area: sum(chosen, ({ estimate }) => estimate.areaUm2) - merged.savedUm2,
      speedup: totalCycles / remainingCycles,
    },
  };
}
