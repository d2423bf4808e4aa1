import { expect, it } from 'vitest';
import { NO_BUILD_OPTIONS, type SourceFile } from '../model/source-file';
import { loopLabelled } from '../testing/programs';
import { profileProgram } from './profile-program';
import { looksLikeC, looksLikeCpp } from './project';

const profile = (...files: SourceFile[]) => profileProgram({ files, build: NO_BUILD_OPTIONS });

it('takes old C in Latin-1 with CRLF, pragmas, OpenMP and a header from above', async () => {
  const text = `/* Größe */
#include <stdio.h>
#include <omp.h>
#include "../include/size.h"
twice(x) int x; { return 2 * x; }
void main() {
  int i, sum = omp_get_thread_num();
  omp_set_num_threads(4);
#pragma omp parallel for reduction(+:sum)
  adding: for (i = 0; i < SIZE; i++) {
#pragma HLS unroll factor=2
    sum += twice(i);
  }
  printf("%d on %d, %d", sum, omp_get_max_threads(), omp_get_wtime() >= 0);
}`;
  const program = await profile(
    { name: 'src/old.c', content: new Uint8Array(Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')) },
    { name: 'include/size.h', content: '#define SIZE 10' },
  );
  expect(program).toMatchObject({ stdout: '90 on 1, 1', warnings: [] });
  expect(program.lines).toContainEqual({ file: 'src/old.c', line: 12, count: 10 });
}, 120_000);

it('runs C++, where a loop over a vector can become hardware', async () => {
  const content = `#include <cstdio>
#include <vector>
class Filter {
  std::vector<int> taps;
public:
  Filter(int n) : taps(n, 2) {}
  int step(const int *x) const {
    int sum = 0;
    taps: for (size_t i = 0; i < taps.size(); i++)
      sum += taps[i] * x[i];
    return sum;
  }
};
static Filter filter(4);
int main() { int x[] = {1, 2, 3, 4}; std::printf("%d", filter.step(x)); }`;
  const program = await profile({ name: 'filter.cpp', content });
  const { blocks, function: owner } = program.regions[loopLabelled(program, 'taps').region];
  const operations = blocks
    .flatMap((id) => program.blocks[id].operations)
    .map((id) => program.operations[id]);
  expect([program.stdout, program.functions[owner].name]).toEqual(['20', 'Filter::step']);
  expect(operations.filter(({ opcode, line }) => /call|opaque/.test(opcode) || line > 10)).toEqual([]);
}, 120_000);

it.each([
  ['a.cpp', '#include "ap_int.h"', /^a.cpp:1:10: error: ap_int.h is not available/],
  ['a.c', '\n#include <setjmp.h>', /^a.c:2: error: setjmp.h is not available/],
  ['a.cpp', 'int main() { throw 1; }', /^a.cpp:1:14: error: .*'throw' with exceptions disabled/],
])(
  'refuses by name: %s %s',
  (name, content, message) => expect(profile({ name, content })).rejects.toThrow(message),
  120_000,
);

it.each([
  ['void f(float a[8])\n{\n}', 'c'],
  ['/* std::sort */ static inline unsigned *f(int n, // rows\n int *p) { return g(a & b, c); }', 'c'],
  ['int f(a, n)\nint a[4]; int n;\n{ }', 'c'],
  ['#ifdef __cplusplus\nextern "C" {\n#endif\nvoid f(void) {}', 'c'],
  ['void f(float a[8], float &sum) { }', 'c++'],
  ['#include <vector>', 'c++'],
  ['template <int N> int f(int x) { return N; }', 'c++'],
  ['digraph g { cpu -> ram [label="f(x) {"] }', 'other'],
  ['master,slave,bandwidth (MB/s)\ncpu,ram,3', 'other'],
  ['@TASK_GRAPH 0 {\nPERIOD 300\n}', 'other'],
])('tells what pasted text is: %j', (text, kind) => {
  expect(!looksLikeC(text) ? 'other' : looksLikeCpp(text) ? 'c++' : 'c').toBe(kind);
});
