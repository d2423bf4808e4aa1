import { beforeAll, describe, expect, it } from 'vitest';
import { seededRandom } from '../../search/random';
import { itWithGcc, outputsUnderGcc } from '../../testing/gcc';
import { compileKernels, exampleKernel, kernelNamed, lineIn } from '../../testing/kernels';
import { problemOf, solved } from '../../testing/problems';
import type { KernelInput } from '../kernel-input';
import type { DdrProblem, Design } from './design';
import { engine } from './engine';
import { planIn } from './evaluate';
import { knobSchema } from './knobs';
import { Ddr } from './memory';
import { nestsOf } from './nests';
import { runOriginal } from './original';
import { runPipeline } from './pipeline';
import { ddr } from './study';

const DEFAULTS = knobSchema().parse({});
const problemOn = (input: KernelInput, knobs = {}) => problemOf(ddr, input, knobs) as unknown as DdrProblem;
const tiled = (name: string, sizes: Record<string, number>, doubleBuffered = true): Design => ({
  nests: {
    [name]: { tiles: Object.entries(sizes).map(([counter, size]) => ({ counter, size })), doubleBuffered },
  },
});

describe('the memory', () => {
  const timesOf = (addresses: number[], knobs = {}) => {
    const memory = new Ddr({ ...DEFAULTS, ...knobs });
    return addresses
      .map((address) => -memory.now + (memory.transfer('a', address, 1, 4, false), memory.now))
      .slice(1);
  };

  it('takes 10 ns within a row and 65 ns across rows', () => {
    expect(timesOf([0, 4, 1020, 1024, 0])).toEqual([10, 10, 65, 65]);
    expect(timesOf([0, 4, 1024], { tCK: 2.5, tRP: 10 })).toEqual([5, 55]);
  });

  it('keeps a row open in each bank', () => {
    expect(timesOf([0, 1024, 0, 1024, 4096, 0], { interleave: true })).toEqual([65, 10, 10, 65, 65]);
  });
});

describe('the examples', () => {
  it('the vector sum is slower at first, then gains until a block fills a row, and no further', async () => {
    const { input, kernel } = await exampleKernel(ddr, 'vector-sum');
    expect(runOriginal(nestsOf(kernel)[0], DEFAULTS, undefined, Infinity).time).toBe(16384 * 3 * 65 + 400);
    for (const [rowBytes, full] of [
      [1024, 256],
      [256, 64],
    ]) {
      const speedupAt = (i: number) =>
        engine.evaluate(problemOn(input, { rowBytes }), tiled('elements', { i })).metrics!.speedup;
      expect(speedupAt(1)).toBeLessThan(1);
      for (let size = 1; size < full; size *= 2)
        expect(speedupAt(2 * size)).toBeGreaterThan(1.015 * speedupAt(size));
      expect(speedupAt(full)).toBeCloseTo(65 / (10 + 55 / full), 1);
      expect(speedupAt(4 * full)).toBeCloseTo(speedupAt(full), 2);
    }
  });

  it('the product moves its result once, and sampled tiles time it as all tiles do', async () => {
    const [nest] = nestsOf((await exampleKernel(ddr, 'matrix-product')).kernel);
    const plan = planIn(tiled('product', { i: 4, j: 7, k: 3 }), nest)!;
    let moved = 0;
    const burst = ({
      array,
      kind,
      start,
      end,
    }: {
      array: string;
      kind: string;
      start: number;
      end: number;
    }) => void (moved += array === 'c' && kind !== 'wait' ? (end - start) / 10 : 0);
    const { time } = runPipeline(plan, DEFAULTS, { burst }, Infinity);
    expect([moved, plan.bytes]).toEqual([50 * 60, 4 * (2 * (4 * 3 + 3 * 7 + 4 * 7) + 4 * 7)]);
    expect(Math.abs(runPipeline(plan, DEFAULTS).time / time - 1)).toBeLessThan(0.05);
    expect(
      Math.abs(runOriginal(nest, DEFAULTS).time / runOriginal(nest, DEFAULTS, undefined, Infinity).time - 1),
    ).toBeLessThan(0.01);
  });

  itWithGcc('keep their outputs with tiles that do not divide', async () => {
    const designs = {
      copy: tiled('elements', { i: 300 }),
      'vector-sum': tiled('elements', { i: 77 }, false),
      'matrix-product': tiled('product', { j: 7, k: 9, i: 8 }),
    };
    for (const [id, design] of Object.entries(designs)) {
      const { input, kernel, source } = await exampleKernel(ddr, id);
      expect(outputsUnderGcc(kernel, engine.exportDesign!(problemOn(input), design, 'c'))).toEqual(
        outputsUnderGcc(kernel, source),
      );
    }
  });
});

