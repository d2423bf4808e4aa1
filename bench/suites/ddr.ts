import { ddr as study } from '../../src/studies/ddr/study';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  const { lastMs } = await timeFronts(study, problemOf(study, await exampleInput(study, 'matrix-product')));
  yield noted('The matrix product, to the last front', lastMs, 'ms');
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
