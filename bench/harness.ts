import { formatQuantity } from '../src/model/quantity';
import type { Study } from '../src/studies/contract';
import { currentExamples } from '../src/studies/examples';
import { exampleInput, problemOf } from '../src/testing/problems';
import { type AnyProblem, type Front, solveFronts } from '../src/studies/front';

export interface Measurement {
  what: string;
  measured: string;
  target?: string;
  met?: boolean;
  /** For the table of all studies: our time over another tool's on the same problem. */
  peer?: { study: string; name: string; timeRatio: number };
}

/** Each file in suites/ exports one of these as `measure`, and runs in a process of its own. */
export type Suite = () => AsyncGenerator<Measurement>;

export const noted = (what: string, value: number, unit: string): Measurement => ({
  what,
  measured: formatQuantity(value, unit),
});

export function atMost(what: string, value: number, limit: number, unit: string): Measurement {
  return { ...noted(what, value, unit), target: `≤ ${formatQuantity(limit, unit)}`, met: value <= limit };
}

export function atLeast(what: string, value: number, limit: number, unit: string): Measurement {
  return { ...noted(what, value, unit), target: `≥ ${formatQuantity(limit, unit)}`, met: value >= limit };
}

export function timed<Value>(work: () => Value): { value: Value; ms: number } {
  const start = performance.now();
  const value = work();
  return { value, ms: performance.now() - start };
}

export function percentile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(fraction * values.length) - 1)];
}

/** Of this process so far, so measure it before loading a reference solver. */
export const peakMegabytes = (): number => process.resourceUsage().maxRSS / 1000;

export async function timeFronts(
  study: Study,
  problem: AnyProblem,
): Promise<{ firstMs: number; lastMs: number; front: Front }> {
  const engine = await study.load();
  const start = performance.now();
  let [firstMs, front]: [number, Front | null] = [NaN, null];
  for (const next of solveFronts(study, engine, problem)) {
    if (next && !front) firstMs = performance.now() - start;
    front = next ?? front;
  }
  if (!front) throw new Error(`${study.id} gave no front`);
  return { firstMs, lastMs: performance.now() - start, front };
}

/** The target that every study has. */
export async function firstFrontOnExamples(study: Study): Promise<Measurement> {
  let slowest = 0;
  for (const { id } of currentExamples(study)) {
    const { firstMs } = await timeFronts(study, problemOf(study, await exampleInput(study, id)));
    slowest = Math.max(slowest, firstMs);
  }
  return atMost('First front, slowest example', slowest, 100, 'ms');
}

/** For a study whose examples should be wholly solved within `mostMs`. */
export async function* lastFrontOnExamples(study: Study, mostMs: number): AsyncGenerator<Measurement> {
  for (const { id } of currentExamples(study)) {
    const { lastMs, front } = await timeFronts(study, problemOf(study, await exampleInput(study, id)));
    yield atMost(`${id}: the whole front, ${front.status}`, lastMs, mostMs, 'ms');
  }
}
