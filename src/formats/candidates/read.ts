import type { ListedRegion } from '../../model/candidates';
import { type Diagnostic, InputError, warning } from '../../model/input-error';
import { formatCount } from '../../model/quantity';
import type { SourceFile } from '../../model/source-file';
import { encodingWarnings, requireText } from '../decode';
import { MOST_CANDIDATES } from '../limits';
import { readTables } from '../table/read-tables';
import { accelSeekerRows, looksLikeAccelSeeker, regionsOfRows } from './accelseeker';
import { lookalikeWarnings, regionHeader, regionRecords, regionsOfRecords } from './region-table';

const EXPECTED =
  'a table with the columns name, parent, merit and cost, or rows of the form BENCH NAME MERIT COST i,j,…';

export function holdsCandidates(file: SourceFile): boolean {
  try {
    return looksLikeAccelSeeker(file) || readTables(file).some((table) => regionHeader(table) !== null);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Several files, or sheets, make one list. */
export function readCandidates(files: readonly SourceFile[]): {
  regions: ListedRegion[];
  warnings: Diagnostic[];
} {
  const warnings = files.flatMap(encodingWarnings);
  const lists = files.filter(looksLikeAccelSeeker);
  const tables = files.filter((file) => !lists.includes(file)).flatMap(readTables);
  const rows = lists.flatMap((file) => accelSeekerRows(file.name, requireText(file)));
  const records = tables.flatMap((table) => {
    const header = regionHeader(table);
    if (header) return regionRecords(table, header, warnings);
    warnings.push(warning('this holds no regions, and is left out', { file: table.file }));
    return [];
  });

  const places = [...records, ...rows.flatMap(({ versions }) => versions)].map(({ place }) => place);
  if (places.length === 0)
    throw new InputError(
      `there are no regions here; give a C program, ${EXPECTED}`,
      tables[0]?.rows[0].place ?? { file: files[0]?.name },
    );
  if (places.length > MOST_CANDIDATES)
    throw new InputError(
      `there are more rows than the limit of ${formatCount(MOST_CANDIDATES)}`,
      places[MOST_CANDIDATES],
    );
  return {
    regions: [...regionsOfRecords(records), ...regionsOfRows(rows)],
    warnings: [...warnings, ...lookalikeWarnings(records)],
  };
}
