import { sum } from '../../src/search/collections';
import type { InstructionsInput } from '../../src/studies/instructions-input';
import { sequences as study } from '../../src/studies/sequences/study';
import { exampleSources, problemOf, services } from '../../src/testing/problems';
import { atMost, type Measurement, peakMegabytes, timeFronts } from '../harness';

const FRAMES = 225;

export async function* measure(): AsyncGenerator<Measurement> {
  const { files, build } = await exampleSources(study, 'checksums');
  const start = performance.now();
  const input = await study.input.read({ files, build: { ...build, arguments: [String(FRAMES)] } }, services);
  await timeFronts(study, problemOf(study, input));
  const ms = performance.now() - start;
  const executed = sum((input as InstructionsInput).runs, ({ count, steps }) => count * steps.length);
  yield atMost(`${(executed / 1e6).toFixed(2)} million instructions run, mined and merged`, ms, 3000, 'ms');
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
