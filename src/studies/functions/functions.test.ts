import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import type { KnobValues } from '../../model/design-document';
import { regionKeys } from '../../model/region-keys';
import { finish, range } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import { seededRandom } from '../../search/random';
import { exampleInput, problemOf, services, solved, sourcesOfText } from '../../testing/problems';
import { totalsOf } from '../../testing/random-trees';
import type { ProgramInput } from '../program-input';
import { candidateAt } from './candidate';
import type { Design, FunctionsProblem } from './design';
import { evaluate } from './evaluate';
import { bestIndependentSet, sweepBudgets } from './independent-sets';
import { functions } from './study';

const problemFor = (input: ProgramInput, knobs: KnobValues = {}) =>
  problemOf(functions, input, knobs) as unknown as FunctionsProblem;
const subsetsOf = <T>(items: T[]) =>
  range(2 ** items.length).map((bits) => items.filter((_, index) => (bits >> index) & 1));

it("the paper's search equals brute force on random conflict graphs, negative merits included", () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer({ min: 1, max: 9 }), (seed, size) => {
      const random = seededRandom(seed);
      const items = range(size).map(() => ({ cost: 1 + random.below(9), merit: random.below(15) - 4 }));
      const pairs = range(size).flatMap((a) =>
        range(a).flatMap((b) =>
          random.next() < 0.3
            ? [
                [a, b],
                [b, a],
              ]
            : [],
        ),
      );
      const problem = {
        items,
        conflicts: range(size).map((item) => pairs.filter(([a]) => a === item).map(([, b]) => b)),
        required: new Set<number>(),
      };
      const frontOf = (selections: number[][]) =>
        nonDominated(
          selections.map((chosen) => totalsOf(chosen.map((item) => items[item]))),
          ([cost, merit]) => [cost, -merit],
        );
      const independent = subsetsOf(range(size)).filter(
        (chosen) => !pairs.some((pair) => pair.every((item) => chosen.includes(item))),
      );
      expect(frontOf(finish(sweepBudgets(problem, bestIndependentSet(problem))).selections)).toEqual(
        frontOf(independent),
      );
    }),
    { numRuns: 300 },
  );
});

it.each(['speedup', 'energy'])(
  'both methods equal brute force on the JPEG encoder, for %s',
  async (objective) => {
    const input = (await exampleInput(functions, 'jpeg')) as ProgramInput;
    const problem = problemFor(input, { objective });
    const designs = subsetsOf(input.program.functions.map(({ region }) => ({ region })));
    const metrics = designs.flatMap((chosen) => evaluate(problem, { functions: chosen }).metrics ?? []);
    const expected = nonDominated(metrics, ({ area, speedup, energySaved }) => [
      area,
      -(speedup ?? energySaved),
    ]);
    expect(expected.length).toBeGreaterThan(5);
    for (const method of ['best', 'paper']) {
      const front = await solved(functions, input, { objective, method });
      expect([front.status, front.points.map((point) => point.metrics)]).toEqual(['optimal', expected]);
    }
  },
);

describe('two callers of one helper', () => {
  const SOURCE = `#include <stdio.h>
    float a[2000], b[2000];
    int big[20000];
    float work(float *v, int n) { float s = 0; for (int i = 0; i < n; i++) s += v[i] * v[i] / 3; return s; }
    float heavy(void) { return work(a, 2000); }
    float light(void) { return work(b, 20); }
    int tiny(int x) { return x + 1; }
    int sparse(int k) { int s = 0; for (int i = 1; i < 3; i++) s += big[k * i * 7919 % 20000]; return s; }
    int main(void) {
      int t = 0;
      for (int i = 0; i < 3000; i++) t = tiny(t) + sparse(i);
      printf("%f %d", heavy() + light(), t);
    }`;
  let input: ProgramInput;
  beforeAll(
    async () =>
      void (input = (await functions.input.read(sourcesOfText({ 'a.c': SOURCE }), services)) as ProgramInput),
  );
  const regionOf = (name: string) => input.program.functions.find((each) => each.name === name)!.region;
  const candidate = (name: string) => candidateAt(problemFor(input), regionOf(name));
  const designOf = (...names: string[]): Design => ({
    functions: names.map((name) => ({ region: regionOf(name) })),
  });

  it('overlap in part without a conflict, while containment is one', () => {
    expect(evaluate(problemFor(input), designOf('heavy', 'light'))).toHaveProperty('metrics');
    expect(evaluate(problemFor(input), designOf('heavy', 'work'))).toEqual({
      violations: ['heavy() already includes work().'],
    });
    expect(evaluate(problemFor(input), designOf('main'))).toEqual({
      violations: [expect.stringMatching(/calls printf/)],
    });
  });

  it("each get their own calls' share of it", () => {
    const [heavy, light, work] = ['heavy', 'light', 'work'].map((name) => candidate(name).softwareCycles);
    expect(heavy / light).toBeGreaterThan(80);
    expect(heavy + light - work).toBeLessThan(0.001 * work);
  });

  it('pay for the larger of compute and transfer, a memory and a bus master', () => {
    const { softwareCycles, overheadCycles, computeCycles, transferCycles, savedCycles, area } =
      candidate('heavy');
    // One read of 8,000 bytes at 16 a cycle, after a cycle to start and a latency of 3.
    expect(transferCycles).toBe(504);
    expect(savedCycles).toBe(Math.floor(softwareCycles - overheadCycles - computeCycles));
    expect(Math.min(area.memories, area.busMasters)).toBeGreaterThan(0);
    expect(candidate('tiny').area).toMatchObject({ memories: 0, busMasters: 0 });
    const sparse = candidate('sparse');
    expect(sparse.savedCycles).toBe(
      Math.floor(sparse.softwareCycles - sparse.overheadCycles - sparse.transferCycles),
    );
  });

  it('leave out a function that would lose, which the hottest-first baseline takes', async () => {
    expect(candidate('tiny').savedCycles).toBeLessThan(0);
    const [best, hottest] = [
      await solved(functions, input),
      await solved(functions, input, { baseline: 'hottest' }),
    ];
    expect(
      best.points.flatMap(({ design }) => (design as Design).functions.map(({ name }) => name)),
    ).not.toContain('tiny');
    expect(hottest.points.at(-1)!.metrics.speedup).toBeLessThan(best.points.at(-1)!.metrics.speedup);
  });

  it('take a losing function when it is forced', async () => {
    const { points } = await solved(
      functions,
      input,
      {},
      { forced: [regionKeys(input.program)[regionOf('tiny')]] },
    );
    expect(points[0].design).toMatchObject({ functions: [{ name: 'tiny' }] });
    expect(points[0].metrics.speedup).toBeLessThan(1);
  });
});
