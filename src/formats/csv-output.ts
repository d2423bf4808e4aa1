import Papa from 'papaparse';

export type Cell = string | number | boolean | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers stay numbers. */
export const writeCsvLine = (cells: Cell[]): string =>
  `${Papa.unparse([cells], { escapeFormulae: /^\s*[=+\-@\t\r]/ })}\n`;

export const writeCsv = (header: string[], rows: Cell[][]): string =>
  [header, ...rows].map(writeCsvLine).join('');
