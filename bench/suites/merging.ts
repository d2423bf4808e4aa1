import type { KnobValues } from '../../src/model/design-document';
import { largest, sum } from '../../src/search/collections';
import { accelerators } from '../../src/studies/accelerators/study';
import type { Point } from '../../src/studies/contract';
import { currentExamples } from '../../src/studies/examples';
import { exampleInput, problemOf, solved } from '../../src/testing/problems';
import { atMost, type Measurement, noted, percentile, timeFronts } from '../harness';

/** The first makes every schedule and datapath stale; the others keep them. */
const KNOB_CHANGES: KnobValues[] = [
  { memoryLatency: 4 },
  { memoryLatency: 4, overhead: 40 },
  { memoryLatency: 4, maxUnroll: 4 },
];

/** The geometric mean, over the unmerged front, of the area that each of its speedups no longer needs. */
function areaSavedPercent(unmerged: readonly Point[], merged: readonly Point[]): number {
  const built = unmerged.filter(({ metrics }) => metrics.area > 0);
  const logRatio = ({ metrics: { area, speedup } }: Point): number =>
    Math.log((merged.find(({ metrics }) => metrics.speedup >= speedup)?.metrics.area ?? NaN) / area);
  return 100 * (1 - Math.exp(sum(built, logRatio) / built.length));
}

export async function* measure(): AsyncGenerator<Measurement> {
  const times: { firstMs: number; lastMs: number }[] = [];
  for (const { id } of currentExamples(accelerators)) {
    const input = await exampleInput(accelerators, id);
    const [merged, unmerged] = [
      await solved(accelerators, input),
      await solved(accelerators, input, { merge: false }),
    ];
    yield noted(
      `${id}: less area for the same speedup, mean over the front`,
      areaSavedPercent(unmerged.points, merged.points),
      '%',
    );
    for (const knobs of KNOB_CHANGES)
      times.push(await timeFronts(accelerators, problemOf(accelerators, input, knobs)));
  }
  const lastMs = times.map((time) => time.lastMs);
  yield atMost(
    `Knob to a first front, slowest of ${times.length} changes on all examples`,
    largest(times, ({ firstMs }) => firstMs),
    100,
    'ms',
  );
  yield noted('  to the last front, median', percentile(lastMs, 0.5), 'ms');
  yield atMost('  to the last front, slowest', percentile(lastMs, 1), 1000, 'ms');
}
