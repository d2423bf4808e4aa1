import { writeCsv } from '../formats/csv-output';
import type { RunResult } from './report';

export function resultAsCsv(
  { objectives, points, selected }: RunResult,
  summaries: readonly string[],
): string {
  return writeCsv(
    [...objectives.map(({ key }) => key), 'selected', 'design'],
    points.map((point, index) => [
      ...objectives.map(({ key }) => point.metrics[key]),
      index === selected,
      summaries[index],
    ]),
  );
}
