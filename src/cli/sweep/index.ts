import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { EXAMPLE_PREFIX, type SweepRow } from '../../formats/sweep';
import { formatCount } from '../../model/quantity';
import { cached, groupBy, range } from '../../search/collections';
import type { Study, StudyInput } from '../../studies/contract';
import { currentExamples } from '../../studies/examples';
import { describeKnobs, parseKnobText, resolveKnobs } from '../../studies/knobs';
import { type Invocation, UsageError } from '../arguments';
import { PACKAGE_ROOT } from '../assets';
import { namedSources } from '../open-input';
import { nodeServices, printWarnings, showProgress } from '../services';
import { studyNamed } from '../settings';
import { threadCount } from '../threads';
import { type Grid, gridOf, parseShard } from './grid';
import { type RunName, SweepOutput } from './output';
import { failedRow, type Group } from './solve-group';

const BAR_CELLS = 24;

function inputsOf(study: Study, { operands, examples }: Invocation): string[] {
  const known = currentExamples(study).map(({ id }) => id);
  const ids = examples.flatMap((id) => (id === 'all' ? known : id.split(',')));
  const stray = ids.find((id) => !known.includes(id));
  if (stray)
    throw new UsageError(`${study.id} has no example ${stray}; the examples are ${known.join(', ')}`);
  const inputs = new Set([...ids.map((id) => EXAMPLE_PREFIX + id), ...operands.slice(1)]);
  if (inputs.size === 0)
    throw new UsageError(`give one or more inputs, each ${study.input.description}; or --example ID`);
  return [...inputs];
}

/** Words and flags can be checked at once. Other knobs, and the ranges of numbers, may depend on the input. */
function checkGrid(study: Study, { groups }: Grid): void {
  const schema = study.knobs();
  for (const knob of describeKnobs(schema)) {
    for (const text of new Set(groups.flat().flatMap((point) => point[knob.key] ?? []))) {
      const value = parseKnobText(knob, text);
      const [fault] = typeof value === 'number' ? [] : resolveKnobs(schema, { [knob.key]: value }).faults;
      if (fault) throw new UsageError(fault);
    }
  }
}

/** A thread that solves one group after another, and keeps the input that it was last given. */
class Lane {
  private worker: Worker | null = null;
  private input: StudyInput | null = null;

  async solve(group: Group, input: StudyInput): Promise<SweepRow[]> {
    this.worker ??= new Worker(`${PACKAGE_ROOT}/dist/node/sweep-thread.js`);
    this.worker.postMessage({ group, input: input === this.input ? null : input });
    this.input = input;
    try {
      return ((await once(this.worker, 'message')) as [SweepRow[]])[0];
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  stop(): void {
    void this.worker?.terminate();
    [this.worker, this.input] = [null, null];
  }
}

function progressBar(total: number, before: number): (done: number) => void {
  const started = performance.now();
  return (done) => {
    const filled = Math.floor((BAR_CELLS * done) / total);
    const seconds = ((performance.now() - started) * (total - done)) / (done - before) / 1000;
    showProgress(
      `${'█'.repeat(filled)}${'░'.repeat(BAR_CELLS - filled)} ${done}/${total}${done > before ? `, ${Math.ceil(seconds)} s left` : ''}`,
    );
  };
}

export async function sweep(invocation: Invocation): Promise<string> {
  const { operands, out, forced, forbidden } = invocation;
  const study = studyNamed(operands[0], 'sweep takes a study');
  const jobs = threadCount(invocation.jobs);
  const asked = invocation.given.includes('format')
    ? invocation.format
    : /\.(jsonl?|ndjson)$/i.test(out ?? '')
      ? 'json'
      : 'csv';
  if (asked === 'table') throw new UsageError('sweep writes csv or jsonl, not table');
  const grid = gridOf(study, invocation.settings);
  checkGrid(study, grid);
  const shard = parseShard(invocation.shard);
  const planned = inputsOf(study, invocation)
    .flatMap((input) =>
      grid.groups.map((group) => group.map((knobs): RunName => ({ study: study.id, input, knobs }))),
    )
    .filter((_, index) => index % shard.count === shard.index - 1);

  // A knob may swap one objective for another.
  const objectives = grid.groups.flatMap(([point]) =>
    study.objectives(undefined, { ...resolveKnobs(study.knobs(), {}).knobs, ...point }),
  );
  const output = new SweepOutput(out, asked === 'csv' ? 'csv' : 'jsonl', {
    knobs: grid.keys,
    metrics: [...new Set(objectives.map(({ key }) => key))],
  });
  const queue = planned
    .map((runs) => runs.filter((run) => !output.has(run)))
    .filter(({ length }) => length > 0);
  const total = planned.flat().length;
  const before = total - queue.flat().length;
  if (before > 0) console.error(`${out} already has ${before} of ${formatCount(total, 'run')}.`);

  const waiting = groupBy(queue, ([{ input }]) => input);
  const read = new Map<string, Promise<StudyInput>>();
  const inputNamed = (name: string): Promise<StudyInput> =>
    cached(read, name, async () => {
      const example = name.startsWith(EXAMPLE_PREFIX) ? name.slice(EXAMPLE_PREFIX.length) : undefined;
      const sources = await namedSources(study, [...(example ? [] : [name]), ...invocation.companions], {
        ...invocation,
        example,
      });
      const input = await study.input.read(sources, nodeServices);
      printWarnings(input.warnings);
      return input;
    });
  const show = progressBar(total, before);
  const failures = new Set<string>();
  let [done, next] = [before, 0];
  await Promise.all(
    range(Math.min(jobs, queue.length)).map(async () => {
      const lane = new Lane();
      while (next < queue.length) {
        const runs = queue[next++];
        const [{ input }] = runs;
        show(done);
        // While another thread compiles this input, the next one can be compiled too.
        const following =
          read.has(input) && [...waiting.keys()].slice(0, jobs).find((name) => !read.has(name));
        if (following) inputNamed(following).catch(() => undefined);
        const rows = await inputNamed(input)
          .then((loaded) => lane.solve({ runs, choices: { forced, forbidden } }, loaded))
          .catch((error: unknown) => runs.map((run) => failedRow(run, error)));
        for (const row of rows) output.add(row);
        for (const { status, reason = '' } of rows)
          if (status === 'error') failures.add(`${input}: ${reason}`);
        done += rows.length;
        waiting.get(input)?.pop();
        if (waiting.get(input)?.length === 0) [waiting, read].forEach((each) => each.delete(input));
      }
      lane.stop();
    }),
  );
  showProgress('');
  for (const failure of failures) console.error(failure);
  if (failures.size > 0) process.exitCode = 1;
  return output.finish(planned.flat());
}
