import { type Diagnostic, InputError } from '../../model/input-error';
import type { Run } from '../../model/instruction-runs';
import type { SourceFile, Sources } from '../../model/source-file';
import { requireText, textOf } from '../decode';
import { isElf } from './elf';
import { isOptVp, readOptVp } from './opt-vp';
import { runElf } from './run-elf';
import { isSpikeLog, readSpikeLog } from './spike-log';

export function holdsInstructions(file: SourceFile): boolean {
  if (isElf(file)) return true;
  const text = textOf(file) ?? '';
  return isSpikeLog(text) || isOptVp(text);
}

export async function readInstructions({
  files,
  build,
}: Sources): Promise<{ runs: Run[]; warnings: Diagnostic[] }> {
  const [file, second] = files.filter(holdsInstructions);
  if (!file) {
    if (files.length === 1) requireText(files[0]);
    throw new InputError("this is not a C program, an ELF file, a Spike log or Opt-VP's JSON", {
      file: files[0]?.name,
    });
  }
  if (second)
    throw new InputError(`${file.name} holds instructions too; give only one`, { file: second.name });
  if (isElf(file)) {
    const { runs, warnings } = await runElf(file, build.arguments);
    return { runs, warnings };
  }
  // A log may be far longer than text that is parsed.
  const text = textOf(file) ?? '';
  return isSpikeLog(text) ? readSpikeLog(file.name, text) : readOptVp(file.name, requireText(file));
}
