import { unroll as study } from '../../src/studies/unroll/study';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  for (const method of ['paper', 'best']) {
    const { lastMs } = await timeFronts(
      study,
      problemOf(study, await exampleInput(study, 'image-stats'), { method }),
    );
    yield noted(`Histogram equalisation, by ${method}`, lastMs, 'ms');
  }
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
