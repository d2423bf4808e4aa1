import { cached, groupBy } from '../search/collections';
import type { Program } from './program';
import { qualifiedRegionName } from './program-queries';

const keysByProgram = new WeakMap<Program, string[]>();

/** Each region's key for forcing or forbidding it. It names the source, so it outlives a renumbering. */
export function regionKeys(program: Program): string[] {
  return cached(keysByProgram, program, () => {
    const plain = program.regions.map(
      ({ function: owner, kind, line }) => `${program.functions[owner]?.name}:${kind}:${line}`,
    );
    const sharing = groupBy(plain.keys(), (id) => plain[id]);
    return plain.map((key, id) => {
      const ordinal = sharing.get(key)?.indexOf(id) ?? 0;
      return ordinal === 0 ? key : `${key}:${ordinal + 1}`;
    });
  });
}

/** The regions that these keys name; keys that name nothing in this program are passed over. */
export function regionsNamed(program: Program, keys: readonly string[]): number[] {
  return keys.map((key) => regionKeys(program).indexOf(key)).filter((id) => id >= 0);
}

export function describeRegionKey(program: Program, key: string): string | null {
  const [region] = regionsNamed(program, [key]);
  return region === undefined ? null : qualifiedRegionName(program, region);
}
