import { defineStudy, type Example, type InputKind } from '../contract';
import { programInput } from '../program-input';
import { isWorkloadFile, type WorkloadInput } from './input';
import { knobSchema } from './knobs';

const workloadInput: InputKind<WorkloadInput> = {
  id: 'workload',
  description: 'a workload of linear-algebra calls, affine kernels in C, or both',
  alsoReads: programInput,
  recognises: (files) => programInput.recognises(files) || files.some(isWorkloadFile),
  read: async (sources, services) => (await import('./workload/read')).readWorkloads(sources, services),
};

const example = (id: string, title: string, summary: string, more: string[] = []): Example => ({
  id,
  revision: 1,
  title,
  summary,
  folder: id,
  files: [`${id}.workload`, ...more],
});

export const kernelMerge = defineStudy({
  id: 'kernel-merge',
  group: 'Share',
  question: 'Which units serve all my linear-algebra kernels?',
  paper: {
    name: 'Kernel merging',
    authors: 'Derumigny, Pouchet and Rastello',
    title: 'Kernel Merging for Throughput-Oriented Accelerator Generation',
  },
  input: workloadInput,
  examples: [
    example('blas-mix', 'Three BLAS routines', 'SCALE, GEMV and GER, whose products and sums can overlap'),
    example('correlation-batch', 'Correlation', 'Three problems that share one divider'),
    example('blas-gemm', 'GEMM', 'One long call among short ones'),
    example('own-kernels', 'Kernels in C', 'A blur and a triangular solve beside the built-in kernels', [
      'kernels.c',
    ]),
  ],
  knobs: knobSchema,
  objectives: () => [
    { key: 'area', label: 'Area', unit: 'DSP', goal: 'min', integer: true },
    { key: 'throughput', label: 'Throughput', unit: 'FLOP/cycle', goal: 'max' },
    { key: 'logic', label: 'Logic', unit: 'LUT', goal: 'min' },
  ],
  constraint: { knob: 'budget', bounds: 'area', prefers: 'throughput' },
  exports: [{ id: 'c', label: 'Merged loop nest and instructions as C', extension: 'c' }],
  load: async () => (await import('./engine')).engine,
});
