import fc from 'fast-check';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, it } from 'vitest';
import { readLesson } from '../../lessons/read-lesson';
import { ProseView } from './ProseView';

function rendered(markdown: string) {
  const { introduction, diagnostics } = readLesson(`# Title\n\n${markdown}`);
  const html = renderToStaticMarkup(createElement(ProseView, { prose: introduction }));
  return { html: html.replace(/^<div class="prose">|<\/div>$/g, ''), diagnostics };
}

it.each([
  ['**a** _b_ `<i>` &mu;m &lt; 5', '<p><strong>a</strong> <em>b</em> <code>&lt;i&gt;</code> μm &lt; 5</p>'],
  ['3. a\n4. b', '<ol start="3"><li>a</li><li>b</li></ol>'],
  [
    '| a |\n|---|\n| 1 |',
    '<table><thead><tr><th>a</th></tr></thead><tbody><tr><td>1</td></tr></tbody></table>',
  ],
  [
    '[a](https://example.org/)',
    '<p><a href="https://example.org/" title="https://example.org/" target="_blank" rel="noopener noreferrer">a</a></p>',
  ],
  ['![a](data:image/png;base64,AAAA)', '<p><img src="data:image/png;base64,AAAA" alt="a"/></p>'],
])('draws %j', (markdown, html) => {
  expect(rendered(markdown)).toEqual({ html, diagnostics: [] });
});

const UNSAFE = [
  '<script>alert(1)</script>',
  '<img src=x onerror=alert(1)>',
  '<iframe src="https://example.org"></iframe>',
  'a <a href="javascript:alert(1)">b</a>',
  '[a](javascript:alert(1))',
  '[a](JaVa&#x53;cript&colon;alert(1))',
  '[a](<java\tscript:alert(1)>)',
  '<javascript:alert(1)>',
  '[a][r]\n\n[r]: vbscript:x',
  '[a](data:text/html;base64,AAAA)',
  '[a](//example.org)',
  '[a](file:///notes.txt)',
  '![a](https://example.org/a.png)',
  '![a](//example.org/a.png)',
  '![a](a.png)',
  '![a](data:image/svg+xml;base64,AAAA)',
];

it.each(UNSAFE)('shows %j as text, and warns the teacher', (markdown) => {
  const { html, diagnostics } = rendered(markdown);
  expect(html).toMatch(/^<p>[^<>]+<\/p>$/);
  expect(diagnostics).toMatchObject([{ severity: 'warning', line: 3 }]);
});

it('makes no other element or address of any mixture of them', () => {
  const glue = fc.constantFrom(
    '\n',
    '\n\n',
    '> ',
    '- ',
    '*',
    '`',
    '[',
    '](',
    ')',
    '"',
    '### ',
    '| a |\n|-|\n| ',
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.constantFrom(...UNSAFE), glue), { maxLength: 8 }), (parts) => {
      for (const [tag] of rendered(parts.join('')).html.matchAll(/<[^>]*>/g))
        expect(tag).toMatch(
          /^<(\/?(p|em|strong|code|pre|blockquote|ul|li|h4|hr|br|table|thead|tbody|tr|th|td|a)\/?>|a href="https:)/,
        );
    }),
    { numRuns: 50 },
  );
});

it('limits how deep text nests', () => {
  const { html } = rendered(`${'*'.repeat(400)}deep${'*'.repeat(400)}`);
  expect(html).toMatch(/^<p>(<strong>){1,30}deep</);
});
