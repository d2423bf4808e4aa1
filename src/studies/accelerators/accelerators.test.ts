import { beforeAll, describe, expect, it } from 'vitest';
import type { Configuration } from '../../hardware/accelerator/configuration';
import { kernelOf } from '../../hardware/accelerator/kernel';
import { whyNotCandidate } from '../../hardware/accelerator/candidacy';
import type { KnobValues } from '../../model/design-document';
import { nonDominated } from '../../search/pareto';
import {
  exampleInput,
  exampleSources,
  problemOf,
  services,
  solved,
  sourcesOfText,
} from '../../testing/problems';
import { loopLabelled } from '../../testing/programs';
import type { Point } from '../contract';
import type { ProgramInput } from '../program-input';
import { allConfigurations } from '../../hardware/accelerator/configurations';
import { regionKeys } from '../../model/region-keys';
import type { AcceleratorProblem, Design } from './design';
import { evaluate } from './evaluate';
import { platformOf } from '../program-platform';
import { accelerators } from './study';

const problemFor = (input: ProgramInput, knobs: KnobValues = {}) =>
  problemOf(accelerators, input, knobs) as unknown as AcceleratorProblem;
const speedupWithin = (points: Point[], area = Infinity) =>
  points.findLast(({ metrics }) => metrics.area <= area)!.metrics.speedup;
const configurationsIn = (points: Point[]) => points.flatMap(({ design }) => (design as Design).accelerators);

describe('a helper with two callers', () => {
  const SOURCE = `#include <stdio.h>
    int a[200], b[200];
    void mix(int *v, int n) { shared: for (int i = 0; i < n; i++) v[i] = v[i] * v[i] + 3; }
    int main(void) {
      first: for (int t = 0; t < 20; t++) mix(a, 200);
      puts("half");
      second: for (int t = 0; t < 30; t++) mix(b, 40);
      printf("%d", a[1] + b[1]);
    }`;
  let input: ProgramInput;
  beforeAll(
    async () =>
      void (input = (await accelerators.input.read(
        sourcesOfText({ 'a.c': SOURCE }),
        services,
      )) as ProgramInput),
  );
  const plain = (label: string): Configuration => ({
    region: loopLabelled(input.program, label).region,
    loops: [],
    decoupled: [],
    scratchpads: [],
  });

  it('gets the front that brute force finds with `evaluate` alone', async () => {
    const knobs = { maxUnroll: 1, interfaces: ['coupled', 'decoupled'], merge: false };
    const problem = problemFor(input, knobs);
    const { time } = platformOf(problem);
    let designs: Configuration[][] = [[]];
    for (const region of [...input.program.regions.keys()].filter((id) => !whyNotCandidate(time, id))) {
      const gains = (configuration: Configuration) =>
        evaluate(problem, { accelerators: [configuration] }).metrics!.speedup > 1;
      const options = allConfigurations(kernelOf(time, region), problem.knobs).filter(gains);
      designs = designs
        .flatMap((taken) => [taken, ...options.map((option) => [...taken, option])])
        .filter((each) => evaluate(problem, { accelerators: each }).metrics);
    }
    const metrics = designs.map((each) => evaluate(problem, { accelerators: each }).metrics!);
    const front = await solved(accelerators, input, knobs);
    expect(designs.length).toBeGreaterThan(50);
    expect(front.status).toBe('optimal');
    expect(front.points.map((point) => point.metrics)).toEqual(
      nonDominated(metrics, ({ area, speedup }) => [area, -speedup]),
    );
  });

  it('lets both callers take a copy, but not a caller and the helper itself', () => {
    expect(evaluate(problemFor(input), { accelerators: [plain('first'), plain('second')] })).toHaveProperty(
      'metrics',
    );
    expect(evaluate(problemFor(input), { accelerators: [plain('first'), plain('shared')] })).toEqual({
      violations: ['main: loop first already includes mix: loop shared, through a call.'],
    });
  });

  it('solves around a forced or forbidden region, and names a contradiction', async () => {
    const [first, shared] = ['first', 'shared'].map((label) => plain(label).region);
    const keys = regionKeys(input.program);
    const forced = await solved(accelerators, input, {}, { forced: [keys[first]] });
    expect(
      forced.points.map(({ design }) =>
        (design as Design).accelerators.some(({ region }) => region === first),
      ),
    ).not.toContain(false);
    expect(
      configurationsIn((await solved(accelerators, input)).points).map(({ region }) => region),
    ).toContain(shared);
    expect(
      configurationsIn((await solved(accelerators, input, {}, { forbidden: [keys[shared]] })).points).map(
        ({ region }) => region,
      ),
    ).not.toContain(shared);
    expect(await solved(accelerators, input, {}, { forced: [keys[first], keys[shared]] })).toMatchObject({
      status: 'infeasible',
      reason: expect.stringContaining('both are forced'),
    });
  });

  it('names what a design edited by hand breaks', () => {
    const violationsOf = (configuration: Configuration) =>
      Object.values(evaluate(problemFor(input), { accelerators: [configuration] })).join();
    const outer = loopLabelled(input.program, 'first').id;
    const printing = input.program.regions.findIndex(
      ({ kind, blocks }) => kind === 'block' && input.program.blocks[blocks[0]].forbidden,
    );
    expect(violationsOf({ ...plain('first'), loops: [{ loop: outer, unroll: 1, pipeline: true }] })).toMatch(
      /cannot pipeline the loop at line 5/,
    );
    expect(violationsOf({ ...plain('first'), loops: [{ loop: outer, unroll: 2, pipeline: false }] })).toMatch(
      /carries a dependence/,
    );
    expect(violationsOf({ ...plain('first'), region: printing })).toMatch(/calls puts, which does I\/O/);
    expect(violationsOf({ ...plain('first'), region: 999 })).toMatch(/no region 999/);
    expect(violationsOf({ ...plain('first'), decoupled: [999] })).toMatch(/does not contain access 999/);
  });
});

