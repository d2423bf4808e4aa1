import { type Diagnostic, InputError, warning } from '../../model/input-error';
import { groupBy } from '../../search/collections';
import { DATA_RATE, LENGTH, looksLikeNumber, quoted, scaleNamedIn } from '../numbers';
import { findHeader, type Header, readRecords, type Specs } from '../table/records';
import { commonest, filledWidth, type Row, type Table } from '../table/table';
import { assumedUnit, coresOfLinks, type Draft, type DraftCore, readRole } from './draft';

type LinkKey = 'source' | 'target' | 'load';
type CoreKey = 'name' | 'role' | 'width' | 'height';

const withNouns = (...words: string[]): string[] =>
  words.flatMap((word) => ['', 's', 'core', 'node', 'task', 'id', 'name'].map((noun) => word + noun));
const MASTERS = withNouns('master', 'initiator', 'manager');
const SLAVES = withNouns('slave', 'subordinate');

const LINK_COLUMNS: Specs<LinkKey> = {
  source: { names: [...withNouns('source', 'src', 'from', 'sender', 'producer'), ...MASTERS] },
  target: {
    names: [
      ...withNouns('target', 'destination', 'dest', 'dst', 'to', 'sink', 'receiver', 'consumer'),
      ...SLAVES,
    ],
  },
  load: {
    names: ['weight', 'load', 'bandwidth', 'bw', 'throughput', 'traffic', 'rate', 'datarate', 'volume'],
    numeric: DATA_RATE,
    optional: true,
  },
};

const CORE_COLUMNS: Specs<CoreKey> = {
  name: { names: ['name', 'core', 'corename', 'block', 'module'] },
  role: { names: ['role'], optional: true },
  width: { names: ['width', 'w'], numeric: LENGTH, optional: true },
  height: { names: ['height', 'h'], numeric: LENGTH, optional: true },
};

/** Numerical tools write the core 3 as 3.0, or as 3.000e+00. */
const coreName = (cell: string): string =>
  /^\d+[.,](0+|\d+e\+\d+)$/i.test(cell) ? String(Number(cell.replace(',', '.'))) : cell;

export const linkHeader = (table: Table): Header<LinkKey> | null => findHeader(table, LINK_COLUMNS);

export function coreHeader(table: Table): Header<CoreKey> | null {
  const header = findHeader(table, CORE_COLUMNS);
  return header && (header.columns.role || (header.columns.width && header.columns.height)) ? header : null;
}

/** Three columns that end in loads, under no header or under one whose words are not known. */
export function positionalHeader(body: Row[]): Header<LinkKey> | null {
  const loaded = body.filter(({ cells }) => looksLikeNumber(cells[2] ?? '', DATA_RATE));
  if (2 * loaded.length < body.length || commonest(loaded.map(filledWidth)).value !== 3) return null;
  const columns = { source: { index: 0 }, target: { index: 1 }, load: { index: 2 } };
  const [first] = body;
  const heading = first.cells[2] ?? '';
  if (!/^\p{L}/u.test(heading)) return { columns };
  const scale = scaleNamedIn(heading, DATA_RATE);
  return { row: first, columns: { ...columns, load: { index: 2, scale } } };
}

/** Under an unknown heading, the one further column that holds numbers. */
function withLoadColumn(table: Table, header: Header<LinkKey>, warnings: Diagnostic[]): Header<LinkKey> {
  const { row, columns } = header;
  if (columns.load || !row) return header;
  const last = table.rows[table.rows.length - 1];
  const others = row.cells.flatMap((heading, index) => {
    const isTaken = index === columns.source?.index || index === columns.target?.index;
    return !isTaken &&
      !/^(#|id|no\.?|index|)$/i.test(heading) &&
      looksLikeNumber(last.cells[index] ?? '', DATA_RATE)
      ? index
      : [];
  });
  if (others.length === 0) return header;
  const named = others.map((index) => quoted(row.cells[index])).join(' or ');
  if (others.length > 1) throw new InputError(`the load might be ${named}; name its column mbps`, row.place);
  warnings.push(warning(`the column ${named} is taken as the load`, row.place));
  return {
    row,
    columns: { ...columns, load: { index: others[0], scale: scaleNamedIn(row.cells[others[0]], DATA_RATE) } },
  };
}

export function coresOfTable(table: Table, header: Header<CoreKey>, warnings: Diagnostic[]): DraftCore[] {
  const records = readRecords(table, CORE_COLUMNS, header, warnings);
  if (records.some((record) => record.text('width') && !record.hasUnit('width')))
    warnings.push(warning('sizes have no unit, so µm is assumed', { file: table.file }));
  return records.map(({ text, number, place }) => ({
    name: coreName(text('name')),
    role: text('role') ? readRole(text('role'), place) : undefined,
    widthUm: text('width') ? number('width', 'the width') : undefined,
    heightUm: text('height') ? number('height', 'the height') : undefined,
    place,
  }));
}

export function draftOfEdgeList(table: Table, found: Header<LinkKey>): Draft {
  const { file } = table;
  const warnings: Diagnostic[] = [];
  const header = withLoadColumn(table, found, warnings);
  const { source, target, load } = header.columns;
  if (header.row && !source?.name)
    warnings.push(
      warning('this row is taken as a header, over source, target and load in that order', header.row.place),
    );
  const records = readRecords(table, LINK_COLUMNS, header, warnings);
  const links = records.map(({ text, number, place }) => {
    const mbps = load && number('load', 'the load');
    const missing = (['source', 'target'] as const).find((end) => text(end) === '');
    if (missing) throw new InputError(`the link has no ${missing}`, place);
    return { source: coreName(text('source')), target: coreName(text('target')), mbps, place };
  });
  if (load && records.some(({ hasUnit }) => !hasUnit('load'))) warnings.push(assumedUnit(file));

  const cores = coresOfLinks(links);
  const spellings = groupBy(cores, ({ name }) =>
    Number.isNaN(Number(name)) ? name.toLowerCase().replace(/\.$/, '') : Number(name),
  );
  const [one, other] = [...spellings.values()].find((alike) => alike.length > 1) ?? [];
  if (other)
    warnings.push(
      warning(`${quoted(one.name)} and ${quoted(other.name)} are taken as two cores`, other.place),
    );
  if (MASTERS.includes(source?.name ?? '') || SLAVES.includes(target?.name ?? '')) {
    const [masters, slaves] = (['source', 'target'] as const).map(
      (end) => new Set(links.map((link) => link[end])),
    );
    for (const core of cores)
      core.role = !slaves.has(core.name) ? 'master' : masters.has(core.name) ? 'both' : 'slave';
  }
  return { file, cores, links, warnings };
}
