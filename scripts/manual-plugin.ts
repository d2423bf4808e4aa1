import { readFileSync } from 'node:fs';
import MarkdownIt from 'markdown-it';
import type { Plugin } from 'vite';

const STYLE = `:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 50rem; margin: 0 auto; padding: 0 1rem 2rem; }
img { max-width: 100%; }
pre { white-space: pre-wrap; }
table { border-collapse: collapse; }
th, td { border: 1px solid #888; padding: 0.2rem 0.5rem; text-align: left; }`;

/** Puts one page of the manual, with its pictures, beside the app. */
export function manualPlugin(name: string): Plugin {
  return {
    name: 'manual',
    apply: 'build',
    generateBundle() {
      const text = readFileSync(`docs/${name}.md`, 'utf8');
      // The rest of the manual is not part of the app, so links to it become file names.
      const body = new MarkdownIt().render(
        text.replace(/\[([^\]]+)\]\(([\w-]+\.md)[^)]*\)/g, '$1 (`docs/$2`)'),
      );
      const source = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>${/^# (.*)/.exec(text)?.[1]} · Paretoscope</title>
<link rel="icon" href="icon.svg">
<style>${STYLE}</style>
<main>${body}</main>
</html>
`;
      this.emitFile({ type: 'asset', fileName: `${name}.html`, source });
      for (const [, fileName] of body.matchAll(/<img src="([^"]+)"/g))
        this.emitFile({ type: 'asset', fileName, source: readFileSync(`docs/${fileName}`) });
    },
  };
}
