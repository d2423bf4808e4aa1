import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import type { InputError } from '../../model/input-error';
import type { DriverDiagnostic, Program } from '../../model/program';
import { NO_BUILD_OPTIONS } from '../../model/source-file';
import { topKnob } from '../../studies/program-knobs';
import { DEFAULT_TECHNOLOGY } from '../../model/technology';
import { loopLabelled, timeOf } from '../../testing/programs';
import { profileProgram } from '../profile-program';
import { combine } from './interval';

const KERNELS = `#include <stdint.h>
#define N 24
#define GRID(name) name[N][N + 1]
typedef float matrix[N][N];
enum side { LEFT, RIGHT };
typedef struct { double x; int v[3]; struct { short at; } in; } point;
struct graph { int count; const float *weight; struct graph *next; };
extern int outside[N];
int copy[40], length;
static const int TABLE[5] = {1, 2, 3, 4, 5};

static void variable(int n, int m, double A[n][m + 1], const matrix C, point p[static 4], enum side e, int row[n], float *out) {
#pragma omp parallel for
  for (int i = 0; i < n; i++)
    cells: for (int j = 0; j <= m; j++) A[row[i]][j] += C[1][2] + p[e].v[p[i & 3].in.at];
  *out = 1;
}
int old(a, count, d) int a[N]; int count; int d[N]; {
  int sum = 0, i;
  down: for (i = count - 1; i >= 0; i--) sum += 900 * TABLE[a[i]] / d[i];
  return sum;
}
void globals(void) { for (int i = 0; i < length; i++) copy[i] = outside[i]; }
static void halve(float *line, int many) { while (many--) line[many] /= 2; }
void flat(int height, int width, int first, int steps, float M[4096], float GRID(G)) {
#pragma scop
  for (int t = 0; t < steps; t++)
    for (int i = first; i < height; i++) halve(M + i * width, width);
#pragma endscop
  G[N - 1][N]++;
}
void sparse(uint8_t starts[9], int columns[50], float values[50], float vector[7], float sparse[8]) {
#pragma ACCEL kernel
  for (int i = 0; i < 8; i++)
    entries: for (int j = starts[i]; j < starts[i + 1]; j++) sparse[i] += values[j] * vector[columns[j]];
}
void fours(int k, float scale, const float *restrict x, float *y) {
#pragma HLS pipeline II=1
  for (int i = 0; i < k; i += 4) *y += scale * x[i + 3];
}
float linked(float **rows, int u, int w, const struct graph *g) {
  float sum = 0;
  for (int i = 0; i < u; i++) for (int j = 0; j < w; j++) sum += rows[i][j];
  for (int i = 0; i < g->count; i++) sum += g->weight[i];
  return sum;
}
enum { SHORT = 11, LONG };
const int STRIDE = LONG - 2;
void mixed(int size, float any[size], float few[LONG], int tall, float grid[70], int far) {
  for (int i = 0; i < size; i++) any[i] += few[i];
  for (int i = 0; i < tall; i++) grid[i * STRIDE + 9] += few[0] > 1 ? few[far] : 0;
}
void running(int down, int across, int cells[150], int span, short samples[40]) {
  int k = 0;
  for (int i = 0; i < down; i++) for (int j = 0; j < across; j++) cells[k++] = i;
  for (short *p = samples; p < samples + span; p++) *p = 0;
}
void spare(float *to, int at) { to[at] = 0; }
`;

const SIZES = ['x=100', 'rows=4', 'rows_each=5', 'g_weight=9'].map((size) => `DRIVER_SIZE_${size}`);

const profile = (defines: string[], content = KERNELS, name = 'kernels.c') =>
  profileProgram({ files: [{ name, content }], build: { ...NO_BUILD_OPTIONS, defines } });

const valuesOf = ({ driver }: Program) =>
  Object.fromEntries(driver!.settings.map(({ macro, value }) => [macro.replace('DRIVER_', ''), value]));

