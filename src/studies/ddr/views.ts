import { type Affine, coefficientOf, fixed, plus, symbol } from '../../model/kernel/affine';
import { type ArrayAccess, boundsAmong } from '../../model/kernel/analysis';
import type { Variable } from '../../model/kernel/kernel';
import { pitchesOf } from '../../model/kernel/walk';
import { groupBy, largest, smallest } from '../../search/collections';

/** One dimension of what a group of accesses touches. */
export interface Extent {
  pitch: number;
  /** How it follows the counters; empty where the accesses follow them in different ways. */
  terms: Record<string, number>;
  /** What the accesses add to that. */
  low: number;
  high: number;
}

/** Accesses to one array that share a buffer. */
export interface Group {
  array: Variable;
  accesses: ArrayAccess[];
  /** For each access, its place along each extent. */
  places: Affine[][];
  extents: Extent[];
  isWritten: boolean;
}

/** Splits addresses into a row and a place within the row, if none of them runs over a row's end. */
function split(accesses: ArrayAccess[], forms: Affine[], pitch: number): [Affine, Affine][] | undefined {
  const parts = forms.map((form, index): [Affine, Affine] => {
    const moving = Object.entries(form.terms).reduce(
      (total, [name, factor]) =>
        plus(total, symbol(name), Math.round(factor / pitch - 1e-9 * Math.sign(factor))),
      fixed(0),
    );
    const row = plus(
      moving,
      fixed(Math.floor(boundsAmong(accesses[index].loops, plus(form, moving, -pitch)).low / pitch)),
    );
    return [row, plus(form, row, -pitch)];
  });
  return parts.every(([, rest], index) => boundsAmong(accesses[index].loops, rest).high < pitch)
    ? parts
    : undefined;
}

/** Finds an array's dimensions from its addresses, so that a flat matrix is moved in tiles too. */
function dimensionsOf(accesses: ArrayAccess[]): { pitches: number[]; places: Affine[][] } {
  const [{ array }] = accesses;
  let rests = accesses.map(({ address }) => address ?? fixed(0));
  const steps =
    array.dimensions.length > 1
      ? pitchesOf(array)
      : rests.flatMap(({ terms }) => Object.values(terms).map(Math.abs));
  const [pitches, places]: [number[], Affine[][]] = [[], accesses.map(() => [])];
  for (const pitch of [...new Set(steps)].filter((step) => step > 1).sort((a, b) => b - a)) {
    const parts = split(accesses, rests, pitch);
    if (!parts) continue;
    pitches.push(pitch);
    parts.forEach(([row], index) => places[index].push(row));
    rests = parts.map(([, rest]) => rest);
  }
  return { pitches: [...pitches, 1], places: places.map((rows, index) => [...rows, rests[index]]) };
}

/** Reads that move differently get buffers of their own. An array that is written has one, so that there is one copy of each element. */
export function groupsOf(accesses: ArrayAccess[], counters: string[]): Group[] {
  const movesOf = (form: Affine): number[] => counters.map((name) => coefficientOf(form, name));
  return [...groupBy(accesses, ({ array }) => array)].flatMap(([array, own]) => {
    const isWritten = own.some(({ kind }) => kind === 'write');
    return [
      ...groupBy(own, ({ address }) => (isWritten ? '' : movesOf(address ?? fixed(0)).join())).values(),
    ].map((members): Group => {
      const { pitches, places } = dimensionsOf(members);
      const extents = pitches.map((pitch, dimension): Extent => {
        const forms = places.map((place) => place[dimension]);
        const areAlike = new Set(forms.map((form) => movesOf(form).join())).size === 1;
        const shared = counters.reduce(
          (total, name) => plus(total, symbol(name), areAlike ? coefficientOf(forms[0], name) : 0),
          fixed(0),
        );
        const rests = forms.map((form, index) => boundsAmong(members[index].loops, plus(form, shared, -1)));
        return {
          pitch,
          terms: shared.terms,
          low: smallest(rests, ({ low }) => low),
          high: largest(rests, ({ high }) => high, -Infinity),
        };
      });
      return { array, accesses: members, places, extents, isWritten };
    });
  });
}
