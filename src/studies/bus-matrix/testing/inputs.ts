import type { KnobValues } from '../../../model/design-document';
import { services, solved, sourcesOfText } from '../../../testing/problems';
import type { Choices, StudyInput } from '../../contract';
import type { Front } from '../../front';
import type { Design } from '../design';
import { busMatrix } from '../study';

export type Row = [master: string, slave: string, mbps: number];

export const tableInput = (rows: Row[]) =>
  busMatrix.input.read(sourcesOfText({ 'traffic.csv': ['master,slave,mbps', ...rows].join('\n') }), services);

export function systemInput(rows: Row[], system: object) {
  const links = rows.map(([source, target, mbps]) => ({ source, target, mbps }));
  const text = JSON.stringify({ format: 'paretoscope-core-graph', links, system });
  return busMatrix.input.read(sourcesOfText({ 'soc.json': text }), services);
}

export const frontOf = async (input: StudyInput, knobs: KnobValues = {}, choices: Partial<Choices> = {}) =>
  (await solved(busMatrix, input, knobs, choices)) as Front<Design>;

function* partitions<Item>([first, ...rest]: Item[]): Generator<Item[][]> {
  if (first === undefined) return yield [];
  for (const parts of partitions(rest)) {
    yield [[first], ...parts];
    for (const [at, part] of parts.entries()) yield parts.with(at, [first, ...part]);
  }
}

/** The fewest buses over every partition of the shared slaves, straight from the definition. */
export function exhaustiveBuses(
  rows: Row[],
  capacity: number,
  accepts: (parts: string[][]) => boolean = () => true,
) {
  const into = (part: string[]) => rows.filter(([, slave]) => part.includes(slave));
  const masters = (part: string[]) => new Set(into(part).map(([master]) => master)).size;
  const fits = (part: string[]) => into(part).reduce((total, row) => total + row[2], 0) <= capacity;
  const slaves = [...new Set(rows.map(([, slave]) => slave))];
  if (!slaves.every((slave) => fits([slave]))) return Infinity;
  let fewest = Infinity;
  for (const parts of partitions(slaves.filter((slave) => masters([slave]) > 1))) {
    if (parts.every(fits) && accepts(parts))
      fewest = Math.min(
        fewest,
        parts.reduce((total, part) => total + masters(part), 0),
      );
  }
  return fewest;
}