describe('a generated driver', () => {
  let program: Program;
  beforeAll(
    async () =>
      void (program = await profile([
        ...SIZES,
        'DRIVER_ARG_m=9',
        'DRIVER_ARG_typo=1',
        'DRIVER_MAX_copy=5',
        'DRIVER_ARG_far=12',
      ])),
    120_000,
  );

  it('calls the functions that no other calls, static ones too', () => {
    expect(program.driver?.entries).toEqual([
      'variable',
      'old',
      'globals',
      'flat',
      'sparse',
      'fours',
      'linked',
      'mixed',
      'running',
    ]);
  });

  it('gives bounds and subscripts the sizes of their arrays', () => {
    expect(valuesOf(program)).toMatchObject({
      ...{
        ARG_count: '24',
        ARG_length: '24',
        ARG_height: '64',
        ARG_width: '64',
        ARG_first: '0',
        ARG_k: '100',
      },
      ...{ MAX_row: '63', MAX_p_in_at: '2', MAX_a: '4', MAX_columns: '6', MAX_g_count: '9' },
      ...{
        ARG_u: '4',
        ARG_w: '5',
        SIZE_out: '1',
        SIZE_y: '1',
        ARG_size: '12',
        ARG_tall: '7',
        ARG_down: '12',
        ARG_across: '12',
        ARG_span: '40',
      },
    });
    const iterations = ['cells', 'down', 'entries'].map((label) => loopLabelled(program, label).iterations);
    expect(iterations).toEqual([64 * 10, 24, 50]);
  });

  it('warns of a setting that names nothing or goes too far, and of a helper that it leaves out', () => {
    expect(program.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('no setting DRIVER_ARG_typo'),
      expect.stringContaining('given to far may'),
      expect.stringContaining('leaves out spare'),
    ]);
  });

  it('takes no part in the time, and offers no candidates', () => {
    const { driver, blocks, functions } = program;
    const own = blocks.filter((block) => functions[block.function].file === driver?.file);
    expect(new Set(own.map(({ forbidden }) => forbidden))).toEqual(
      new Set(['belongs to the generated driver']),
    );
    const kernels = driver!.entries.map((name) => timeOf(program, name).totalCycles);
    expect(timeOf(program).totalCycles).toBe(kernels.reduce((a, b) => a + b));
  });

  it('overruns nothing under gcc with its sanitizers, and prints the same', ({ skip }) => {
    skip(spawnSync('gcc', ['--version']).status !== 0, 'needs gcc');
    const cwd = mkdtempSync(join(tmpdir(), 'driver-'));
    writeFileSync(join(cwd, 'kernels.c'), KERNELS);
    writeFileSync(join(cwd, 'driver.c'), program.driver!.text!);
    const built = spawnSync('gcc', ['-w', '-fsanitize=address,undefined', 'driver.c'], {
      cwd,
      encoding: 'utf8',
    });
    const run = spawnSync('./a.out', { cwd, encoding: 'utf8', env: { ASAN_OPTIONS: 'detect_leaks=0' } });
    rmSync(cwd, { recursive: true });
    skip(/cannot find .*san/.test(built.stderr), "needs gcc's sanitizers");
    expect(program.stdout.match(/checksum \d/g)).toHaveLength(9);
    expect([built.stderr, run.stderr, run.stdout]).toEqual(['', '', program.stdout]);
  });

  it('asks by name for the sizes that it cannot know', async () => {
    const { diagnostics } = (await profile([]).catch((error: unknown) => error)) as InputError;
    expect(diagnostics).toMatchObject([
      {
        file: 'kernels.c',
        line: 37,
        message: expect.stringMatching(/fours needs the size of x;.*-D DRIVER_SIZE_x=/),
      },
      { line: 41, message: expect.stringContaining('rows, rows[], g.weight;') },
    ]);
    const asked = (diagnostics[0] as DriverDiagnostic).driver.settings.filter(({ value }) => !value);
    expect(asked.map(({ macro }) => macro).sort()).toEqual(SIZES.map((size) => size.split('=')[0]).sort());
  }, 120_000);

  it('drives a chosen function of a C++ file, and makes it the top', async () => {
    const source = `namespace dsp {
      const int N = 32;
      struct Pair { float re, im; float norm() const { return re * re + im * im; } };
      template <int K> float total(const Pair *p) { float s = 0; adding: for (int i = 0; i < K; i++) s += p[i].norm(); return s; }
      void power(const Pair (&x)[N], float &out) { out = total<N>(x); }
      void hook(void (*callback)()) { callback(); }
    }`;
    const driven = await profile(['DRIVER_ENTRY=power'], source, 'dsp.cpp');
    expect(driven.functions.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['dsp::total<32>', 'dsp::Pair::norm']),
    );
    expect(loopLabelled(driven, 'adding').iterations).toBe(32);
    expect(topKnob({ program: driven, technology: DEFAULT_TECHNOLOGY, warnings: [] }).parse(undefined)).toBe(
      'dsp::power',
    );
    await expect(profile([], source, 'dsp.cpp')).rejects.toThrow(/dsp.cpp:6: .*cannot make up callback/);
  }, 120_000);
});

it('an interval holds every result of its operator', () => {
  const operators: Record<string, (a: number, b: number) => number> = {
    ...{ '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b) },
    ...{ '%': (a, b) => a % b, '&': (a, b) => a & b, '|': (a, b) => a | b, '^': (a, b) => a ^ b },
    ...{ '<<': (a, b) => a << b, '>>': (a, b) => a >> b },
  };
  const ordered = fc
    .array(fc.integer({ min: 1, max: 20 }), { minLength: 3, maxLength: 3 })
    .map((three) => three.sort((a, b) => a - b));
  fc.assert(
    fc.property(ordered, ordered, (a, b) =>
      Object.entries(operators).every(([opcode, apply]) => {
        const [left, right] = [a, b].map(([low, , high]) => ({ low, high, sources: [] }));
        const { low, high } = combine(opcode, left, right);
        return low <= apply(a[1], b[1]) && apply(a[1], b[1]) <= high;
      }),
    ),
  );
});
