import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Serves the production build through the command line, on a free loopback port. */
export async function startServer() {
  const child = spawn(process.execPath, ['bin/paretoscope.js', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [line] = await once(child.stdout, 'data');
  return { url: /http\S+/.exec(String(line))![0], stop: () => void child.kill() };
}
