import { windows as study } from '../../src/studies/windows/study';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  const widest = await timeFronts(
    study,
    problemOf(study, await exampleInput(study, 'max-filter'), { inputWidth: 256 }),
  );
  yield noted('The maximum filter, with inputs up to 256 wide', widest.lastMs, 'ms');
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
