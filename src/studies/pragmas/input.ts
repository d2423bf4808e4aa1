import { encodingWarnings } from '../../formats/decode';
import type { SynthesisReport } from '../../model/fpga';
import { InputError } from '../../model/input-error';
import type { InputKind } from '../contract';
import { type KernelInput, kernelInput } from '../kernel-input';

export interface PragmasInput extends KernelInput {
  report?: SynthesisReport;
}

const kernels = kernelInput(async () => (await import('./template')).obstacleToTemplate);

export const pragmasInput: InputKind<PragmasInput> = {
  ...kernels,
  description: 'a C kernel, or a C program that holds one, and optionally its csynth.xml',
  async read({ files, build }, services) {
    const { isSynthesisReport, readSynthesisReport } = await import('../../formats/csynth');
    const [first, second] = files.filter(isSynthesisReport);
    if (second)
      throw new InputError(`${first.name} is a synthesis report too; give only csynth.xml`, {
        file: second.name,
      });
    const report = first && readSynthesisReport(first);
    const input = await kernels.read({ files: files.filter((file) => file !== first), build }, services);
    if (!report) return input;
    const { warningsOn } = await import('./report');
    return {
      ...input,
      report,
      warnings: [...input.warnings, ...encodingWarnings(first), ...warningsOn(report, input.kernels)],
    };
  },
};
