import { qualifiedRegionName } from '../../model/program-queries';
import { regionsNamed } from '../../model/region-keys';
import { cached, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { platformOf } from '../program-platform';
import { candidateAt, obstacleTo } from './candidate';
import type { Design, FunctionsProblem } from './design';

const obstacles = new WeakMap<FunctionsProblem, Map<number, string | undefined>>();

export function evaluate(problem: FunctionsProblem, design: Design): Evaluation {
  const { input, choices, knobs } = problem;
  const { program } = input;
  const name = (region: number): string => qualifiedRegionName(program, region);
  const regions = design.functions.map(({ region }) => region);
  const known = cached(obstacles, problem, () => new Map());
  const unbuildable = regions.flatMap((region) => {
    if (region >= program.regions.length) return `There is no region ${region}.`;
    const obstacle = cached(known, region, () => obstacleTo(problem, region));
    return obstacle ? `${name(region)} ${obstacle}.` : [];
  });
  if (unbuildable.length > 0) return { violations: unbuildable };

  const chosen = new Set(regions);
  const candidates = regions.map((region) => candidateAt(problem, region));
  const violations = [
    ...(chosen.size < regions.length ? ['A function is listed twice.'] : []),
    ...candidates.flatMap(({ region, includes }) =>
      includes
        .filter((inner) => chosen.has(inner))
        .map((inner) => `${name(region)} already includes ${name(inner)}.`),
    ),
    ...regionsNamed(program, choices.forbidden)
      .filter((region) => chosen.has(region))
      .map((region) => `${name(region)} is forbidden.`),
    ...regionsNamed(program, choices.forced)
      .filter((region) => !chosen.has(region))
      .map((region) => `${name(region)} is forced, but stays in software.`),
  ];
  if (violations.length > 0) return { violations };

  const area = sum(candidates, ({ areaUm2 }) => areaUm2);
  if (knobs.objective === 'energy')
    return { metrics: { area, energySaved: sum(candidates, ({ savedPj }) => savedPj) / 1e6 } };
  const { totalCycles } = platformOf(problem).time;
  return {
    metrics: {
      area,
      speedup: totalCycles / Math.max(1, totalCycles - sum(candidates, ({ savedCycles }) => savedCycles)),
    },
  };
}
