import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

const bundled = new Set<string>();

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
    string,
    string
  >;
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** Notes each package whose code is in a bundle. Given a folder, it then writes their licences there. */
export function noticesPlugin(folder?: string): Plugin {
  return {
    name: 'notices',
    apply: 'build',
    generateBundle(_, bundle) {
      for (const file of Object.values(bundle)) {
        for (const id of file.type === 'chunk' ? file.moduleIds : file.originalFileNames) {
          const [root] = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(id) ?? [];
          if (root) bundled.add(root);
        }
      }
    },
    writeBundle() {
      if (!folder) return;
      const notices = [...new Set([...bundled].map(noticeOf))].sort();
      const own = readFileSync('THIRD-PARTY-NOTICES.md', 'utf8');
      writeFileSync(
        join(folder, 'third-party-notices.txt'),
        `${[own, ...notices].join(`\n\n${'-'.repeat(80)}\n`)}\n`,
      );
    },
  };
}
