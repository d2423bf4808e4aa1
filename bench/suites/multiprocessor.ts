import { existsSync, readFileSync } from 'node:fs';
import { readTaskGraph } from '../../src/formats/task-graph/read';
import { fixed } from '../../src/model/distribution';
import { range } from '../../src/search/collections';
import { seededRandom } from '../../src/search/random';
import { multiprocessor as study } from '../../src/studies/multiprocessor/study';
import type { TaskGraphInput } from '../../src/studies/task-graph-input';
import { problemOf } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

/** Each task takes 1 to 100, and needs two of the 30 before it. */
function randomTasks(count: number): TaskGraphInput {
  const random = seededRandom(1);
  const tasks = range(count).map((task) => ({ name: `t${task}`, time: fixed(1 + random.below(100)) }));
  const edges = range(count)
    .slice(1)
    .flatMap((to) =>
      range(2).map(() => ({ from: to - 1 - random.below(Math.min(to, 30)), to, volume: 1, distance: 0 })),
    );
  return { graph: { tasks, edges }, warnings: [] };
}

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  const large = await timeFronts(study, problemOf(study, randomTasks(1000), { period: 1000 }));
  yield atMost('1,000 tasks at one period', large.firstMs, 100, 'ms');
  yield noted('  and at all the others', large.lastMs, 'ms');
  const path = `${process.env.PARETOSCOPE_CORPUS}/sdf3/satellite.xml`;
  if (existsSync(path)) {
    const satellite = await timeFronts(
      study,
      problemOf(study, readTaskGraph([{ name: path, content: readFileSync(path, 'utf8') }])),
    );
    yield atMost('The satellite receiver, 4,515 tasks, at one period', satellite.firstMs, 2000, 'ms');
    yield noted('  and at all the others', satellite.lastMs, 'ms');
  } else yield { what: 'The satellite receiver needs PARETOSCOPE_CORPUS', measured: 'skipped' };
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
