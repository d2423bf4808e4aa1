import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { SourceFile } from '../model/source-file';

export const hasIcarus = spawnSync('iverilog', ['-V']).status === 0;

export interface Verdict {
  testbench: string;
  output: string;
  /** Only where it passed. */
  cycles?: number;
  estimated?: number;
}

/** Writes files into a folder of their own for as long as `work` takes. */
function inFolder<Result>(files: readonly SourceFile[], work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'icarus-'));
  try {
    for (const { name, content } of files) writeFileSync(join(folder, name), content);
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs each tb_*.v among some files, once for each list of simulator arguments. */
export function simulate(files: readonly SourceFile[], runs: string[][] = [[]]): Verdict[] {
  const verilog = files.map(({ name }) => name).filter((name) => name.endsWith('.v'));
  const design = verilog.filter((name) => !name.startsWith('tb_'));
  return inFolder(files, (cwd) =>
    verilog
      .filter((name) => name.startsWith('tb_'))
      .flatMap((file) => {
        const testbench = file.slice(0, -2);
        const built = spawnSync(
          'iverilog',
          ['-g2005', '-Wimplicit', '-s', testbench, '-o', 'simulation', file, ...design],
          { cwd, encoding: 'utf8' },
        );
        if (built.status !== 0 || built.stderr)
          return { testbench, output: `iverilog: ${built.stderr.slice(0, 2000)}` };
        return runs.map((flags) => {
          const { stdout, stderr } = spawnSync('vvp', ['-n', 'simulation', ...flags], {
            cwd,
            encoding: 'utf8',
            timeout: 900_000,
          });
          const output = (stdout + stderr).trim();
          const passed = /^PASS cycles=(\d+) estimated=(\d+)$/.exec(output);
          return {
            testbench,
            output,
            ...(passed && { cycles: Number(passed[1]), estimated: Number(passed[2]) }),
          };
        });
      }),
  );
}