const SOURCE = `void gemm(float beta, const float a[7][5], const float b[5][9], float c[7][9]) {
  for (int i = 0; i < 7; i++) {
    for (int j = 0; j < 9; j++) c[i][j] *= beta;
    for (int k = 0; k < 5; k++) for (int j = 0; j < 9; j++) c[i][j] += a[i][k] * b[k][j];
  }
}
void skewed(int a[9][9]) {
  rows: for (int i = 1; i < 9; i++) for (int j = 0; j < 8; j++)
    a[i][j] = a[i - 1][j + 1] + a[i][j] / 2;
}
void jacobi(float a[11], float b[11]) {
  for (int t = 0; t < 3; t++) {
    for (int i = 1; i < 10; i++) b[i] = (a[i - 1] + a[i + 1]) / 2;
    for (int i = 9; i > 0; i--) a[i] = b[i] - t;
  }
}
float solve(const float l[8][8], float x[8], short out[40]) {
  float total = 0;
  for (int i = 0; i < 8; i++) {
    float rest = x[i];
    for (int j = 0; j < i; j++) rest -= l[i][j] * x[j] / 512;
    x[i] = rest; total += rest;
  }
  for (int i = 0; i < 8; i += 2) for (int j = 0; j < 5; j++) if (l[j][i] > 50) out[j * 8 + i] = j;
  return total;
}
void strided(const int in[70], int out[35], int sums[5]) {
  for (int i = 0; i < 10; i += 2) for (int j = 0; j < 6; j++) { *out++ = in[j * 10 + 9 - i]; if (j > 2) sums[j - 2] += j; }
}
void gather(const int a[64], const int at[8], int b[8]) {
  for (int i = 0; i < 8; i++)
    b[i] = a[at[i]];
}`;

const TRIALS = 3;

describe('other kernels', () => {
  let input: KernelInput;
  beforeAll(async () => void (input = await compileKernels(ddr, SOURCE)), 120_000);

  itWithGcc('any tiling that is accepted keeps the outputs', () => {
    const random = seededRandom(5);
    for (const name of ['gemm', 'skewed', 'jacobi', 'solve', 'strided']) {
      const [kernel, problem] = [kernelNamed(input, name), problemOn(input, { kernel: name })];
      const expected = outputsUnderGcc(kernel, SOURCE);
      for (let accepted = 0, tried = 0; accepted < TRIALS; tried++) {
        expect(tried).toBeLessThan(1000);
        const nests = nestsOf(kernel).map(({ loop, axes }) => {
          const tiles = axes
            .map(({ counter, length }) => ({ counter, size: 1 + random.below(length), rank: random.next() }))
            .sort((a, b) => a.rank - b.rank);
          return [
            loop.name,
            {
              tiles: tiles.map(({ counter, size }) => ({ counter, size })),
              doubleBuffered: random.below(3) > 0,
            },
          ] as const;
        });
        const design = { nests: Object.fromEntries(nests) };
        if ('violations' in engine.evaluate(problem, design)) continue;
        expect(
          outputsUnderGcc(kernel, engine.exportDesign!(problem, design, 'c')),
          JSON.stringify(design),
        ).toEqual(expected);
        accepted++;
      }
    }
  });

  it('an illegal tiling is neither accepted nor emitted', () => {
    const [problem, square] = [problemOn(input, { kernel: 'skewed' }), tiled('rows', { i: 4, j: 4 }, false)];
    const fault = `line ${lineIn(SOURCE, 'a[i - 1][j + 1]')} would use a out of order`;
    expect(engine.evaluate(problem, square)).toEqual({ violations: [expect.stringContaining(fault)] });
    expect(() => engine.exportDesign!(problem, square, 'c')).toThrow(fault);
    expect(engine.evaluate(problem, tiled('rows', { i: 1, j: 4 }, false))).not.toHaveProperty('violations');
    expect(engine.evaluate(problem, tiled('rows', { i: 1, j: 4 }))).toEqual({
      violations: [expect.stringContaining('before the last one had stored it')],
    });
  });

  it('a kernel that is not affine is refused at its line', async () => {
    const { reason } = await solved(ddr, input, { kernel: 'gather' });
    expect(reason).toContain(`k.c:${lineIn(SOURCE, 'a[at[i]]')}: gather is not affine`);
  });
});
