import { finish, range } from '../../src/search/collections';
import { seededRandom } from '../../src/search/random';
import {
  COARSE_TOLERANCE,
  type KnapsackFront,
  solveTreeKnapsack,
  type Version,
} from '../../src/search/tree-knapsack';
import { solveWithHighs } from '../../src/testing/highs';
import { atMost, type Measurement, noted, peakMegabytes, percentile, timed } from '../harness';

const REGIONS = 1745;

interface Region {
  id: number;
  versions: Version[];
  children: Region[];
}

/**
 * Like a large program's tree: up to six levels, times spread over four decades, and for each region a
 * small, a middling and a large version. A region takes what its children take, and a little more.
 */
function syntheticTree(seed: number): Region {
  const random = seededRandom(seed);
  const regions = range(REGIONS + 1).map((id): Region => ({ id, versions: [], children: [] }));
  const depths = [0];
  for (const region of regions.slice(1)) {
    let parent = random.next() < 0.06 ? 0 : random.below(region.id);
    while (depths[parent] >= 6) parent = random.below(region.id);
    regions[parent].children.push(region);
    depths[region.id] = depths[parent] + 1;
  }
  const measure = (region: Region): { time: number; size: number } => {
    const own = { time: 100 * 10 ** (4 * random.next()), size: 10 + random.below(90) };
    const { time, size } = region.children
      .map(measure)
      .reduce((a, b) => ({ time: a.time + b.time, size: a.size + b.size }), own);
    const version = (growth: number, gain: number): Version => ({
      cost: Math.round(size * growth * (0.8 + 0.4 * random.next())),
      merit: Math.round(time * gain * (0.9 + 0.2 * random.next())),
    });
    if (region.id > 0) region.versions = [version(1, 0.5), version(2, 0.75), version(4, 0.9)];
    return { time, size };
  };
  measure(regions[0]);
  return regions[0];
}

/** One variable for each version, and one row for each path from a leaf to the root. */
function integerProgram(root: Region, budget: number): string {
  const variables: (Version & { name: string })[] = [];
  const paths: string[] = [];
  const visit = ({ id, versions, children }: Region, above: string[]): void => {
    const own = versions.map((version, index) => ({ ...version, name: `x${id}_${index}` }));
    const path = [...above, ...own.map(({ name }) => name)];
    variables.push(...own);
    if (children.length === 0) paths.push(` ${path.join(' + ')} <= 1`);
    for (const child of children) visit(child, path);
  };
  visit(root, []);
  const total = (field: keyof Version): string =>
    variables.map((variable) => `${variable[field]} ${variable.name}`).join('\n + ');
  return [
    'Maximize',
    total('merit'),
    'Subject To',
    `${total('cost')} <= ${budget}`,
    ...paths,
    'Binary',
    ...variables.map(({ name }) => name),
    'End',
  ].join('\n');
}

function worstLoss(exact: KnapsackFront<Version>, coarse: KnapsackFront<Version>): number {
  let [reached, worst] = [0, 0];
  exact.costs.forEach((budget, index) => {
    while (coarse.costs[reached + 1] <= budget) reached++;
    if (index > 0) worst = Math.max(worst, 1 - coarse.merits[reached] / exact.merits[index]);
  });
  return worst;
}

export async function* measure(): AsyncGenerator<Measurement> {
  const tree = syntheticTree(1);
  const runs = range(5).map(() =>
    timed(() => finish(solveTreeKnapsack(tree, { tolerance: COARSE_TOLERANCE }))),
  );
  const exact = timed(() => finish(solveTreeKnapsack(tree)));
  yield atMost(
    `Coarse front on ${REGIONS} regions × 3 versions, median of 5`,
    percentile(
      runs.map(({ ms }) => ms),
      0.5,
    ),
    100,
    'ms',
  );
  yield noted('  its first run, before the JIT has warmed up', runs[0].ms, 'ms');
  yield atMost('  its worst loss at any budget', 100 * worstLoss(exact.value, runs[0].value), 1, '%');
  yield noted('Points on the exact front', exact.value.costs.length, '');
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');

  const peerMs: number[] = [];
  for (const share of [0.1, 0.25, 0.5]) {
    const budget = Math.round(share * (exact.value.costs.at(-1) ?? 0));
    const { ObjectiveValue, ms } = await solveWithHighs(integerProgram(tree, budget));
    const ours = exact.value.merits[exact.value.costs.findLastIndex((cost) => cost <= budget)];
    if (Math.abs(ObjectiveValue - ours) > 0.5)
      throw new Error(`At budget ${budget} HiGHS finds ${ObjectiveValue}, and we find ${ours}`);
    peerMs.push(ms);
    yield noted(`HiGHS for one budget, at ${100 * share}% of the largest cost (same optimum)`, ms, 'ms');
  }
  const medianMs = percentile(peerMs, 0.5);
  const peer = { study: 'accelerators', name: 'HiGHS', timeRatio: exact.ms / medianMs };
  yield { ...atMost('Whole exact front, against the median of those', exact.ms, medianMs, 'ms'), peer };
}
