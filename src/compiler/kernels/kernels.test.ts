import { beforeAll, describe, expect, it } from 'vitest';
import { valueAt } from '../../model/kernel/affine';
import { analyse } from '../../model/kernel/analysis';
import { carriedBy, dependencesOf } from '../../model/kernel/dependences';
import { randomMemory, runKernel } from '../../model/kernel/interpret';
import type { Statement } from '../../model/kernel/kernel';
import { printKernel } from '../../model/kernel/print';
import { carriedScalars, isReduction } from '../../model/kernel/scalars';
import { allLoops } from '../../model/kernel/walk';
import { chosenKernel, judgeKernels } from '../../studies/kernel-choice';
import { type KernelInput, kernelInput } from '../../studies/kernel-input';
import { itWithGcc, outputsIn, outputsUnderGcc } from '../../testing/gcc';
import { services, sourcesOfText } from '../../testing/problems';

const SOURCE = `#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
typedef struct { float x, y; int tags[2]; } point;
enum { ROWS = 6, COLUMNS };
static const int8_t WEIGHTS[2][3] = {{1, -2}, {3, 4, 5}};
int total[4];
void product(int n, float alpha, float a[n][n], const float *b, float c[ROWS * ROWS]) {
  rows: for (int i = 0; i < n; i++)
    columns: for (int j = 0; j <= n - 1; ++j) {
      float sum = 0;
      int row = i * n;
      terms: for (int k = 0; k != n; k++) sum += alpha * a[i][k] * *(b + k * n + j);
      c[row + j] = sum / 3;
    }
}
void wave(int g[ROWS * COLUMNS]) {
  for (int t = 0; t < 2; t++)
    for (int i = ROWS - 2; i >= 1; i--)
      for (int j = 1; j < COLUMNS - 1; j += 2)
        if (j > i - 2) g[i * COLUMNS + j] = g[(i + 1) * COLUMNS + j] - g[i * COLUMNS + j + 1] + g[j];
}
void stepped(const uint8_t *in, uint8_t *out) {
  int k = 0, i = 0;
  while (i < 4) { for (int j = 0; j < 3; j++) *out++ = (in[k++] << 3) - WEIGHTS[i & 1][j]; i++; }
}
static int find(const int *row, int wanted) { for (int i = 0; i < 5; i++) if (row[i] > wanted) return i; return -1; }
static int clamp(int x, int most) { if (x < 0) return 0; if (x > most) return most; return x; }
static void swap(int *a, int *b) { int t = *a; *a = *b; *b = t; }
unsigned tangled(int m[4][5], double d[4]) {
  unsigned hash = 7; int low = 1, high = 2, spare[6] = {1, 2}; short copy[5];
  for (int i = 0; i < 4; i++) {
    int at = i > 0 && find(m[i], 60) >= 0 ? find(m[i], 60) : clamp(m[i][0] - 50, 4);
    swap(&low, &high); swap(&m[i][at], spare + i);
    memset(copy, 0, sizeof copy); memcpy(m[0], m[1], 2 * sizeof(int));
    switch (at) { case 0: hash += 3; case 1: case 2: hash ^= -low; break; default: hash *= 2654435761u; }
    do { copy[at] -= 30000; if (at == 3) continue; hash = hash >> 3 | hash << 29; } while (at-- > 0);
    for (int j = 1; j < 30; j *= 2) { if (j == 4) continue; total[i] += copy[1] / j % 7 - (j - low); }
    d[i] = sqrt(d[i]) - -(float)hash / 3 + (double)(at / 2);
  }
  return hash;
}
void move(point p[3]) { point q; for (int i = 1; i < 3; i++) { q = p[i - 1]; p[i].x += q.y * q.tags[1]; } }
void noisy(int a[8]) {
  int sum = 0;
  for (int i = 0; i < 8; i++) sum += a[i];
  printf("%d", sum);
}
static int pick(const int *from, int at) { return from[at]; }
int lookup(const int *table, int *copy) { int at = 5; while (at < 30) at += 4 + pick(table, at); copy[0] = table[6] + 1; return at; }
int again(int n) { return n ? again(n - 1) : 0; }
int main(void) {
  static float a[6][6], b[36], c[36]; static int g[42], m[4][5]; static uint8_t in[12], out[12]; static double d[4]; static point p[3];
  for (int i = 0; i < 50; i++) product(6, 2, a, b, c);
  wave(g); stepped(in, out); tangled(m, d); move(p); noisy(g); lookup(g, g + 6);
  return again(2);
}`;

const lineOf = (text: string) => SOURCE.split('\n').findIndex((line) => line.includes(text)) + 1;

