import { describe, expect, it } from 'vitest';
import { read, workbook } from '../testing/files';
import { readTables } from './read-tables';
import { findHeader, readRecords } from './records';

const CLEAN = 'source,target,weight\ncpu,mém €,1400\ncpu,uart,0.5\n';
const LINKS = ['cpu>mém € 1400', 'cpu>uart 0.5'];
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

describe('a table, however it was saved', () => {
  it.each<[string, string | Uint8Array]>([
    ['clean', CLEAN],
    ['byte-order mark', Buffer.from(`\uFEFF${CLEAN}`)],
    ['pasted mark and CRLF', `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`],
    ['CR', Buffer.from(CLEAN.replaceAll('\n', '\r'))],
    ['UTF-16 with tabs', utf16(`\uFEFF${CLEAN.replaceAll(',', '\t')}`)],
    ['UTF-16, big-endian and unmarked', utf16(CLEAN).swap16()],
    ['Windows-1252', Buffer.from(CLEAN.replace('€', '\x80'), 'latin1')],
    ['semicolons and decimal commas', 'source;target;weight\ncpu;mém €;1.400\ncpu;uart;0,5'],
    ['the same with no header', 'cpu;mém €;1400,0\ncpu;uart;0,5'],
    ['a sep line', 'sep=:\nsource:target:weight\ncpu:mém €:1400\ncpu:uart:0.5'],
    ['thousands', 'source,target,weight\ncpu,mém €,"1,400"\ncpu,uart,0.5'],
    ['thousands by space', 'source,target,weight\ncpu,mém €,1\u202f400\ncpu,uart,"0,5"'],
    ['padding and quotes', ' Source , "TARGET", Weight \ncpu,\t"mém €" , 1.4e3\n="cpu", uart, .5'],
    ['other columns, in any order', 'Note,Bandwidth,To,From\n"a;\nb",1400,mém €,cpu\n,0.5,uart,cpu'],
    [
      'titles and blank rows',
      'Traffic, draft 2\nby the SoC team,,\n,,\n\nsource,target,weight,\n\ncpu,mém €,1400,\n,,\ncpu,uart,0.5,\n',
    ],
    ['a title and no header', 'Traffic\ncpu,mém €,1400\ncpu,uart,0.5'],
    ['totals and a repeated header', `${CLEAN}source,target,weight\nTotal,,1400.5`],
    ['a header in a comment', '# the 5" board\n# target,source,gbps\nmém €,cpu,1.4\nuart,cpu,0.0005'],
    ['a row of units', 'source,target,load\n-,-,[Gbps]\ncpu,mém €,1.4\ncpu,uart,0.0005'],
    ['a Markdown fence and wide digits', `\`\`\`csv\n${CLEAN.replace('1400', '１４００')}\`\`\`\n`],
    ['units in cells', 'source,target,weight\ncpu,mém €,1.4 Gbps\ncpu,uart,62.5kB/s'],
    ['a unit in the header', 'source,target,Load (MB/s)\ncpu,mém €,175\ncpu,uart,500 kbit/s'],
    ['a unit joined to the header', 'src,dst,bandwidth_kbps\ncpu,mém €,1400000\ncpu,uart,500'],
    ['an unknown header', 'Quelle;Ziel;Last [Gbit/s]\ncpu;mém €;1,4\ncpu;uart;0,0005'],
    ['an unknown load column', 'id,source,target,demand\n1,cpu,mém €,1400\n2,cpu,uart,0.5'],
    [
      'a workbook',
      workbook({
        Notes: [['Nothing here']],
        Links: [
          [null, 'Traffic'],
          [],
          [null, 'Source', 'Target', 'Gbps'],
          [null, 'cpu', 'mém €', { xml: '><f>0.7*2</f><v>1.3999999999999999</v>' }],
          [null, { xml: 't="inlineStr"><is><r><t>c</t></r><r><t>pu</t></r></is>' }, 'uart', '0,0005'],
        ],
      }),
    ],
  ])('%s', (_, content) => expect(read({ traffic: content }).links).toEqual(LINKS));

  it.each([
    ['1 Gbps', 1000],
    ['200 MB/s', 1600],
    ['200 MBps', 1600],
    ['200 MBPS', 200],
    ['200 Mb/s', 200],
    ['1 MiB/s', 8.388608],
    ['2 GBytes/sec', 16000],
    ["1'234.5", 1234.5],
    ['"12,34,567"', 1234567],
    ['38.001', 38.001],
  ])('takes %s as %d Mbps', (written, mbps) =>
    expect(read({ a: `a,b,${written}` }).links).toEqual([`a>b ${mbps}`]),
  );

  it('says so when it guesses the code page', () => {
    expect(read({ a: Buffer.from('é,b,1', 'latin1') }).notes).toContain('Windows-1252 is assumed');
    expect(read({ a: utf16('\uFEFFé,b,1') }).notes).not.toContain('Windows-1252');
  });

  it('says so when it goes by custom', () => {
    const { links, notes } = read({ a: 'a,b,"1,400"' });
    expect(links).toEqual(['a>b 1400']);
    expect(notes).toContain('in "1,400" and its like, the comma is taken to separate thousands');
  });

  it.each<[string | Uint8Array, string]>([
    [
      'source;target;weight\na;b;5\na;c;1,400',
      'a:3: error: the load "1,400" could mean 1400 or 1.4; write 1400',
    ],
    ['source;target;weight\na;b;1.400', 'a:2: error: the load "1.400" could mean 1400 or 1.4'],
    ['source,target,weight\na,b,1,400', 'a:2: error: this row has 4 cells where 3 are expected; a number'],
    ['source,target,weight\n"x\ny",b,1\na,b', 'a:4: error: this row has 2 cells where 3 are expected'],
    ['source,target,weight\na,b,1\na,c,', 'a:3: error: the load is missing'],
    ['source,target,weight\na,b,12 MB', 'a:2: error: the load "12 MB" has no unit of data rate'],
    ['source,target,weight\na,b,1.2.3', 'a:2: error: the load "1.2.3" is not a number'],
    ['source,target,weight\na,b,1\n"a,c,1', 'a:3: error: a quotation mark is never closed'],
    ['source,target,load (flits)\na,b,1', 'a:1: error: in the heading "load (flits)", "flits" is no unit'],
    ['source,target,load,mbps\na,b,1,2', 'a:1: error: the columns "load" and "mbps" mean the same'],
    [
      workbook({
        S: [
          ['from', 'to', 'load'],
          ['a', 'b', { xml: 's="1"><v>45413</v>' }],
        ],
      }),
      'a:2: error: the load "(date 45413)"',
    ],
    [new Uint8Array([0xd0, 0xcf, 0x11, 0xe0, 0]), 'save it as plain .xlsx or CSV'],
  ])('refuses doubtful table %#', (content, message) => expect(() => read({ a: content })).toThrow(message));

  it('serves tables of other columns', () => {
    const specs = {
      name: { names: ['name'] },
      parent: { names: ['parent'], optional: true },
      cost: { names: ['cost'], numeric: true },
    } as const;
    const [table] = readTables({ name: 'a', content: 'Regions\nCost (LUT);Name\n1.200,5;top\n1.300;loop' });
    const records = readRecords(table, specs, findHeader(table, specs)!, []);
    expect(
      records.map(({ text, number }) => [text('name'), text('parent'), number('cost', 'the cost')]),
    ).toEqual([
      ['top', '', 1200.5],
      ['loop', '', 1300],
    ]);
  });
});
