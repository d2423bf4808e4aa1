import { type Diagnostic, InputError, warning } from '../../model/input-error';
import { range } from '../../search/collections';
import { DATA_RATE, hasUnit, quoted, scaleNamedIn } from '../numbers';
import { raggedRow } from '../table/records';
import { filledWidth, type Table } from '../table/table';
import { cellReader } from '../table/table-numbers';
import { assumedUnit, type Draft, type DraftCore, type DraftLink, withoutMirrors } from './draft';
import { isBlank, type MatrixShape } from './matrix-shape';

/** Rows and columns name the same cores, or else the rows are masters and the columns slaves. */
function coresOf(senders: DraftCore[], receivers: DraftCore[]): DraftCore[] {
  const [sending, receiving] = [senders, receivers].map((cores) => {
    const names = new Set<string>();
    for (const { name, place } of cores) {
      if (names.has(name) && name !== '')
        throw new InputError(`there are two cores named ${quoted(name)}`, place);
      names.add(name);
    }
    return names;
  });
  const strangers = senders.filter(({ name }) => !receiving.has(name));
  if (strangers.length === 0) return [...senders, ...receivers.filter(({ name }) => !sending.has(name))];
  if (senders.length === receivers.length && 2 * strangers.length <= senders.length)
    throw new InputError(
      `unknown core ${quoted(strangers[0].name)}; no column of the matrix has that name`,
      strangers[0].place,
    );
  return [
    ...senders.map((core): DraftCore => ({ ...core, role: receiving.has(core.name) ? 'both' : 'master' })),
    ...receivers
      .filter(({ name }) => !sending.has(name))
      .map((core): DraftCore => ({ ...core, role: 'slave' })),
  ];
}

export function draftOfMatrix(
  table: Table,
  { titles, header, rows, labelColumns, size, leftOut }: MatrixShape,
): Draft {
  const { file } = table;
  const width = labelColumns + size;
  const ragged = rows.find((row) => row.cells.length < width || filledWidth(row) > width);
  if (ragged)
    throw new InputError(
      `the matrix is ragged: ${raggedRow(ragged, width, table).diagnostics[0].message}`,
      ragged.place,
    );
  const headings = header?.cells.slice(-size);
  const isCutShort = rows.length < size && rows.every(({ cells }, index) => cells[0] === headings?.[index]);
  if (rows.length !== size && (!(header && labelColumns) || isCutShort))
    throw new InputError(
      `the matrix is not square: it has ${rows.length} rows and ${size} columns${header ? '' : '; if it is an edge list, give it a header such as source,target,weight'}`,
      rows[Math.min(size, rows.length - 1)].place,
    );

  const senders = rows.map(({ cells, place }, index) => ({
    name: labelColumns ? cells[0] : (headings?.[index] ?? String(index)),
    place,
  }));
  // A heading may be in other letter case than its row's name.
  const exact = new Set(senders.map(({ name }) => name));
  const spellings = new Map([...exact].map((name) => [name.toLowerCase(), name]));
  const respelt = (name: string): string =>
    exact.has(name) ? name : (spellings.get(name.toLowerCase()) ?? name);
  const receivers =
    header && headings ? headings.map((name) => ({ name: respelt(name), place: header.place })) : senders;
  const cores = coresOf(senders, receivers);

  const warnings: Diagnostic[] = [];
  const positions = new Map(cores.map(({ name }, index) => [name, index]));
  const positionOf = (index: number): number => positions.get(receivers[index].name) ?? 0;
  const columns = range(size)
    .sort((a, b) => positionOf(a) - positionOf(b))
    .map((index) => labelColumns + index);
  const readCell = cellReader(table, rows, columns, warnings);
  const corner = header?.cells.slice(0, -size) ?? [];
  const remarks = [...titles, ...table.comments].flatMap(({ cells }) => cells);
  const scale = scaleNamedIn([...corner, ...remarks].join(' '), DATA_RATE);
  let lacksUnit = false;
  const links = rows.flatMap((row, from) =>
    columns.flatMap((column): DraftLink | [] => {
      const to = column - labelColumns;
      const cell = row.cells[column];
      if (
        cell === '0' ||
        (isBlank(cell) && (!/^x$/i.test(cell) || senders[from].name === receivers[to].name))
      )
        return [];
      const mbps = readCell(row, column, 'the load', { dimension: DATA_RATE, scale });
      lacksUnit ||= mbps !== 0 && scale === undefined && !hasUnit(cell);
      return mbps === 0
        ? []
        : { source: senders[from].name, target: receivers[to].name, mbps, place: row.place };
    }),
  );
  if (leftOut.length > 0)
    warnings.push(warning(`left out of the matrix: ${leftOut.map(quoted).join(', ')}`, { file }));
  const infinite = rows.find(({ cells }) => cells.slice(labelColumns).some((cell) => /^inf/i.test(cell)));
  if (infinite) warnings.push(warning('a cell that holds infinity is taken as no link', infinite.place));
  if (lacksUnit) warnings.push(assumedUnit(file));
  if (width === 3 && !header && !labelColumns)
    warnings.push(
      warning('this is read as a matrix; for an edge list, add the header source,target,weight', { file }),
    );
  return { file, cores, links: withoutMirrors(links, file, warnings), warnings };
}
