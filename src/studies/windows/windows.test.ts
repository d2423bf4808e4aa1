import { beforeAll, describe, expect, it } from 'vitest';
import { range } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import { itWithGcc, outputsUnderGcc } from '../../testing/gcc';
import { compileKernels, exampleKernel, kernelNamed, lineIn } from '../../testing/kernels';
import { problemOf, solved } from '../../testing/problems';
import type { KernelInput } from '../kernel-input';
import type { Design } from './design';
import { emit } from './emit';
import { windowIn } from './find-window';
import { windows } from './study';
import { stepsOf, sweepOf } from './sweep';

const DESIGNS: Design[] = [
  { buffer: 'shift', datapaths: 5, inputWidth: 16 },
  { buffer: 'lines', datapaths: 3, inputWidth: 16 },
  { buffer: 'none', datapaths: 1, inputWidth: 16 },
];

describe('the examples', () => {
  it('a 3×3 window at stride 1 reuses two thirds, and an input W wide feeds W − 2 datapaths', async () => {
    const { points } = await solved(windows, (await exampleKernel(windows, 'sobel')).input, {
      method: 'paper',
    });
    expect(points.length).toBeGreaterThan(8);
    for (const { metrics } of points) {
      expect(metrics.reuse).toBeCloseTo(2 / 3, 12);
      expect(metrics.datapaths).toBe(metrics.inputWidth - 2);
    }
  });

  itWithGcc('have their windows, and the C for each buffer computes what they do', async () => {
    for (const [id, side] of Object.entries({ sobel: 3, 'block-sad': 4, 'max-filter': 8 })) {
      const { kernel, source } = await exampleKernel(windows, id);
      expect(windowIn(kernel)).toMatchObject({
        height: side,
        width: side,
        strideDown: 1,
        strideAcross: 1,
        columns: 101 - side,
      });
      const expected = outputsUnderGcc(kernel, source);
      for (const design of DESIGNS.slice(0, 2))
        expect(outputsUnderGcc(kernel, emit(kernel, design))).toEqual(expected);
    }
  });

  it('best is the front of all designs', async () => {
    const [{ input }, engine] = [await exampleKernel(windows, 'block-sad'), await windows.load()];
    const knobs = { inputWidth: 11, outputWidth: 4 };
    const problem = problemOf(windows, input, knobs);
    const all = DESIGNS.flatMap(({ buffer }) =>
      range(121).flatMap((index) => {
        const result = engine.evaluate(problem, {
          buffer,
          datapaths: 1 + (index % 11),
          inputWidth: 1 + Math.floor(index / 11),
        });
        return 'violations' in result ? [] : [[result.metrics.area, result.metrics.cycles]];
      }),
    );
    const { points } = await solved(windows, input, knobs);
    expect(points.map(({ metrics }) => [metrics.area, metrics.cycles])).toEqual(
      nonDominated(all, (costs) => costs),
    );
  });

  it('the cycles and reads are those of a walk through every step', async () => {
    const [{ input, kernel }, engine] = [await exampleKernel(windows, 'max-filter'), await windows.load()];
    const depths = DESIGNS.map((design) => {
      const { metrics } = engine.evaluate(problemOf(windows, input), design);
      const { frameWidth, freshWidth } = sweepOf(windowIn(kernel), design);
      const steps = [...stepsOf(windowIn(kernel), design)];
      expect(metrics!.reads).toBe(
        steps.reduce((total, { column }) => total + Math.min(freshWidth, frameWidth - column), 0),
      );
      return metrics!.cycles - steps.length;
    });
    expect(new Set(depths).size).toBe(1);
    expect(depths[0]).toBeLessThan(20);
  });
});

