import { type ListedRegion, listedKey } from '../../model/candidates';
import { InputError } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import type { SourceFile } from '../../model/source-file';
import { cached, groupBy, sum } from '../../search/collections';
import { textOf, withoutWrapping } from '../decode';
import { MOST_CONFLICTS } from '../limits';
import { type WordLine, wordLines } from '../lines';
import { looksLikeNumber, quoted, readNumber } from '../numbers';
import { listedVersion } from './figures';

const SAMPLE_CHARACTERS = 2 ** 16;
const SAMPLE_LINES = 20;
const FORM = 'BENCH NAME MERIT COST i,j,…';

const isHeader = ({ words }: WordLine): boolean => /^bench\S* \S+ merit (cost|area)\b/i.test(words.join(' '));

/** A spreadsheet puts the indices in quotation marks. */
const indexWords = ({ words }: WordLine): string[] =>
  words
    .slice(4)
    .flatMap((word) => word.split(/[,"]/))
    .filter(Boolean);

/** A number in place of the name would be a row of an adjacency matrix. */
const isRow = ({ words }: WordLine): boolean =>
  words.length >= 4 &&
  !/[,;|]/.test(words[0]) &&
  !looksLikeNumber(words[1]) &&
  !/^([-–|]|inf)$/i.test(words[1]) &&
  words.slice(2, 4).every((word) => looksLikeNumber(word));

export function looksLikeAccelSeeker(file: SourceFile): boolean {
  const sample = withoutWrapping((textOf(file) ?? '').slice(0, SAMPLE_CHARACTERS));
  const lines = wordLines(file.name, sample).slice(0, SAMPLE_LINES);
  if (lines.length === 0) return false;
  return isHeader(lines[0]) || (isRow(lines[0]) && 2 * lines.filter(isRow).length >= lines.length);
}

function readRow(line: WordLine): ListedRegion {
  const { words, place } = line;
  if (words.length < 4)
    throw new InputError(`this row has ${formatCount(words.length, 'field')}; a row is ${FORM}`, place);
  const indices = indexWords(line).map((word) => {
    if (/^\d{1,15}$/.test(word)) return Number(word);
    throw new InputError(`the index ${quoted(word)} is not a whole number from 0 up`, place);
  });
  const [merit, cost] = [readNumber(words[2], 'the merit', place), readNumber(words[3], 'the cost', place)];
  return {
    bench: words[0],
    name: words[1],
    parent: null,
    indices: [...new Set(indices)].sort((a, b) => a - b),
    versions: [listedVersion(merit, cost, place)],
  };
}

export const accelSeekerRows = (file: string, text: string): ListedRegion[] =>
  wordLines(file, text)
    .filter((line) => !isHeader(line))
    .map(readRow);

function requireFewConflicts(rows: ListedRegion[]): void {
  const holders = new Map<string, number>();
  let pairs = 0;
  for (const { bench, indices, versions } of rows) {
    pairs += sum(indices, (index) => {
      const before = holders.get(`${bench} ${index}`) ?? 0;
      holders.set(`${bench} ${index}`, before + 1);
      return before;
    });
    if (pairs > MOST_CONFLICTS)
      throw new InputError(
        `rows share an index more often than the limit of ${formatCount(MOST_CONFLICTS)} times`,
        versions[0].place,
      );
  }
}

/** Only indices make a conflict, so namesakes are versions of one region only if they list the same ones. */
export function regionsOfRows(rows: ListedRegion[]): ListedRegion[] {
  requireFewConflicts(rows);
  const namesakes = new Map<string, { count: number }>();
  const alike = groupBy(rows, (row) =>
    row.indices.length > 0 ? `${listedKey(row)} ${row.indices.join()}` : row,
  );
  return [...alike.values()].map((group) => {
    const [first] = group;
    const ordinal = ++cached(namesakes, listedKey(first), () => ({ count: 0 })).count;
    return {
      ...first,
      name: ordinal === 1 ? first.name : `${first.name} (${ordinal})`,
      versions: group.flatMap(({ versions }) => versions),
    };
  });
}
