import { readCandidates } from '../../src/formats/candidates/read';
import { range, sum } from '../../src/search/collections';
import { seededRandom } from '../../src/search/random';
import { regions } from '../../src/studies/regions/study';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { atMost, type Measurement, noted, percentile, timeFronts } from '../harness';

const CANDIDATES = 50;
const LISTS = 9;

/** From 200 to 20,000 LUTs each, saving from 20 to 200 cycles for each LUT. */
function figuresOf(seed: number): { cost: number; merit: number }[] {
  const random = seededRandom(seed);
  return range(CANDIDATES).map(() => {
    const cost = 200 + random.below(19_801);
    return { cost, merit: Math.round(cost * (20 + 180 * random.next())) };
  });
}

/** The number of points on the front, by the textbook table over every whole budget. */
function pointsByTable(figures: ReturnType<typeof figuresOf>): number {
  const most = new Float64Array(sum(figures, ({ cost }) => cost) + 1);
  for (const { cost, merit } of figures)
    for (let budget = most.length - 1; budget >= cost; budget--)
      most[budget] = Math.max(most[budget], most[budget - cost] + merit);
  return new Set(most).size;
}

export async function* measure(): AsyncGenerator<Measurement> {
  const runs = [];
  for (const figures of range(LISTS).map((seed) => figuresOf(seed + 1))) {
    const content = figures.map(({ cost, merit }, at) => `bench f${at} ${merit} ${cost} ${at},`).join('\n');
    const problem = problemOf(regions, readCandidates([{ name: 'list', content }]));
    runs.push({ figures, ...(await timeFronts(regions, problem)) });
  }
  for (const { figures, front } of runs)
    if (front.status !== 'optimal' || front.points.length !== pointsByTable(figures))
      throw new Error(`The front has ${front.points.length} points, and the table ${pointsByTable(figures)}`);
  const [times, points] = [runs.map(({ lastMs }) => lastMs), runs.map(({ front }) => front.points.length)];
  const what = `Whole exact front of ${CANDIDATES} conflict-free candidates, evaluated, median of ${LISTS} lists`;
  yield atMost(what, percentile(times, 0.5), 50, 'ms');
  yield noted('  the first list, before the JIT has warmed up', times[0], 'ms');
  yield noted('  points on the front, median', percentile(points, 0.5), '');

  const { firstMs, lastMs } = await timeFronts(
    regions,
    problemOf(regions, await exampleInput(regions, 'cipher')),
  );
  yield noted('The cipher program: first front', firstMs, 'ms');
  yield noted('  all versions estimated, and the exact front', lastMs, 'ms');
}
