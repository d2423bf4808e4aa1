import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { writeCsv } from '../formats/csv-output';
import { shellWord } from './command-line';

it.skipIf(process.platform === 'win32')('quotes any word so that a shell passes it on unchanged', () => {
  const words = ["it's", '$HOME', '`x`', 'a b;c', '*', '~', '#x', '', ...fc.sample(fc.string(), 200)];
  const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellWord).join(' ')}`], {
    encoding: 'utf8',
  });
  expect(printed.split('\0').slice(0, -1)).toEqual(words);
});

it('keeps names in a CSV from becoming formulas, and leaves numbers alone', () => {
  expect(
    writeCsv(
      ['a', 'b'],
      [
        ['=1+1', -2],
        ['@x\ny', ' +z'],
      ],
    ),
  ).toBe(`a,b\n"'=1+1",-2\n"'@x\ny","' +z"\n`);
});
