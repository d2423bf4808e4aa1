import { groupBy } from '../../search/collections';
import type { TableRecord } from './records';

/** Pairs of records whose names differ only in case, spaces or full stops, which is likely a slip in typing. */
export function lookalikes<Key extends string>(
  records: readonly TableRecord<Key>[],
  key: Key,
): { first: TableRecord<Key>; odd: TableRecord<Key> }[] {
  const alike = groupBy(records, (record) => record.text(key).toLowerCase().replace(/[\s.]/g, ''));
  return [...alike.values()].flatMap(([first, ...others]) => {
    const odd = others.find((record) => record.text(key) !== first.text(key));
    return odd ? [{ first, odd }] : [];
  });
}
