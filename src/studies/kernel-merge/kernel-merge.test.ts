import { beforeAll, expect, it } from 'vitest';
import { randomMemory, runKernel } from '../../model/kernel/interpret';
import { elementsOf, isExternal } from '../../model/kernel/walk';
import { range, sum } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { itWithGcc, runC } from '../../testing/gcc';
import { exampleInput, problemOf, services, solved, sourcesOfText } from '../../testing/problems';
import { kernelInput, type KernelInput } from '../kernel-input';
import type { Design, MergeProblem } from './design';
import { emitAccelerator, layOut } from './emit';
import type { WorkloadInput } from './input';
import { kernelMerge as study } from './study';
import { LIBRARY } from './workload/library';

const read = async (text: string) =>
  (await study.input.read(sourcesOfText({ 'w.workload': text }), services)) as WorkloadInput;

/** Compiles the fastest design, and gives each problem's arrays after it has run. */
async function runEmitted(
  input: WorkloadInput,
  knobs: Record<string, string | number>,
  inputsOf: (problem: number) => Record<string, ArrayLike<number>>,
) {
  const problem = problemOf(study, input, knobs) as MergeProblem;
  const workload = input.workloads.find(({ name }) => name === problem.knobs.kernel)!;
  const { offsets, words } = layOut(workload);
  const buffer = new Float64Array(words * problem.knobs.batch);
  for (const copy of range(problem.knobs.batch))
    for (const [name, values] of Object.entries(inputsOf(copy)))
      if (offsets.has(name)) buffer.set(values, copy * words + offsets.get(name)!);
  const { design } = (await solved(study, input, knobs)).points.at(-1)!;
  const main = `#include <stdio.h>
    word all[BATCH * WORDS]; double cell;
    int main(void) {
      for (int n = 0; n < BATCH * WORDS; n++) { fread(&cell, 8, 1, stdin); all[n] = cell; }
      accelerator(all);
      for (int n = 0; n < BATCH * WORDS; n++) { cell = all[n]; fwrite(&cell, 8, 1, stdout); }
    }`;
  const output = new Float64Array(
    Uint8Array.from(runC(emitAccelerator(problem, design as Design) + main, new Uint8Array(buffer.buffer)))
      .buffer,
  );
  return (copy: number, name: string) => {
    const start = copy * words + offsets.get(name)!;
    return [
      ...output.subarray(start, start + elementsOf(workload.arrays.find((array) => array.name === name)!)),
    ];
  };
}

it.each(['paper', 'best'])('Table 5: GEMM and SCALE on the two-unit accelerator, by %s', async (method) => {
  const cyclesOf = async (input: WorkloadInput) =>
    (await solved(study, input, { method, units: 'add mul, add' })).points[0].metrics.cycles;
  const gemm = await cyclesOf((await exampleInput(study, 'blas-gemm')) as WorkloadInput);
  expect(Math.abs(gemm / 274_540 - 1)).toBeLessThan(0.05);
  const scale = await read('T := mulsm(alpha, A[64][64])\nA := addm(T, B)');
  // The paper's accelerator cannot share one call between units.
  const { metrics } = (await solved(study, scale, { method, units: '+*, +', split: false })).points[0];
  expect(Math.abs(metrics.cycles / 8258 - 1)).toBeLessThan(0.05);
  expect(metrics.area).toBe(6);
});

it('Figure 4: a matrix product is run in the order i, k, j, and a lone reduction stalls', async () => {
  const { calls } = (await read('C := mulmm(A[64][64], B)\ny := mulmv(C, x)\nz := mulmv(D[1][64], y)'))
    .workloads[0];
  expect(
    calls.map(({ loops, reuseDistance }) => [loops.map(({ name }) => name).join(''), reuseDistance]),
  ).toEqual([
    ['ikj', 64],
    ['ki', 64],
    ['ik', 1],
  ]);
});

