/** Names come from users' files, and a control character in one could rewrite the terminal. */
// eslint-disable-next-line no-control-regex -- see above
export const printable = (text: string): string => text.replace(/[\x00-\x09\x0b-\x1f\x7f-\x9f]/g, ' ');

/** Lays rows out in columns. `alignments` has an `l` or an `r` for each. */
export function formatTable(rows: readonly (readonly string[])[], alignments: string): string {
  const widths = [...alignments].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    alignments[column] === 'r' ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return printable(rows.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join(''));
}
