import { InputError } from '../../../model/input-error';
import type { Kernel, Obstacle } from '../../../model/kernel/kernel';
import { baseName, type Sources } from '../../../model/source-file';
import type { Services } from '../../contract';
import { kernelInput } from '../../kernel-input';
import { programInput } from '../../program-input';
import { callPart, isWorkloadFile, MOST_BATCH, type WorkloadInput } from '../input';
import { Linker } from './link';
import { lower } from './lower';
import { parseWorkload } from './parse';

const MOST_KERNELS = 12;

function obstacleTo(kernel: Kernel): Obstacle | undefined {
  try {
    return lower(kernel).calls.length > 0 ? undefined : { message: 'computes nothing', line: kernel.line };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ message, file, line = kernel.line }] = error.diagnostics;
    return { message, file, line };
  }
}

export async function readWorkloads({ files, build }: Sources, services: Services): Promise<WorkloadInput> {
  const hasC = await programInput.recognises(files);
  const [file, second] = files.filter((each) => isWorkloadFile(each) || (!hasC && files.length === 1));
  if (second) throw new InputError(`${file.name} is a workload too; give only one`, { file: second.name });
  const compiled = hasC
    ? await kernelInput(async () => obstacleTo).read(
        { files: files.filter((each) => each !== file), build },
        services,
      )
    : null;

  if (!file) {
    if (!compiled) throw new InputError('there is no workload and no C among these files');
    const { kernels, ...rest } = compiled;
    const workloads = kernels
      .flatMap(({ name, kernel, obstacle }) => (kernel && !obstacle ? { name, kernel } : []))
      .slice(0, MOST_KERNELS)
      .map(({ name, kernel }) => {
        const linker = new Linker(name);
        linker.addKernel(kernel);
        return linker.workload;
      });
    return { ...rest, workloads, batch: 1 };
  }

  const parsed = parseWorkload(file);
  const linker = new Linker(baseName(file.name).replace(/\.\w+$/, ''));
  linker.addLines(parsed, compiled?.kernels ?? []);
  const { calls } = linker.workload;
  const batch = parsed.constants.get('batch') ?? 1;
  if (calls.length === 0) throw new InputError('the workload calls no kernel', { file: file.name });
  if (!Number.isInteger(batch) || batch < 1 || batch > MOST_BATCH)
    throw new InputError(`batch is a whole number from 1 to ${MOST_BATCH}, not ${batch}`, {
      file: file.name,
    });
  const marks = calls.map(({ name, line }) => ({ place: { file: file.name, line }, part: callPart(name) }));
  return { workloads: [linker.workload], batch, marks, warnings: [] };
}
