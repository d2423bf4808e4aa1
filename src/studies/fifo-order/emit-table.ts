import { indent, printBlock } from '../../model/kernel/print';
import { range } from '../../search/collections';
import type { IndexTable } from './compression';

function countersOf(shape: number[], position: string): string[] {
  return shape.map((length, axis) => {
    const inner = shape.slice(axis + 1).reduce((a, b) => a * b, 1);
    return position + (inner > 1 ? ` / ${inner}` : '') + (axis > 0 ? ` % ${length}` : '');
  });
}

function printAffine(coefficients: number[], counters: string[]): string {
  const terms = coefficients.flatMap((factor, axis) => {
    const [size, counter] = [Math.abs(factor), counters.at(axis)];
    const term = counter === undefined ? size : size === 1 ? counter : `${counter} * ${size}`;
    return factor === 0 ? [] : `${factor < 0 ? '-' : '+'} ${term}`;
  });
  return terms.join(' ').replace(/^\+ /, '').replace(/^- /, '0 - ') || '0';
}

const printRows = (rows: number[][]): string[] =>
  indent(
    range(Math.ceil(rows.length / 4)).map((line) =>
      rows
        .slice(4 * line, 4 * line + 4)
        .map((row) => `{${row.join(', ')}},`)
        .join(' '),
    ),
  );

/** A C expression for each column of the row at `position`, and what must stand ahead of the function for it. */
export function printTable(
  { rows, varying, shape, intervals }: IndexTable,
  position: string,
  nameIt: () => string,
): { ahead: string[]; columns: string[] } {
  const ahead: string[] = [];
  const name = intervals?.length === 1 || varying.length === 0 ? '' : nameIt();
  const width = shape.length + 1;
  if (name && intervals) {
    const terms = [
      ...countersOf(shape, 'at').map((counter, axis) => `${counter} * m[${axis}]`),
      `m[${shape.length}]`,
    ];
    ahead.push(
      ...printBlock(`static int ${name}(int at, int column)`, [
        "// Each interval's start, then its matrix.",
        `static const int intervals[][${1 + varying.length * width}] = {`,
        ...indent(intervals.map(({ start, matrix }) => `{${[start, ...matrix.flat()].join(', ')}},`)),
        '};',
        `int n = ${intervals.length - 1};`,
        'while (intervals[n][0] > at) n--;',
        `const int *m = intervals[n] + 1 + ${width} * column;`,
        `return ${terms.join(' + ')};`,
      ]),
      '',
    );
  } else if (name)
    ahead.push(
      `static const int ${name}[][${varying.length}] = {`,
      ...printRows(rows.map((row) => varying.map((column) => row[column]))),
      '};',
      '',
    );
  const columns = (rows.at(0) ?? []).map((value, column) => {
    const stored = varying.indexOf(column);
    if (stored < 0) return String(value);
    if (!intervals) return `${name}[${position}][${stored}]`;
    return name
      ? `${name}(${position}, ${stored})`
      : printAffine(intervals[0].matrix[stored], countersOf(shape, position));
  });
  return { ahead, columns };
}