describe('knobs', () => {
  let input: ProgramInput;
  beforeAll(async () => void (input = (await exampleInput(accelerators, 'atax')) as ProgramInput));
  const pointsAt = async (knobs: KnobValues) => (await solved(accelerators, input, knobs)).points;

  it.each([
    { cpuClock: 2000 },
    { acceleratorClock: 100 },
    { memoryLatency: 60 },
    { overhead: 5000 },
    { bandwidth: 1 },
    { interfaces: ['coupled'] },
  ])('%j costs speedup', async (knobs) => {
    expect(speedupWithin(await pointsAt(knobs))).toBeLessThan(speedupWithin(await pointsAt({})));
  });

  it('ranks the baselines as the paper does', async () => {
    const [dataflow, sequential, coupled, full] = await Promise.all(
      ['dataflow', 'sequential', 'coupled', 'none'].map(async (baseline) =>
        speedupWithin(await pointsAt({ baseline })),
      ),
    );
    expect([dataflow, sequential, coupled, full]).toEqual(
      [dataflow, sequential, coupled, full].toSorted((a, b) => a - b),
    );
    expect(full).toBeGreaterThan(coupled);
  });

  it('keeps to `top`, whose speedup is no longer diluted', async () => {
    const points = await pointsAt({ top: 'atax' });
    expect(new Set(configurationsIn(points).map(({ name }) => name!.split(':')[0]))).toEqual(
      new Set(['atax']),
    );
    expect(speedupWithin(points, 40_000)).toBeGreaterThan(speedupWithin(await pointsAt({}), 40_000));
  });

  it('does without coupled accesses when told to', async () => {
    const used = configurationsIn(await pointsAt({ interfaces: ['scratchpad'] }));
    expect(used.flatMap(({ decoupled }) => decoupled)).toEqual([]);
    expect(used.some(({ scratchpads }) => scratchpads.length > 0)).toBe(true);
  });

  it('claims no proof once regions are pruned', async () => {
    expect((await solved(accelerators, input, { prune: 5, merge: false })).status).toBe('heuristic');
  });

  it("takes the user's technology file, and names the line of a fault in it", async () => {
    const sources = await exampleSources(accelerators, 'atax');
    const withFile = (content: string) =>
      accelerators.input.read(
        { ...sources, files: [...sources.files, { name: 'mine.yaml', content }] },
        services,
      );
    const slower = await withFile('format: paretoscope-technology\ncpu:\n  cycles:\n    floatMultiply: 30\n');
    expect(speedupWithin((await solved(accelerators, slower)).points)).toBeGreaterThan(
      2 * speedupWithin(await pointsAt({})),
    );
    await expect(withFile('format: paretoscope-technology\ncpu:\n  areaUm2: -1\n')).rejects.toThrow(
      /mine.yaml:3:12: error: cpu.areaUm2/,
    );
  });
});
