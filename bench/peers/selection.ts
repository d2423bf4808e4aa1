import { readCandidates } from '../../src/formats/candidates/read';
import { range } from '../../src/search/collections';
import { seededRandom } from '../../src/search/random';
import { candidateAt, obstacleTo } from '../../src/studies/functions/candidate';
import type { FunctionsProblem } from '../../src/studies/functions/design';
import { functions } from '../../src/studies/functions/study';
import { platformOf } from '../../src/studies/program-platform';
import { regions } from '../../src/studies/regions/study';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { type Contest, knapsackProgram } from './contest';

export function regionsContest(): Contest {
  const [count, budget, random] = [60, 15_000, seededRandom(1)];
  const items = range(count).map(() => ({
    merit: random.below(100_000),
    cost: 100 + random.below(5000),
    blocks: range(3).map(() => random.below(count)),
  }));
  const lines = items.map(({ merit, cost, blocks }, at) => `bench f${at} ${merit} ${cost} ${blocks.join()}`);
  const sharers = range(count).map((block) => range(count).filter((at) => items[at].blocks.includes(block)));
  return {
    study: regions,
    what: `${count} candidates that overlap at random`,
    problem: problemOf(regions, readCandidates([{ name: 'list', content: lines.join('\n') }])),
    program: () => knapsackProgram(items, sharers, budget),
    costOf: ({ cost, merit }) => (cost <= budget ? -merit : Infinity),
  };
}

export async function functionsContest(): Promise<Contest> {
  const problem = problemOf(functions, await exampleInput(functions, 'jpeg'));
  const own = problem as FunctionsProblem;
  const budget = own.knobs.budget;
  return {
    study: functions,
    what: 'the JPEG encoder, our estimates included',
    problem,
    program() {
      const candidates = own.input.program.functions
        .filter(({ region }) => !obstacleTo(own, region))
        .map(({ region }) => candidateAt(own, region));
      const nested = candidates.flatMap(({ includes }, outer) =>
        candidates.flatMap(({ region }, inner) => (includes.includes(region) ? [[outer, inner]] : [])),
      );
      const items = candidates.map(({ areaUm2, savedCycles }) => ({ cost: areaUm2, merit: savedCycles }));
      return knapsackProgram(items, nested, budget);
    },
    costOf: ({ area, speedup }) =>
      area <= budget ? platformOf(own).time.totalCycles * (1 / speedup - 1) : Infinity,
  };
}