itWithGcc('the merged nest computes every kernel of Table 4, for each problem of a batch', async () => {
  const N = 7;
  const data = range(2).map((seed) => {
    const random = seededRandom(seed);
    const values = (count: number) => range(count).map(() => random.below(16) / 8);
    return {
      A: values(N * N),
      B: values(N * N),
      u: values(N),
      v: values(N).map((x) => x + 1),
      s: [1.5 + seed],
      t: [0.25],
    };
  });
  const expected = ({ A, B, u, v, s: [s], t: [t] }: (typeof data)[0]): Record<string, number[]> => {
    const matrix = (of: (i: number, j: number, a: number, b: number) => number) =>
      A.map((a, at) => of(Math.floor(at / N), at % N, a, B[at]));
    const dot = (count: number, of: (k: number) => number) => sum(range(count), of);
    const product = (i: number, j: number, count: number) => dot(count, (k) => A[i * N + k] * B[k * N + j]);
    return {
      'mulmm(A, B)': matrix((i, j) => product(i, j, N)),
      'multrmm(A, B)': matrix((i, j) => product(i, j, i + 1)),
      'mulmv(A, u)': u.map((_, i) => dot(N, (k) => A[i * N + k] * u[k])),
      'multrmv(A, u)': u.map((_, i) => dot(i + 1, (k) => A[i * N + k] * u[k])),
      'mulsm(s, A)': A.map((a) => s * a),
      'multrsm(s, A)': matrix((i, j, a) => (j <= i ? s * a : 0)),
      'mulsv(3, u)': u.map((x) => 3 * x),
      'muls(s, t)': [s * t],
      'trm(A)': matrix((i, j) => A[j * N + i]),
      'addm(A, B)': matrix((_i, _j, a, b) => a + b),
      'addv(u, v)': u.map((x, i) => x + v[i]),
      'adds(s, t)': [s + t],
      'addtrm(A, B)': matrix((i, j, a, b) => (j <= i ? a + b : 0)),
      'subm(A, B)': matrix((_i, _j, a, b) => a - b),
      'subcmv(A, v)': matrix((_, j, a) => a - v[j]),
      'subv(u, v)': u.map((x, i) => x - v[i]),
      'subs(s, t)': [s - t],
      'pmulm(A, B)': matrix((_i, _j, a, b) => a * b),
      'pmulv(u, v)': u.map((x, i) => x * v[i]),
      'oprodv(u, v)': matrix((i, j) => u[i] * v[j]),
      'sqrtv(u)': u.map(Math.sqrt),
      'sqrts(s)': [Math.sqrt(s)],
      'accsumcm(A)': u.map((_, j) => dot(N, (i) => A[i * N + j])),
      'cutminv(u)': u.map((x) => (x <= 0.1 ? 1 : x)),
      'divms(A, s)': A.map((a) => a / s),
      'divvs(u, s)': u.map((x) => x / s),
      'divcmv(A, v)': matrix((_, j, a) => a / v[j]),
      'set0m()': A.map(() => 0),
      'setidm()': matrix((i, j) => Number(i === j)),
      'setd1(A)': matrix((i, j, a) => (i === j ? 1 : a)),
      'MatScale(A[N][N], 42, N, N)': A.map((a) => 42 * a),
      'MatMulScaleA(r30, A, B, 2)': matrix((i, j, a) => 42 * a + 2 * product(i, j, N)),
    };
  };
  const calls = Object.keys(expected(data[0]));
  expect(calls).toHaveLength(Object.keys(LIBRARY).length);
  const input = await read([`N = ${N}`, ...calls.map((call, at) => `r${at} :=\n  ${call}`)].join('\n'));
  const result = await runEmitted(input, { batch: 2 }, (copy) => data[copy]);
  for (const copy of [0, 1])
    Object.values(expected(data[copy])).forEach((values, at) =>
      expect(result(copy, `r${at}`), calls[at]).toEqual(values.map(Math.fround)),
    );
});

