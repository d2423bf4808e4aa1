import { beforeAll, describe, expect, it } from 'vitest';
import type { InputError } from '../model/input-error';
import type { Program } from '../model/program';
import { sourcesOfText } from '../testing/problems';
import { loopLabelled, regionReports, timeOf } from '../testing/programs';
import { DEFAULT_LIMITS, MEBIBYTE } from './limits';
import { profileProgram } from './profile-program';

const AWKWARD = `#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int data[40];
struct point { char tag; double weight[3]; } points[10];
int find(int wanted) {
  search: for (int i = 0; i < 40; i++)
    if (data[i] == wanted) return i;
  return -1;
}
int tangle(int n) {
  int steps = 0;
  if (n & 1) goto odd;
even:
  steps += 2;
odd:
  steps++;
  if (--n > 0) goto even;
  return steps;
}
int factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
int compare(const void *a, const void *b) { return *(const int *)b - *(const int *)a; }
int sum(int n) { int s = 0; adding: for (int i = 0; i < n; i++) s += i; return s; }
int few(void) { return sum(10); }
int many(void) { return sum(1000); }
void allocate(void) { free(malloc(8)); }
int indirect(int (*f)(int)) { return f(3); }
void copy(void) { int local[40]; memcpy(local, data, sizeof local); data[0] = local[data[1] & 7]; }
int main(void) {
  int total = 0, i = 0;
  filling: do data[i] = 3 * i; while (++i < 40);
  skipping: while (i-- > 0) {
    if (i & 1) continue;
    switch (i % 3) { case 0: total++; case 1: total += 2; break; default: total--; }
  }
  endless: for (;;) if (++i == 6) break;
again:
  total += i;
  if (--i) goto again;
  never: for (int k = 0; k < i; k++) total++;
  fields: for (int k = 0; k < 10; k++) points[k].weight[1] = k;
  total += find(9) + find(1) + tangle(5) + factorial(5) + few() + many() + indirect(tangle);
  allocate();
  copy();
  qsort(data, 40, sizeof(int), compare);
  printf("%d\\n", total);
  exit(3);
}
`;

describe('awkward control flow', () => {
  let program: Program;
  beforeAll(async () => void (program = await profileProgram(sourcesOfText({ 'a.c': AWKWARD }))));
  const functionNamed = (name: string) =>
    regionReports(program).find((region) => region.kind === 'function' && region.function === name)!;

  it.each([
    ['search', 2, 4 + 40],
    ['adding', 2, 1010],
    ['filling', 1, 40],
    ['skipping', 1, 40],
    ['endless', 1, 7],
    ['again', 1, 6],
    ['never', 1, 0],
  ])('counts the loop %s', (label, entries, iterations) => {
    expect(regionReports(program)[loopLabelled(program, label).region]).toMatchObject({
      kind: 'loop',
      label,
      entries,
      iterations,
    });
  });

  it('keeps the exit status, and counts callbacks and recursive calls', () => {
    expect(program.exitCode).toBe(3);
    expect(functionNamed('factorial').entries).toBe(5);
    expect(functionNamed('tangle').entries).toBe(2);
    expect(functionNamed('compare').entries).toBeGreaterThanOrEqual(39);
  });

  it('keeps irreducible flow in one branch', () => {
    const kinds = regionReports(program)
      .filter((region) => region.function === 'tangle')
      .map(({ kind }) => kind);
    expect(kinds).toContain('branch');
    expect(kinds).not.toContain('loop');
  });

  it.each([
    ['factorial', /calls factorial, which is recursive/],
    ['allocate', /calls malloc, which manages the heap \(line 26\)/],
    ['indirect', /through a pointer/],
    ['main', /recursive|I\/O/],
  ])('says why %s stays in software', (name, reason) =>
    expect(functionNamed(name).forbidden).toMatch(reason),
  );

  it('allows a block copy, and measures it', () => {
    expect(functionNamed('copy').forbidden).toBeUndefined();
    expect(program.contexts.flatMap(({ copiedBytes }) => Object.values(copiedBytes))).toEqual([160]);
  });

  it("gives a shared callee's time to the right caller", () => {
    expect(timeOf(program, 'many').totalCycles).toBeGreaterThan(50 * timeOf(program, 'few').totalCycles);
  });

  it('strides over padded structures', () => {
    expect(loopLabelled(program, 'fields').accesses).toMatchObject([
      { array: 'points', strideBytes: 32, footprint: 10 },
    ]);
  });
});