const SOURCE = `void strided(const short in[21 * 31], int out[10][10]) {
  for (int y = 0; y < 10; y++) {
    int row = 2 * y * 31;
    out[y][0] = -1;
    for (int x = 1; x < 10; x++) {
      out[y][x] = 0;
      for (int i = 0; i < 3; i++) for (int j = -2; j < 2; j++) out[y][x] += (i - j) * in[row + i * 31 + 3 * x + j];
    }
  }
}
int padded(const int a[9][13], const int b[9][13], const int gain[9], int out[9][13]) {
  int total = 0;
  for (int x = 0; x < 13; x++)
    for (int y = 0; y < 9; y++) {
      int sum = b[y][x] * gain[y];
      for (int i = -1; i <= 1; i++) if (y + i >= 0 && y + i < 9 && x > 0) sum += a[y + i][x - 1] - a[y + i][x];
      out[y][x] = sum; total += sum;
    }
  return total;
}
void planes(const float a[4][7][9], float b[4][7][9]) {
  for (int z = 1; z < 4; z++) for (int y = 1; y < 6; y++) for (int x = 1; x < 8; x++)
    b[z][y][x] = a[z][y - 1][x] + a[z][y + 1][x + 1] - a[z - 1][y][x - 1] * a[z - 1][y][x];
}
void fir(const float x[40], const float h[5], float y[36]) {
  for (int n = 0; n < 36; n++) { float s = 0; for (int k = 0; k < 5; k++) s += h[k] * x[n + 4 - k]; y[n] = s; }
}
int search(const short frame[9][12], int *place) {
  int best = 1000;
  for (int y = 0; y < 8; y++) for (int x = 0; x + 1 < 12; x++) {
    int match = (frame[y][x] + frame[y + 1][x + 1]) % 4;
    if (match >= best) continue;
    best = match; *place = 100 * y + x;
  }
  return best;
}
void in_place(int a[9][9]) {
  for (int y = 1; y < 8; y++) for (int x = 1; x < 8; x++)
    a[y][x] = a[y - 1][x] + a[y][x + 1];
}
void gather(const int a[64], const int at[8], int b[8]) {
  for (int i = 0; i < 8; i++)
    b[i] = a[at[i]] + a[at[i] + 1];
}
void product(const int a[8][8], const int b[8][8], int c[8][8]) {
  for (int u = 0; u < 8; u++) for (int v = 0; v < 8; v++) for (int w = 0; w < 8; w++) c[u][v] += a[u][w] * b[w][v];
}`;

describe('other kernels', () => {
  let input: KernelInput;
  beforeAll(async () => void (input = await compileKernels(windows, SOURCE)), 120_000);

  itWithGcc('strides, flat frames, guarded edges, planes and single rows are found and kept', () => {
    const shapes = { strided: [3, 4, 2, 3], padded: [3, 2, 1, 1], planes: [3, 2, 1, 1], fir: [1, 5, 1, 1] };
    for (const [name, [height, width, strideDown, strideAcross]] of Object.entries(shapes)) {
      const kernel = kernelNamed(input, name);
      expect(windowIn(kernel)).toMatchObject({ height, width, strideDown, strideAcross });
      const expected = outputsUnderGcc(kernel, SOURCE);
      for (const design of DESIGNS) expect(outputsUnderGcc(kernel, emit(kernel, design))).toEqual(expected);
    }
  });

  itWithGcc('a search that depends on the order gets line buffers, and no strips', async () => {
    const kernel = kernelNamed(input, 'search');
    expect(outputsUnderGcc(kernel, emit(kernel, DESIGNS[1]))).toEqual(outputsUnderGcc(kernel, SOURCE));
    const { reason } = await solved(windows, input, { kernel: 'search', method: 'paper', inputWidth: 8 });
    expect(reason).toContain(`k.c:${lineIn(SOURCE, 'best = match')}:`);
  });

  it.each([
    ['in_place', 'a[y][x] = a[y - 1][x]', 'has no window that can be buffered'],
    ['gather', 'a[at[i]]', 'is not affine'],
    ['product', 'int u = 0', 'has no window:'],
  ])('%s is refused at its line', async (kernel, text, message) => {
    const { status, reason } = await solved(windows, input, { kernel });
    expect([status, reason]).toEqual([
      'infeasible',
      expect.stringContaining(`k.c:${lineIn(SOURCE, text)}: ${kernel} ${message}`),
    ]);
  });
});
