import { readTransferTable } from '../../../formats/transfer-table';
import { range } from '../../../search/collections';
import { seededRandom } from '../../../search/random';

export const readRows = (rows: string, library?: string) =>
  readTransferTable([
    { name: 't.csv', content: `mode,sender,receiver,id,width,first,last,cycle,iterations,pause\n${rows}` },
    ...(library ? [{ name: 'r.csv', content: `ram,width,write,read,cost\n${library}` }] : []),
  ]);

export function randomTransfers(
  seed: number,
  count: number,
  cycles: number[],
  widest: number,
  slack: number,
) {
  const { below } = seededRandom(seed);
  const rows = range(count).flatMap((index) => {
    const cycle = cycles[below(cycles.length)];
    const [first, rhythm] = [1 + below(cycle), `${cycle},${below(4) === 0 ? `1,${cycle}` : ','}`];
    const last = first + below(slack);
    const head = `t${index},${1 + below(widest)},${first},${last},${rhythm}`;
    if (below(4) === 0) return `IMM,p${index},q,${head}`;
    const receives = range(1 + below(2)).map((each) => {
      const start = last + below(2);
      return `REC,,q${each},,,${start},${start + below(slack)},${rhythm}`;
    });
    return [`SEND,p${index},,${head}`, ...receives];
  });
  return readRows(rows.join('\n'));
}
