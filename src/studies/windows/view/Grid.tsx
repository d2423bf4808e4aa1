import type { ReactElement } from 'react';
import { range } from '../../../search/collections';

export function Grid({ rows, columns, cell }: { rows: number; columns: number; cell: number }): ReactElement {
  const lines = [
    ...range(rows + 1).map((row) => `M0 ${row * cell}h${columns * cell}`),
    ...range(columns + 1).map((column) => `M${column * cell} 0v${rows * cell}`),
  ];
  return (
    <>
      <rect className="cells" width={columns * cell} height={rows * cell} />
      <path className="grid" d={lines.join('')} />
    </>
  );
}
