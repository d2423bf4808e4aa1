import type { ListedRegion } from '../../model/candidates';
import { type Diagnostic, InputError, warning } from '../../model/input-error';
import { groupBy, sum } from '../../search/collections';
import { quoted } from '../numbers';
import { lookalikes } from '../table/lookalikes';
import { findHeader, type Header, readRecords, type Specs, type TableRecord } from '../table/records';
import { isTotalLabel, type Table } from '../table/table';
import { listedVersion } from './figures';

type Key = 'name' | 'parent' | 'merit' | 'cost';
type RegionRecord = TableRecord<Key>;

const COLUMNS: Specs<Key> = {
  name: { names: ['name'] },
  parent: { names: ['parent', 'parentname', 'parentregion'], optional: true },
  merit: { names: ['merit'], numeric: true },
  cost: { names: ['cost'], numeric: true },
};

/** Tried second, so that a further column such as `area` beside `cost` does no harm. */
const LOOSE_COLUMNS: Specs<Key> = {
  ...COLUMNS,
  name: { names: ['name', 'region', 'regionname', 'candidate'] },
  merit: { names: ['merit', 'gain', 'cyclessaved', 'savedcycles'], numeric: true },
  cost: { names: ['cost', 'area', 'lut', 'luts'], numeric: true },
};

const NO_PARENT = /^([-–—]|none|null|n\/?a|nan)?$/i;

export const regionHeader = (table: Table): Header<Key> | null =>
  findHeader(table, COLUMNS) ?? findHeader(table, LOOSE_COLUMNS);

/** A region may well be called `sum`, so a last row counts as totals only if it adds up. */
function endsInTotals(records: RegionRecord[]): boolean {
  const last = records.at(-1);
  const name = last?.text('name') ?? '';
  if (!last || records.length < 3 || !isTotalLabel(name) || last.text('parent')) return false;
  if (records.some((record) => record.text('parent') === name)) return false;
  const filled = (['merit', 'cost'] as const).filter((key) => last.text(key) !== '');
  return filled.every((key) => {
    const total = sum(records.slice(0, -1), (record) => record.number(key, `the ${key}`));
    return Math.abs(total - last.number(key, `the ${key}`)) <= 1e-9 * Math.abs(total);
  });
}

export function regionRecords(table: Table, header: Header<Key>, warnings: Diagnostic[]): RegionRecord[] {
  const records = readRecords(table, COLUMNS, header, warnings);
  if (!header.columns.parent)
    warnings.push(warning('there is no parent column, so no region lies in another', { file: table.file }));
  if (endsInTotals(records))
    warnings.push(warning('a row of totals is left out', records.pop()?.place ?? {}));
  return records;
}

function parentNames(rowsByName: Map<string, RegionRecord[]>): Map<string, string | null> {
  const parentOf = (record: RegionRecord): string | null => {
    const parent = record.text('parent');
    if (rowsByName.has(parent)) return parent;
    if (NO_PARENT.test(parent)) return null;
    throw new InputError(`the parent ${quoted(parent)} is not the name of any row`, record.place);
  };
  const describe = (record: RegionRecord): string =>
    parentOf(record) === null ? 'no parent' : `the parent ${quoted(record.text('parent'))}`;
  return new Map(
    [...rowsByName].map(([name, [first, ...others]]) => {
      const parent = parentOf(first);
      const odd = others.find((record) => parentOf(record) !== parent);
      if (odd)
        throw new InputError(
          `${quoted(name)} has ${describe(odd)} here, but ${describe(first)} on line ${first.place.line}; versions of a region share their parent`,
          odd.place,
        );
      return [name, parent];
    }),
  );
}

/** The cycle that the parents of `start` run into. */
function cycleAbove(start: string, parents: Map<string, string | null>): string[] {
  const path = new Set<string>();
  let name = start;
  for (; !path.has(name); name = parents.get(name) ?? start) path.add(name);
  return [...path].slice([...path].indexOf(name));
}

/** A slip in typing a version's name makes it a region of its own, which could then be chosen beside the other. */
export function lookalikeWarnings(records: RegionRecord[]): Diagnostic[] {
  return lookalikes(records, 'name').map(({ first, odd }) => {
    const names = `${quoted(odd.text('name'))} and ${quoted(first.text('name'))} on line ${first.place.line}`;
    return warning(
      `${names} are taken as two regions; spell them alike if they are versions of one`,
      odd.place,
    );
  });
}

/** In preorder. Rows with one name are versions of one region, and a parent may be listed after its child. */
export function regionsOfRecords(records: RegionRecord[]): ListedRegion[] {
  const unnamed = records.find((record) => record.text('name') === '');
  if (unnamed) throw new InputError('the name is missing', unnamed.place);
  const rowsByName = groupBy(records, (record) => record.text('name'));
  const parents = parentNames(rowsByName);
  const children = groupBy(parents.keys(), (name) => parents.get(name));

  const regions: ListedRegion[] = [];
  const stack = (children.get(null) ?? []).map((name) => ({ name, parent: null as number | null })).reverse();
  for (let next = stack.pop(); next; next = stack.pop()) {
    const versions = (rowsByName.get(next.name) ?? []).map((record) =>
      listedVersion(record.number('merit', 'the merit'), record.number('cost', 'the cost'), record.place),
    );
    for (const name of children.get(next.name)?.toReversed() ?? [])
      stack.push({ name, parent: regions.length });
    regions.push({ ...next, indices: [], versions });
  }

  const reached = new Set(regions.map(({ name }) => name));
  const stranded = [...parents.keys()].find((name) => !reached.has(name));
  if (stranded === undefined) return regions;
  const cycle = cycleAbove(stranded, parents);
  const shown = cycle.length > 6 ? [...cycle.slice(0, 5), '…'] : cycle;
  throw new InputError(
    `the parents form a cycle: ${[...shown, cycle[0]].map(quoted).join(' lies in ')}`,
    rowsByName.get(cycle[0])?.[0].place,
  );
}
