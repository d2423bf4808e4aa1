import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const WORKER = 'service-worker.js';

/** Builds the service worker, and tells it which files the app consists of. */
export function offlinePlugin(folder: string): Plugin {
  return {
    name: 'offline',
    apply: 'build',
    buildStart() {
      this.emitFile({ type: 'chunk', id: 'workers/service-worker.ts', fileName: WORKER });
    },
    writeBundle() {
      const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' })
        .filter((path) => path !== WORKER && statSync(join(folder, path)).isFile())
        .map((path) => path.replaceAll('\\', '/'))
        .sort();
      const clang = paths.filter((path) => /^assets\/llvm.*\.(wasm|tar)$/.test(path));
      const app = paths.filter((path) => !clang.includes(path));
      const version = app
        .reduce((hash, path) => hash.update(readFileSync(join(folder, path))), createHash('sha256'))
        .digest('hex')
        .slice(0, 12);
      const worker = join(folder, WORKER);
      writeFileSync(
        worker,
        `const OFFLINE_FILES = ${JSON.stringify({ version, app, clang })};\n${readFileSync(worker, 'utf8')}`,
      );
    },
  };
}
