import Papa from 'papaparse';

export type Cell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers stay numbers. */
export function writeCsv(header: string[], rows: Cell[][]): string {
  return `${Papa.unparse([header, ...rows], { escapeFormulae: /^\s*[=+\-@\t\r]/, newline: '\n' })}\n`;
}
