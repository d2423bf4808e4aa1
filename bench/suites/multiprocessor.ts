import { existsSync, readFileSync } from 'node:fs';
import { readTaskGraph } from '../../src/formats/task-graph/read';
import { multiprocessor as study } from '../../src/studies/multiprocessor/study';
import { problemOf } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';
import { randomTasks } from '../peers/mapping';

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
