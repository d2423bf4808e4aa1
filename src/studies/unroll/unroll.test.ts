import { describe, expect, it } from 'vitest';
import { assign, binary, literal, refer } from '../../model/kernel/build';
import { randomMemory, runKernel } from '../../model/kernel/interpret';
import type { Kernel } from '../../model/kernel/kernel';
import { nonDominated } from '../../search/pareto';
import { itWithGcc, outputsIn, outputsUnderGcc } from '../../testing/gcc';
import { exampleKernel } from '../../testing/kernels';
import { problemOf, solved } from '../../testing/problems';
import { factorsOf, impactOf, obstacleToUnrolling, unrollableLoops } from './costs';
import { type Design, forestFor } from './design';
import { emit } from './emit';
import type { Detail } from './explain';
import { predict } from './forest';
import { unroll } from './study';
import { generateKernel } from './training/programs';
import { HELD_OUT_SEEDS, samplesOf, scoreOf, TRAINING_SEEDS } from './training/samples';

describe('unrolling', () => {
  it('weighs the latency saved against the area added', () => {
    expect(impactOf({ latency: -60, area: 10 }, { latency: 100, area: 50 }, 0.7)).toBeCloseTo(
      0.7 * 0.6 - 0.3 * 0.2,
      12,
    );
  });

  it('reads the five features off each loop', async () => {
    const { input } = await exampleKernel(unroll, 'image-stats');
    const { loops } = (await unroll.load()).explain(problemOf(unroll, input), { factors: {} })
      .detail as Detail;
    expect(
      loops.map(({ features: { tripCount, carried, loads, stores } }) => [tripCount, carried, loads, stores]),
    ).toEqual([
      [256, 0, 0, 1],
      [3000, 1, 2, 1],
      [255, 1, 1, 1],
      [3000, 0, 2, 1],
      [3000, 1, 2, 0],
    ]);
    expect(loops[0].features.criticalPath).toBe(1);
    expect(loops[4].features.criticalPath).toBeGreaterThan(loops[2].features.criticalPath);
  });

  it('best is the front of every combination of factors', async () => {
    const [{ input, kernel }, engine] = [await exampleKernel(unroll, 'audio-chain'), await unroll.load()];
    const problem = problemOf(unroll, input, { alpha: 0.8 });
    const all = unrollableLoops(kernel)
      .reduce<Design[]>(
        (designs, shape) =>
          designs.flatMap(({ factors }) =>
            factorsOf(shape).map((factor) => ({ factors: { ...factors, [shape.loop.name]: factor } })),
          ),
        [{ factors: {} }],
      )
      .map((design) => engine.evaluate(problem, design).metrics!);
    const { points, status } = await solved(unroll, input, { alpha: 0.8 });
    expect([status, all.length]).toEqual(['optimal', 7 * 5 * 7 * 7]);
    expect(points.map(({ metrics }) => metrics)).toEqual(
      nonDominated(all, ({ area, latency }) => [area, latency]),
    );
  });

  itWithGcc('keeps the outputs at factors that do not divide the trips', async () => {
    for (const id of ['audio-chain', 'image-stats']) {
      const { kernel, source } = await exampleKernel(unroll, id);
      const factors = Object.fromEntries(unrollableLoops(kernel).map(({ loop }) => [loop.name, 16]));
      expect(outputsUnderGcc(kernel, emit(kernel, { factors }))).toEqual(outputsUnderGcc(kernel, source));
    }
  });

  const [a, i] = [
    { name: 'a', type: 'int', dimensions: [40], scope: 'parameter' } as const,
    refer({ name: 'i', type: 'unsigned int' }),
  ];
  const loop = {
    name: 'down',
    line: 3,
    endLine: 4,
    body: [assign(refer(a, [i]), binary('+', refer(a, [binary('+', i, literal(3))]), i), { line: 4 })],
  };
  const kernelOf = (...body: Kernel['body']): Kernel => ({
    name: 'f',
    file: 'f.c',
    line: 1,
    variables: [
      { ...a, dimensions: [40] },
      { name: 'i', type: 'unsigned int', dimensions: [], scope: 'local' },
    ],
    body,
  });

  itWithGcc('keeps the outputs of an unsigned loop that counts down', () => {
    const kernel = kernelOf({
      ...loop,
      kind: 'for',
      iterator: 'i',
      from: literal(33, 'unsigned int'),
      limit: literal(0),
      step: -3,
    });
    const memory = randomMemory(kernel);
    runKernel(kernel, memory);
    expect(outputsUnderGcc(kernel, emit(kernel, { factors: { down: 4 } }))).toEqual(
      outputsIn(kernel, memory),
    );
  });

  it('refuses a kernel whose only loop does not count, at that loop', () => {
    expect(obstacleToUnrolling(kernelOf({ ...loop, kind: 'while', condition: i }))).toMatchObject({
      line: 3,
    });
  });

  it('the forest beats the commonest factor on programs that it has not seen', () => {
    const seeds = HELD_OUT_SEEDS.slice(0, 30);
    const [samples, { trees, commonest }] = [seeds.map(generateKernel).flatMap(samplesOf), forestFor(0.9)];
    const [ours, plain] = [
      scoreOf(samples, 0.9, (features) => predict(trees, features)),
      scoreOf(samples, 0.9, () => commonest),
    ];
    expect(seeds.filter((seed) => TRAINING_SEEDS.includes(seed))).toEqual([]);
    expect(ours.score).toBeGreaterThan(plain.score);
    expect(ours.error).toBeLessThan(plain.error);
  });
});
