import { existsSync, readFileSync } from 'node:fs';
import { sourceFileOf } from '../../src/formats/decode';
import { NO_BUILD_OPTIONS } from '../../src/model/source-file';
import { datapath as study } from '../../src/studies/datapath/study';
import { problemOf, services } from '../../src/testing/problems';
import { atMost, type Measurement, peakMegabytes, timeFronts } from '../harness';

export async function* measure(): AsyncGenerator<Measurement> {
  const path = `${process.env.PARETOSCOPE_CORPUS}/express/dag_500.dot`;
  if (!existsSync(path)) return yield { what: 'dag_500 needs PARETOSCOPE_CORPUS', measured: 'skipped' };
  const files = [sourceFileOf(path, new Uint8Array(readFileSync(path)))];
  const input = await study.input.read({ files, build: NO_BUILD_OPTIONS }, services);
  yield atMost(
    'dag_500, to the last front',
    (await timeFronts(study, problemOf(study, input))).lastMs,
    10_000,
    'ms',
  );
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
}
