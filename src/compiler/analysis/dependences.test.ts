import { beforeAll, describe, expect, it } from 'vitest';
import type { Program } from '../../model/program';
import { range } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { sourcesOfText } from '../../testing/problems';
import { loopLabelled } from '../../testing/programs';
import { profileProgram } from '../profile-program';

const SIZE = 9;
const random = seededRandom(11);
const subscript = () => ({ i: random.below(3), j: random.below(3), constant: random.below(4) });
type Reference = ReturnType<typeof subscript>[];

/** Nests of the form A[f(i, j)][g(i, j)] = A[h(i, j)][k(i, j)] + 1, some of them triangular. */
const NESTS = range(60).map((index) => {
  const written = [subscript(), subscript()];
  // Half of them read a neighbour of what they write, as real kernels do.
  const read =
    index % 2 ? [subscript(), subscript()] : written.map((each) => ({ ...each, constant: random.below(4) }));
  return { written, read, triangular: index % 3 === 0 };
});

const spell = (reference: Reference) =>
  `A${reference.map(({ i, j, constant }) => `[${i} * i + ${j} * j + ${constant}]`).join('')}`;

const SOURCE = `
int A[48][48], a[100], b[100], where[100], bins[16];
double L[20][20];
${NESTS.map(
  ({ written, read, triangular }, id) => `void nest${id}(void) {
  outer${id}: for (int i = 0; i < ${SIZE}; i++)
    inner${id}: for (int j = 0; j < ${triangular ? 'i' : SIZE}; j++) ${spell(written)} = ${spell(read)} + 1;
}`,
).join('\n')}
void scale(int *to, int *from, int n) { scaling: for (int i = 0; i < n; i++) to[i] = 2 * from[i]; }
void shift(int *to, int *from, int n) { shifting: for (int i = 0; i < n; i++) to[i] = from[i]; }
void clear(int *m, int rows, int n) { flat: for (int i = 0; i < rows; i++) for (int j = 0; j < n; j++) m[i * n + j]++; }
void bump(int *p) { ++*p; }
int main(void) {
  ${NESTS.map((_, id) => `nest${id}();`).join(' ')}
  scale(a, b, 100); scale(b, a, 50); shift(a + 1, a, 99); clear(a, 5, 20); clear(b, 10, 7);
  for (int i = 0; i < 100; i++) where[i] = i * 7 % 16;
  fourth: for (int i = 4; i < 100; i++) a[i] = a[i - 4] + 1;
  evens: for (int i = 0; i < 49; i++) a[2 * i] = a[2 * i + 1];
  down: for (int i = 98; i >= 0; i--) a[i] = a[i + 1];
  pointer: for (int *p = a; p != a + 100; p++) *p += 1;
  histogram: for (int i = 0; i < 100; i++) bins[where[i]]++;
  gather: for (int i = 0; i < 100; i++) a[i] = bins[where[i]];
  calling: for (int i = 0; i < 100; i++) bump(bins);
  for (int i = 0; i < 20; i++) for (int j = 0; j < i; j++) lu: for (int k = 0; k < j; k++) L[i][j] -= L[i][k] * L[k][j];
  int sum = 0;
  summing: for (int i = 0; i < 100; i++) sum += a[i];
  return sum == 0;
}`;

let program: Program;
beforeAll(async () => void (program = await profileProgram(sourcesOfText({ 'a.c': SOURCE }))));

/** The least distance at which each loop carries each kind of dependence, by trying all pairs of iterations. */
function simulate({ written, read, triangular }: (typeof NESTS)[number]) {
  const iterations = range(SIZE).flatMap((i) => range(triangular ? i : SIZE).map((j) => ({ i, j })));
  const cell = (reference: Reference, at: { i: number; j: number }) =>
    reference.map(({ i, j, constant }) => i * at.i + j * at.j + constant).join();
  const least = new Map<string, number>();
  for (const [kind, first, second] of [
    ['flow', written, read],
    ['anti', read, written],
    ['output', written, written],
  ] as const) {
    iterations.forEach((earlier, position) => {
      for (const later of iterations
        .slice(position + 1)
        .filter((at) => cell(second, at) === cell(first, earlier))) {
        const [loop, distance] =
          later.i > earlier.i ? ['outer', later.i - earlier.i] : ['inner', later.j - earlier.j];
        least.set(`${loop} ${kind}`, Math.min(distance, least.get(`${loop} ${kind}`) ?? Infinity));
      }
    });
  }
  return { least, footprint: new Set(iterations.map((at) => cell(written, at))).size };
}

it('misses no dependence of random affine nests, never overstates a distance, and is mostly exact', () => {
  let [exact, total] = [0, 0];
  NESTS.forEach((nest, id) => {
    const { least, footprint } = simulate(nest);
    for (const loop of ['outer', 'inner']) {
      for (const kind of ['flow', 'anti', 'output']) {
        const found =
          loopLabelled(program, loop + id).dependences.find((each) => each.kind === kind)?.distance ??
          Infinity;
        const actual = least.get(`${loop} ${kind}`) ?? Infinity;
        expect(found, `${loop}${id} ${kind}`).toBeLessThanOrEqual(actual);
        exact += Number(found === actual);
        total++;
      }
    }
    expect(
      loopLabelled(program, `outer${id}`).accesses.find(({ kind }) => kind === 'store')!.footprint,
    ).toBeGreaterThanOrEqual(footprint);
  });
  expect(exact / total).toBeGreaterThan(0.9);
});

describe('known loops', () => {
  const carriedBy = (label: string) =>
    loopLabelled(program, label)
      .dependences.map(({ kind, name, distance, evidence }) => `${kind} ${name} ${distance} ${evidence}`)
      .sort();

  it.each([
    ['fourth', ['flow a 4 affine']],
    ['evens', []],
    ['down', ['flow a 1 affine']],
    ['pointer', []],
    ['scaling', []],
    ['flat', []],
    ['gather', []],
    ['summing', ['scalar sum 1 affine']],
    ['shifting', ['anti to 1 observed', 'flow from 1 observed']],
    ['histogram', ['anti bins 1 observed', 'flow bins 1 observed', 'output bins 1 observed']],
    ['calling', ['flow p 1 observed']],
  ])('%s carries %j', (label, expected) => expect(carriedBy(label)).toEqual(expected));

  it('uses triangular bounds to see that only L[i][j] is carried in an LU update', () => {
    const { dependences } = program.loops[loopLabelled(program, 'lu').id];
    const moving = dependences
      .flatMap((each) => (each.kind === 'scalar' ? [] : [each.from, each.to]))
      .filter((id) => program.accesses[id].strides[0].bytes !== 0);
    expect([dependences.length, moving]).toEqual([3, []]);
  });

  it('takes an irregular footprint from the observed range', () => {
    expect(loopLabelled(program, 'gather').accesses.find(({ array }) => array === 'bins')).toMatchObject({
      pattern: 'irregular',
      footprint: 16,
      evidence: 'observed',
    });
  });
});
