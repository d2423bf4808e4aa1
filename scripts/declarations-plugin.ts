import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as TypeScript from 'typescript';
import type { Plugin } from 'vite';

/** Emits the type declarations of one file, whose signatures must name no other module's types. */
export function declarationsPlugin(source: string, fileName: string): Plugin {
  return {
    name: 'declarations',
    generateBundle() {
      const { transpileDeclaration } = createRequire(import.meta.url)('typescript') as typeof TypeScript;
      this.emitFile({
        type: 'asset',
        fileName,
        source: transpileDeclaration(readFileSync(source, 'utf8'), {}).outputText,
      });
    },
  };
}
