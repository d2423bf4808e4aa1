import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readAsset } from '../cli/assets';
import { Counts } from '../model/program-queries';
import type { Sources } from '../model/source-file';
import { readExample } from '../studies/examples';
import { PROGRAM_EXAMPLES } from '../studies/program-input';
import { services } from '../testing/problems';

const hasGcov = ['gcc', 'gcov'].every((tool) => spawnSync(tool, ['--version']).status === 0);
if (!hasGcov) console.warn('Skipped the comparison with gcov, which is not installed.');

interface GcovLine {
  line_number: number;
  count: number;
  branches: { count: number }[];
}

function runUnderGcov({ files }: Sources) {
  const cwd = mkdtempSync(join(tmpdir(), 'paretoscope-'));
  try {
    for (const { name, content } of files) writeFileSync(join(cwd, name), content);
    const units = files.map(({ name }) => name).filter((name) => name.endsWith('.c'));
    execFileSync('gcc', ['-O0', '--coverage', '-ffp-contract=off', '-c', ...units], { cwd });
    execFileSync(
      'gcc',
      ['--coverage', ...units.map((name) => name.replace(/c$/, 'o')), '-lm', '-o', 'program'],
      { cwd },
    );
    const stdout = execFileSync('./program', { cwd, encoding: 'utf8' });
    const lines = new Map<string, GcovLine>();
    for (const unit of units) {
      const report = JSON.parse(
        execFileSync('gcov', ['-b', '--json-format', '--stdout', unit], { cwd, encoding: 'utf8' }),
      );
      for (const { file, lines: own } of report.files)
        for (const line of own) lines.set(`${file}:${line.line_number}`, line);
    }
    return { stdout, lines };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

describe.skipIf(!hasGcov)('against gcc and gcov', () => {
  it.each(PROGRAM_EXAMPLES)('$id has the same output, line counts and loop counts', async (example) => {
    const sources = await readExample(example, readAsset);
    const [program, reference] = [await services.profile(sources), runUnderGcov(sources)];
    expect(program.stdout).toBe(reference.stdout);

    // gcov also counts the closing brace of a function.
    const textAt = (place: string) =>
      String(sources.files.find(({ name }) => name === place.split(':')[0])!.content).split('\n')[
        Number(place.split(':')[1]) - 1
      ];
    const expected = [...reference.lines]
      .filter(([place]) => textAt(place).trim() !== '}')
      .map(([place, { count }]) => [place, count]);
    expect(
      Object.fromEntries(program.lines.map(({ file, line, count }) => [`${file}:${line}`, count])),
    ).toEqual(Object.fromEntries(expected));

    const counts = new Counts(program);
    program.loops.forEach(({ line, function: owner }, loop) => {
      const { count, branches } = reference.lines.get(`${program.functions[owner].file}:${line}`)!;
      // The last test on a loop's line leads into its body or out of it.
      expect(branches.slice(-2).map((branch) => branch.count)).toContain(counts.iterations(loop));
      expect(counts.loopEntries(loop) + counts.iterations(loop)).toBe(count);
    });
  });
});
