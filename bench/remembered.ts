import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const FOLDER = new URL('../.cache/measurements/', import.meta.url);

/** Simulation and synthesis are slow and deterministic, so a run on the very same files is not repeated. */
export async function remembered<Result>(
  inputs: unknown,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const file = new URL(createHash('sha256').update(JSON.stringify(inputs)).digest('hex'), FOLDER);
  if (!existsSync(file)) {
    const result = await work();
    mkdirSync(FOLDER, { recursive: true });
    writeFileSync(file, JSON.stringify(result));
  }
  return JSON.parse(readFileSync(file, 'utf8')) as Result;
}
