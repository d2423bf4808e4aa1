import { expect, it } from 'vitest';
import { readLiberty } from './liberty';

const LIBRARY = `/* A comment with a " and a { in it */
library (tiny) {
  capacitive_load_unit (1, pf);
  cell (INV) {
    area : 16
    pin (Y[0:1]) { function : "(!A) // no comment";
      values ( \\
        "1, 2", \\
        "3, 4");
    }
  }
  cell ("DFF")
  {
    area : 9.6e1 ;
    ff (Q, QN) { next_state : "D"; clocked_on : "CLK"; }
  }
}
`;

const read = (content: string | Uint8Array) => readLiberty({ name: 'a.lib', content });

it('reads a library however it was saved', () => {
  const { text, name } = read(LIBRARY);
  expect([name, text.split('\n').length, text.includes('// no comment')]).toEqual(['tiny', 18, true]);
  expect(read(LIBRARY.replaceAll('\n', '\r\n')).text).toBe(text);
  expect(read(Buffer.from(`\ufeff${LIBRARY}`, 'utf16le')).text).toBe(text);
});

it.each([
  ['area : 16', 'area : big', /:5:5: .*area of INV is big/],
  ['area : 16', 'area : ;', /:5:5: .*area needs one value/],
  ['"CLK"', '"CLK', /:15:\d+: .*string is never closed/],
  ['in it */', 'in it', /:1:1: .*comment is never closed/],
  ['(1, pf)', '(1, pf', /:3:3: .*is not closed before ";"/],
  [/ {2}\}\n\}\n$/, '', /:12:3: .*cell \(DFF\) is never closed/],
  [/$/, '}', /:18:1: .*closes nothing/],
  ['ff (Q', 'latch (Q', /:2:1: .*no flip-flop/],
  ['library', 'module', /:2:1: .*no Liberty file/],
])('refuses %s as %s, with its line', (from, to, message) => {
  expect(() => read(LIBRARY.replace(from, to))).toThrow(message);
});
