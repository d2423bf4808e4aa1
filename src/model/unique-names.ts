import { groupBy } from '../search/collections';

/** Numbers the names that occur more than once: `filter#1`, `filter#2`. */
export function uniqueNames(names: string[]): string[] {
  const alike = groupBy(names.keys(), (index) => names[index]);
  return names.map((name, index) => {
    const same = alike.get(name) ?? [];
    return same.length > 1 ? `${name}#${same.indexOf(index) + 1}` : name;
  });
}