describe('kernels from source', () => {
  let input: KernelInput;
  const named = (name: string) => input.kernels.find((each) => each.name === name)!.kernel!;
  const loopOf = (name: string, index: number) => allLoops(named(name).body)[index];
  beforeAll(async () => {
    const kind = kernelInput(() => Promise.resolve((kernel) => analyse(kernel).obstacle));
    input = await kind.read(sourcesOfText({ 'all.c': SOURCE }), services);
  }, 120_000);

  it('starts at the hottest function, with its sizes and its pointers measured', () => {
    expect(input.kernels.find(({ obstacle }) => !obstacle)?.name).toBe('product');
    expect(named('product').variables.slice(0, 5)).toMatchObject([
      { name: 'n', size: 6 },
      { name: 'alpha', type: 'float' },
      { dimensions: [6, 6] },
      { dimensions: [36], isReadOnly: true },
      { dimensions: [36] },
    ]);
    expect(loopOf('product', 2)).toMatchObject({
      name: 'terms',
      line: lineOf('terms:'),
      observed: { mean: 6, most: 6 },
    });
  });

  itWithGcc('the interpreter and the printed kernel compute what gcc makes of the source', () => {
    for (const kernel of ['product', 'wave', 'stepped', 'tangled', 'clamp'].map(named)) {
      const expected = outputsUnderGcc(kernel, SOURCE);
      const memory = randomMemory(kernel);
      runKernel(kernel, memory);
      expect(outputsIn(kernel, memory)).toEqual(expected);
      expect(outputsUnderGcc(kernel, printKernel(kernel))).toEqual(expected);
    }
  });

  it('splits a struct into its fields, and takes a loop out of a function that prints', () => {
    expect(printKernel(named('move'))).toContain('p_x[i] += q_y * q_tags[1];');
    expect(printKernel(named(`noisy:L${lineOf('sum += a[i]')}`))).toContain('sum[0] += a[i];');
  });

  it('measures a pointer from its start, through callees, and warns of arrays that overlap', () => {
    const kernels = input.kernels
      .filter(({ name }) => name === 'lookup')
      .map(({ obstacle, ...rest }) => rest);
    const { warnings } = judgeKernels(
      { ...input, warnings: [], program: { ...input.program, kernels } },
      () => undefined,
    );
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('copy and table overlapped'),
      expect.stringContaining('takes the length of table to be 30'),
    ]);
  });

  it('says at which line a kernel stops', () => {
    const reasons = ['tangled', 'noisy', 'again'].map((name) => chosenKernel(input, name));
    expect(reasons).toEqual([
      { reason: `all.c:${lineOf('int find')}: tangled is not affine: it leaves a loop early.` },
      { reason: `all.c:${lineOf('printf("')}: noisy calls printf, which cannot become hardware.` },
      { reason: `all.c:${lineOf('int again')}: again calls again recursively.` },
    ]);
    const whole = { ...input, program: { ...input.program, kernels: input.kernels } };
    expect(() => judgeKernels(whole, () => ({ message: 'is no good', line: 3 }))).toThrow(
      /all.c:3: error: product is no good/,
    );
  });

  it.each(['product', 'wave', 'stepped'])(
    'finds the addresses and dependences that a run of %s shows',
    (name) => {
      const kernel = named(name);
      const memory = randomMemory(kernel);
      const { accesses, obstacle } = analyse(kernel);
      const trace: { access: (typeof accesses)[number]; element: number; at: number[] }[] = [];
      let [last, position]: [Statement | undefined, number] = [undefined, 0];
      runKernel(kernel, memory, {
        access(array, element, _, statement) {
          const own = accesses.filter((each) => each.statement === statement);
          position = statement === last ? (position + 1) % own.length : 0;
          last = statement;
          const access = own[position];
          const at = access.loops.map(({ iterator }) => memory.get(iterator)![0]);
          const iterators = Object.fromEntries(
            access.loops.map(({ iterator }, depth) => [iterator, at[depth]]),
          );
          if (array.scope !== 'constant') expect(valueAt(access.address!, iterators)).toBe(element);
          trace.push({ access, element, at });
        },
      });
      const found = [...dependencesOf(kernel)];
      const seen = new Set<unknown>();
      trace.forEach((first, index) => {
        for (const second of trace.slice(index + 1)) {
          if (first.access.array !== second.access.array || first.element !== second.element) continue;
          if (first.access.kind === 'read' && second.access.kind === 'read') continue;
          const gaps = first.access.loops.map(
            ({ step }, depth) => Math.sign(step) * (second.at[depth] - first.at[depth]),
          );
          const level = [...gaps, 1].findIndex((gap) => gap !== 0);
          const match = found.find(
            (each) => each.from === first.access && each.to === second.access && each.level === level,
          )!;
          expect(
            gaps.every((gap, depth) => match.distance(depth).low <= gap && gap <= match.distance(depth).high),
          ).toBe(true);
          seen.add(match);
        }
      });
      expect([obstacle, seen.size]).toEqual([undefined, found.length]);
    },
  );

  it('tells what a loop carries', () => {
    const [kernel, columns, terms] = [named('product'), loopOf('product', 1), loopOf('product', 2)];
    expect([carriedScalars(kernel, columns), [...carriedBy(kernel, columns)]]).toEqual([[], []]);
    expect([carriedScalars(kernel, terms), isReduction(terms, 'sum')]).toEqual([['sum'], true]);
    const flows = [...carriedBy(named('wave'), loopOf('wave', 1))].filter(({ kind }) => kind === 'flow');
    expect(flows.map((each) => [each.distance(1), each.distance(2)])).toMatchObject([
      [
        { low: 1, high: 1 },
        { low: 0, high: 0 },
      ],
    ]);
  });
});
