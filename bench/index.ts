// npm run bench [-- SUITE…]
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import type { Suite } from './harness';

const [first, ...rest] = process.argv.slice(2);

if (first === '--suite') {
  const { measure } = (await import(`./suites/${rest[0]}.ts`)) as { measure: Suite };
  for await (const { what, measured, target = '', met } of measure()) {
    const verdict = met === undefined ? '' : met ? 'met' : 'MISSED';
    console.log(`  ${what.padEnd(72)} ${measured.padStart(16)} ${target.padStart(14)}  ${verdict}`.trimEnd());
  }
} else {
  const all = readdirSync(new URL('suites', import.meta.url)).map((name) => name.replace(/\.ts$/, ''));
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const suite of first === undefined ? all : [first, ...rest]) {
    if (!all.includes(suite)) throw new Error(`There is no suite ${suite}; the suites are ${all.join(', ')}`);
    console.log(`\n${suite}`);
    const { status } = spawnSync(
      process.execPath,
      [...process.execArgv, fileURLToPath(import.meta.url), '--suite', suite],
      { stdio: 'inherit' },
    );
    if (status !== 0) process.exitCode = 1;
  }
}
