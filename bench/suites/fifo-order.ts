import type { KnobValues } from '../../src/model/design-document';
import { currentExamples } from '../../src/studies/examples';
import { fifoOrder as study } from '../../src/studies/fifo-order/study';
import { exampleInput, exampleSources, problemOf, services } from '../../src/testing/problems';
import { atMost, firstFrontOnExamples, type Measurement, noted, peakMegabytes, timeFronts } from '../harness';

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  for (const { id } of currentExamples(study)) {
    const input = await exampleInput(study, id);
    for (const [name, knobs] of Object.entries<KnobValues>({
      original: { baseline: 'original' },
      paper: { method: 'paper' },
      best: {},
    })) {
      const { front, lastMs } = await timeFronts(study, problemOf(study, input, knobs));
      const [{ metrics }] = front.points.toSorted((a, b) => a.metrics.latency - b.metrics.latency);
      const free = front.points.find((point) => point.metrics.table === 0)?.metrics.latency ?? 'none';
      yield noted(
        `${id}, ${name} (${Math.round(lastMs)} ms): ${metrics.table} entries; ${free} without`,
        metrics.latency,
        'cycles',
      );
    }
  }
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
  const { files, build } = await exampleSources(study, 'fifo-matrices');
  const large = { ...files[0], content: String(files[0].content).replace('N 6', 'N 32') };
  const { lastMs, firstMs } = await timeFronts(
    study,
    problemOf(study, await study.input.read({ files: [large], build }, services)),
  );
  yield noted('32 by 32 matrices: the first front', firstMs, 'ms');
  yield noted('  and the last', lastMs, 'ms');
}