it('builds several files with headers, macros, arguments, input files and old habits', async () => {
  const latin1 = Uint8Array.from(
    [
      ...'/* caf\xe9 */\r\n#include "../include/size.h"\r\nstatic int own = 7;\r\nint part(void) { return own * SIZE; }\r\n',
    ],
    (letter) => letter.charCodeAt(0),
  );
  const sources = sourcesOfText(
    {
      'src/main.c': `#include <stdio.h>\n#include <size.h>\n#include "piece.c"\nstatic int own = 1;\ndouble big[2000][2000];\ninline int twice(int x) { return 2 * x; }
        void main(int argc, char **argv) { int a, b; fscanf(fopen(argv[1], "r"), "%d", &a); scanf("%d", &b); big[a][b] = 1;
          printf("%d %d %d %s %d %d\\n", part() + own, twice(a), b, argv[2], piece(SCALE), fopen("/etc/passwd", "r") == 0); }`,
      'src/piece.c': 'piece(x) int x; { return x + 1; }',
      'src/part.c': latin1,
      'include/size.h': '#define SIZE 3',
      'data/in.txt': '21',
      'typed.txt': '5',
    },
    {
      includeDirectories: ['include'],
      defines: ['SCALE=9'],
      arguments: ['in.txt', 'naïve'],
      stdin: 'typed.txt',
    },
  );
  const program = await profileProgram(sources);
  expect(program.stdout).toBe('22 42 5 naïve 10 1\n');
  expect(program.functions.find(({ name }) => name === 'piece')?.file).toBe('src/piece.c');
});

describe('bad programs', () => {
  const limits = { ...DEFAULT_LIMITS, steps: 5e6, outputBytes: MEBIBYTE, memoryBytes: 128 * MEBIBYTE };
  const failureOf = (body: string, before = '') =>
    profileProgram(
      sourcesOfText({ 'bad.c': `${before}\nint main(int argc, char **argv) {\n${body}\n}\n` }),
      undefined,
      limits,
    ).then(
      () => 'no failure',
      (error: InputError) => error.message,
    );

  it('shows a compile error with its caret', async () => {
    expect(await failureOf('  return missing + 1;')).toBe(
      "bad.c:3:10: error: use of undeclared identifier 'missing'\n    3 |   return missing + 1;\n      |          ^~~~~~~",
    );
  });

  it.each([
    [
      'an undefined function',
      'return absent();',
      'int absent(void);',
      /^bad.c:3: error: absent is undefined/,
    ],
    ['a division by zero', 'return 7 / (argc - 1);', '', /^bad.c:3: .*division by zero/],
    [
      'a null pointer',
      'int *p = 0; *p = argc; return 0;',
      '',
      /^bad.c:3: .*wrote memory through a null pointer/,
    ],
    ['a wild pointer', 'return argv[argc << 28][0];', '', /^bad.c:3: .*read memory out of bounds/],
    [
      'a failed assertion',
      'assert(argc == 5);',
      '#include <assert.h>',
      /^bad.c:3: .*Assertion failed: argc == 5/,
    ],
    [
      'endless recursion',
      'return down(argc);',
      'int down(int n) { return 1 + down(n + 1); }',
      /stack overflow/,
    ],
    ['an endless loop', 'while (1);', '', /^bad.c:3: .*limit of 5,000,000 loop iterations/],
    ['endless output', 'for (;;) puts("y");', '#include <stdio.h>', /^bad.c:3: .*output limit of 1 MiB/],
    [
      'runaway allocation',
      'for (;;) malloc(1 << 20);',
      '#include <stdlib.h>',
      /^bad.c:3: .*memory limit of 128 MiB/,
    ],
  ])('names %s', async (_, body, before, message) => expect(await failureOf(body, before)).toMatch(message));

  it('asks for a function to run', async () => {
    await expect(profileProgram(sourcesOfText({ 'k.c': 'int table[4];' }))).rejects.toThrow(
      /k.c: error: there is no main/,
    );
  });
});
