import { strToU8, zipSync, type Zippable } from 'fflate';
import { describe, expect, it } from 'vitest';
import { expandArchives } from './archive';

const zip = (name: string, entries: Zippable) => ({ name, content: zipSync(entries) });
const text = strToU8;

/** Overwrites a 32-bit field in each entry of the zip's index. */
function patchIndex(bytes: Uint8Array, offset: number, value: number) {
  const view = new DataView(bytes.buffer);
  for (let at = 0; at + 46 < bytes.length; at++)
    if (view.getUint32(at, true) === 0x02014b50) view.setUint32(at + offset, value, true);
}

describe('expandArchives', () => {
  it('unpacks a zip whatever its name, and leaves clutter out', async () => {
    const packed = zip('download', {
      src: { 'main.c': text('int main() {}'), '.DS_Store': text('x'), 'empty.h': text('') },
      '__MACOSX/src/._main.c': text('x'),
      '../../größe.csv': [text('a,b,1'), { level: 0 }],
    });
    expect(await expandArchives([packed, { name: 'a.txt', content: 'PK' }])).toEqual([
      { name: 'src/main.c', content: 'int main() {}' },
      { name: 'src/empty.h', content: '' },
      { name: 'größe.csv', content: 'a,b,1' },
      { name: 'a.txt', content: 'PK' },
    ]);
  });

  it('leaves workbooks and models whole, by name or by content', async () => {
    const files = [zip('a.slx', { a: text('x') }), zip('book.zip', { '[Content_Types].xml': text('<a/>') })];
    expect(await expandArchives(files)).toEqual(files);
  });

  it('keeps both of two files with one name', async () => {
    const files = await expandArchives([zip('a.zip', { x: text('1') }), zip('b.zip', { x: text('2') })]);
    expect(files).toEqual([
      { name: 'x', content: '1' },
      { name: 'b.zip/x', content: '2' },
    ]);
  });

  it('unpacks nested zips, down to a limit', async () => {
    const nest = (depth: number): Uint8Array =>
      zipSync(depth > 1 ? { [`${depth}.zip`]: nest(depth - 1) } : { x: text('1') });
    expect(await expandArchives([{ name: 'a.zip', content: nest(3) }])).toEqual([
      { name: 'x', content: '1' },
    ]);
    await expect(expandArchives([{ name: 'a.zip', content: nest(4) }])).rejects.toThrow('nested deeper');
  });

  it.each([
    [
      'an entry past the limit',
      24,
      100 * 2 ** 20,
      /a\.zip: error: x unpacks to more than the limit of 64 MiB/,
    ],
    [
      'a total past the limit',
      24,
      2 ** 31,
      /a\.zip: error: the zip unpacks to more than the limit of 128 MiB/,
    ],
    ['an understated size', 24, 5000, /x in this zip is damaged/],
    ['a wrong checksum', 16, 1, /x in this zip is damaged/],
    ['a password', 8, 0x80001, /password/],
  ])('refuses %s', async (_, offset, value, message) => {
    const file = zip('a.zip', { x: new Uint8Array(1_000_000) });
    patchIndex(file.content, offset, value);
    await expect(expandArchives([file])).rejects.toThrow(message);
  });

  it('says when a zip is cut short', async () => {
    const content = zipSync({ x: text('1') }).slice(0, -10);
    await expect(expandArchives([{ name: 'a.zip', content }])).rejects.toThrow('cut short');
  });
});
