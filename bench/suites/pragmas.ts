import { existsSync, readdirSync, readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { modelOf, type PragmasProblem } from '../../src/studies/pragmas/model';
import { pragmas as study } from '../../src/studies/pragmas/study';
import { compileKernels, kernelNamed } from '../../src/testing/kernels';
import { exampleInput, problemOf } from '../../src/testing/problems';
import {
  atLeast,
  atMost,
  firstFrontOnExamples,
  type Measurement,
  noted,
  peakMegabytes,
  percentile,
  timeFronts,
} from '../harness';
import { cyclesAt, type Point, pragmasOf, rankCorrelation } from '../hlsyn';

type Synthesised = { point: Point; perf: number; valid: boolean };

/** The literal reading, and the one that follows Merlin's habits. */
async function correlations(data: string, name: string, all: Synthesised[]): Promise<number[]> {
  const source = readFileSync(
    `${data}/sources/${name === 'stencil' ? 'stencil_stencil2d' : name}_kernel.c`,
    'utf8',
  );
  const input = await compileKernels(study, source);
  const { knobs } = problemOf(study, input, { unsafeMath: true }) as unknown as PragmasProblem;
  const model = modelOf({ input: { ...input, kernel: kernelNamed(input) }, knobs });
  const [rows, pragmas] = [all.filter(({ valid, perf }) => valid && perf > 0), pragmasOf(model, source)];
  return [true, false].map((literal) =>
    rankCorrelation(
      rows.map(({ perf }) => perf),
      rows.map(({ point }) => cyclesAt(model, pragmas, point, literal)),
    ),
  );
}

async function* judge(corpus: string, data: string): AsyncGenerator<Measurement> {
  const names = readdirSync(corpus).flatMap((file) => /(.*)\.csv$/.exec(file)?.[1] ?? []);
  for (const name of names) {
    const rows = Papa.parse<Point>(readFileSync(`${corpus}/${name}.csv`, 'utf8'), { header: true }).data;
    const [literal, followed] = await correlations(
      data,
      name,
      rows.map((point) => ({ point, perf: Number(point.perf), valid: point.valid === '1' })),
    );
    yield atLeast(`Rank correlation of latency, ${name}`, followed, 0.8, '');
    yield noted('  with the pragmas read literally', literal, '');
  }
  const others: number[] = [];
  for (const file of readdirSync(`${data}/designs/v20`)) {
    const name = file.replace('.json', '');
    if (names.includes(name) || name.endsWith('-large')) continue;
    const rows = Object.values(
      JSON.parse(readFileSync(`${data}/designs/v20/${file}`, 'utf8')) as Record<string, Synthesised>,
    );
    others.push((await correlations(data, name, rows))[1]);
    yield noted(`Held out: ${name}`, others[others.length - 1], '');
  }
  yield noted(`  median of those ${others.length}`, percentile(others, 0.5), '');
}

export async function* measure(): AsyncGenerator<Measurement> {
  yield await firstFrontOnExamples(study);
  const input = await exampleInput(study, 'needleman-wunsch');
  for (const method of ['paper', 'best'])
    yield atMost(
      `Needleman-Wunsch, finished by ${method}`,
      (await timeFronts(study, problemOf(study, structuredClone(input), { method }))).lastMs,
      2000,
      'ms',
    );
  yield atMost('Peak memory', peakMegabytes(), 500, 'MB');
  const [corpus, data] = [`${process.env.PARETOSCOPE_CORPUS}/hlsyn`, `${process.env.PARETOSCOPE_HLSYN}`];
  if (existsSync(corpus) && existsSync(data)) yield* judge(corpus, data);
  else
    yield {
      what: 'The rank correlations need PARETOSCOPE_CORPUS and PARETOSCOPE_HLSYN',
      measured: 'skipped',
    };
}
