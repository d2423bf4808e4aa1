import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isDesignFile } from '../formats/own-formats';
import { looksLikeLink } from '../model/link';
import { warning } from '../model/input-error';
import { currentExamples } from '../studies/examples';
import { findStudy, STUDIES } from '../studies/registry';
import { type Invocation, UsageError } from './arguments';
import { readSources } from './read-files';
import { designToExport, openTarget, solveTarget } from './run';
import { printWarnings, showProgress } from './services';
import { printable } from './table';
import { writeFiles } from './write-files';

const BUILDERS = STUDIES.filter(({ hardware }) => hardware);

/** With no study named, the first that writes hardware and takes these files or has this example. */
async function withStudy(invocation: Invocation): Promise<Invocation> {
  const { operands, example, build } = invocation;
  const [first = ''] = operands;
  if (findStudy(first) || (!existsSync(first) && looksLikeLink(first))) return invocation;
  if (operands.length === 0 && example === undefined)
    throw new UsageError('export takes files, a design file, a link or --example ID');
  const { files } = await readSources(operands, build);
  if (files.length === 1 && isDesignFile(files[0])) return invocation;
  for (const study of BUILDERS) {
    const fits =
      example === undefined
        ? await study.input.recognises(files)
        : currentExamples(study).some(({ id }) => id === example);
    if (fits) return { ...invocation, operands: [study.id, ...operands] };
  }
  return { ...invocation, operands: [BUILDERS[0].id, ...operands] };
}

/** Prints the path of each file that it writes. */
export async function exportHardware(given: Invocation): Promise<string> {
  const { out, overwrites } = given;
  if (!out) throw new UsageError('export needs --out DIR');
  const invocation = await withStudy(given);
  const target = await openTarget(invocation);
  if (!target.study.hardware)
    throw new UsageError(
      `${target.study.id} has no hardware to export; ${BUILDERS.map(({ id }) => id).join(', ')} have`,
    );
  const { engine, problem, result } = await solveTarget(target, invocation);
  showProgress('Writing the hardware…');
  const { files = [], warnings = [] } =
    (await engine.exportHardware?.(problem, designToExport(result), target.sources)) ?? {};
  showProgress('');
  writeFiles(out, files, overwrites);
  const others = readdirSync(out).filter(
    (name) => name.endsWith('.v') && !files.some((file) => file.name === name),
  );
  printWarnings([
    ...warnings.map((message) => warning(message, {})),
    ...(others.length > 0
      ? [warning(`it also holds ${others.join(', ')}, which this export did not write`, { file: out })]
      : []),
  ]);
  return printable(files.map(({ name }) => `${join(out, name)}\n`).join(''));
}
