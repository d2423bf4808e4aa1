// npm test. The checks and the build each use one core, so they run side by side; the tests use all.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buildUpTo } from './build-steps.js';

async function npmRun(script) {
  const child = spawn('npm', ['run', '--silent', script], {
    stdio: 'inherit',
    shell: process.platform === 'win32',
  });
  const [status] = await once(child, 'exit');
  if (status !== 0) console.error(`Failed: npm run ${script}`);
  return status === 0;
}

await buildUpTo('compiler');
for (const stage of [['lint', 'build'], ['test:unit'], ['test:browser']]) {
  if ((await Promise.all(stage.map(npmRun))).includes(false)) process.exit(1);
}