const KERNELS = `#include <math.h>
#define N 9
void gemm(float alpha, float C[N][N], float A[N][N], float B[N][N]) {
  for (int i = 0; i < N; i++) for (int j = 0; j < N; j++) {
    float total = 0;
    for (int k = 0; k < N; k++) total += alpha * A[i][k] * B[k][j];
    C[i][j] = total - C[i][j];
  }
}
void solve(double L[N][N], double x[N]) {
  for (int i = 0; i < N; i++) {
    for (int j = 0; j < i; j++) x[i] -= L[i][j] * x[j];
    x[i] /= L[i][i] + 1;
  }
}
void seidel(float A[N][N]) {
  for (int i = 1; i < N - 1; i++) for (int j = N - 2; j > 0; j--) A[i][j] = (A[i - 1][j - 1] + A[i][j + 1] + A[i + 1][j]) / 3;
}
void clip(int a[N * N], int most[N], float b[N]) {
  for (int i = 0; i < N; i += 2) for (int j = i; j < N; j++) {
    int at = i * N + j;
    if (a[at] > most[j]) most[j] = a[at] / 7 + i;
    if (i == j) b[i] = sqrtf(b[i]);
  }
}
void gather(int at[N], float a[N]) {
  for (int i = 0; i < N; i++)
    a[i] = a[at[i] % N];
}`;
let own: WorkloadInput;
let originals: KernelInput;
let compiled: typeof services;

beforeAll(async () => {
  const sources = sourcesOfText({ 'k.c': KERNELS });
  const program = await services.profile({ ...sources, withKernels: true });
  compiled = { profile: async () => program };
  own = (await study.input.read(sources, compiled)) as WorkloadInput;
  originals = await kernelInput(async () => () => undefined).read(sources, compiled);
});

itWithGcc('kernels in C give what the interpreter gives for their source', async () => {
  expect(own.workloads.map(({ name }) => name).sort()).toEqual(['clip', 'gemm', 'seidel', 'solve']);
  for (const { name } of own.workloads) {
    const kernel = originals.kernels.find((each) => each.name === name)!.kernel!;
    const memory = randomMemory(kernel);
    const outside = kernel.variables.filter(isExternal).map((variable) => variable.name);
    const result = await runEmitted(own, { kernel: name }, () =>
      Object.fromEntries(outside.map((each) => [each, memory.get(each)!])),
    );
    runKernel(kernel, memory);
    for (const array of outside)
      expect(result(0, array), `${array} of ${name}`).toEqual([...memory.get(array)!]);
  }
});

it('names the line at which a kernel in C stops being affine, and a call that does not fit its parameters', async () => {
  const withC = (text: string) =>
    study.input.read(sourcesOfText({ 'k.c': KERNELS, 'w.workload': text }), compiled);
  await expect(withC('a := gather(at)')).rejects.toThrow(/k.c:\d+.*gather is not affine/);
  await expect(withC('\nx := solve(L[9][8])')).rejects.toThrow(
    /w.workload:2.*L is 9 × 8, and its parameter L is 9 × 9/,
  );
});

it.each([
  ['N = 8\nC := mulmm(A[N][4], B[5][N])', /:2.*sizes do not match in mulmm: A is 8 × 4, and B is 5 × 8/],
  ['y := mulmv(A[4][4], x)\nz := addm(y, A)', /:2.*y is a vector of 4, where addm needs a matrix/],
  ['y := frobnicate(x)', /:1.*no kernel frobnicate/],
  ['y := addv(mulsv(2, x), z)', /:1.*a line holds one call/],
  ['y := sqrtv(x[M])', /:1.*M has no value/],
])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

it('refuses a stream that runs a call too early', async () => {
  const input = await read('T := mulsm(2, A[4][4])\nU := addm(T, A)');
  const steps = [
    [
      { unit: 0, problem: 0, call: 'T' },
      { unit: 1, problem: 0, call: 'U' },
    ],
  ];
  expect(
    (await study.load()).evaluate(problemOf(study, input), { units: [['mul'], ['add']], steps }),
  ).toEqual({
    violations: ['In problem 0, U starts before T is done.'],
  });
});
