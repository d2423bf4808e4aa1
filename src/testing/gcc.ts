import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Memory, randomMemory } from '../model/kernel/interpret';
import type { Kernel } from '../model/kernel/kernel';
import { parametersOf, printDeclaration } from '../model/kernel/print';
import { elementsOf, isArray, isExternal, namesWritten } from '../model/kernel/walk';
import { itWith } from './tools';

const hasGcc = spawnSync('gcc', ['--version']).status === 0;

export const itWithGcc = itWith(hasGcc, 'gcc');

/** Compiles a program and returns what it prints. A subscript past its dimension stops it. */
export function runC(source: string, input?: Uint8Array): Buffer {
  const cwd = mkdtempSync(join(tmpdir(), 'gcc-'));
  try {
    writeFileSync(join(cwd, 'test.c'), source);
    const checks = [
      '-fsanitize=bounds',
      '-fsanitize-undefined-trap-on-error',
      '-Werror=implicit-function-declaration',
    ];
    const flags = ['-fsigned-char', '-fwrapv', '-ffp-contract=off', ...checks, 'test.c', '-lm', '-pthread'];
    const built = spawnSync('gcc', flags, { cwd, encoding: 'utf8' });
    if (built.status !== 0) throw new Error(`gcc refused:\n${built.stderr}`);
    const run = spawnSync('./a.out', { cwd, input, timeout: 60_000, maxBuffer: 2 ** 28 });
    if (run.status !== 0)
      throw new Error(`The program ended with ${run.signal ?? run.status}: ${run.stderr}`);
    return run.stdout;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const outputsOf = (kernel: Kernel) => {
  const written = namesWritten(kernel.body);
  return kernel.variables.filter(
    (each) => isExternal(each) && written.has(each.name) && (isArray(each) || each.scope === 'global'),
  );
};

/** The kernel's result, then all that it writes, as the interpreter left them. */
export function outputsIn(kernel: Kernel, memory: Memory): number[] {
  const names = [...(kernel.result ? [kernel.result] : []), ...outputsOf(kernel).map(({ name }) => name)];
  return names.flatMap((name) => [...memory.get(name)!]);
}

/** Calls the function in `source` that has the kernel's name and signature, and returns the same list as `outputsIn`. */
export function outputsUnderGcc(kernel: Kernel, source: string, memory = randomMemory(kernel)): number[] {
  const inputs = kernel.variables.filter(isExternal);
  const nameOf = ({ name, scope }: (typeof inputs)[number]) => (scope === 'global' ? name : `given_${name}`);
  const each = (variable: (typeof inputs)[number], action: (cell: string) => string) =>
    `for (int n = 0; n < ${elementsOf(variable)}; n++) { ${action(`((${variable.type} *)&${nameOf(variable)})[n]`)} }`;
  const call = `${kernel.name}(${parametersOf(kernel).map(nameOf).join(', ')})`;
  const defined = inputs.filter(
    (variable) => variable.scope === 'parameter' || source.includes(`extern ${printDeclaration(variable)};`),
  );
  const program = [
    '#include <stdio.h>\n#define main own_main',
    source,
    '#undef main',
    ...defined.map(
      (variable) => `${printDeclaration({ ...variable, name: nameOf(variable), isReadOnly: undefined })};`,
    ),
    'int main(void) { double cell;',
    ...inputs.map((variable) => each(variable, (cell) => `fread(&cell, 8, 1, stdin); ${cell} = cell;`)),
    kernel.result ? `cell = ${call}; fwrite(&cell, 8, 1, stdout);` : `${call};`,
    ...outputsOf(kernel).map((variable) =>
      each(variable, (cell) => `cell = ${cell}; fwrite(&cell, 8, 1, stdout);`),
    ),
    '}',
  ];
  const data = Buffer.concat(inputs.map(({ name }) => new Uint8Array(memory.get(name)!.buffer)));
  return [...new Float64Array(Uint8Array.from(runC(program.join('\n'), data)).buffer)];
}
