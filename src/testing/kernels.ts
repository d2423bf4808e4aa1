import { readFileSync } from 'node:fs';
import type { Study } from '../studies/contract';
import type { KernelInput } from '../studies/kernel-input';
import { exampleInput, services, sourcesOfText } from './problems';

export const kernelNamed = ({ kernels }: KernelInput, name?: string) =>
  kernels.find((each) => (name ? each.name === name : !each.obstacle))!.kernel!;

/** An example's input, the kernel that the study starts at, and the text of its file. */
export async function exampleKernel(study: Study, id: string) {
  const input = (await exampleInput(study, id)) as KernelInput;
  const { folder, files } = study.examples.find((example) => example.id === id)!;
  return {
    input,
    kernel: kernelNamed(input),
    source: readFileSync(`public/examples/${folder}/${files[0]}`, 'utf8'),
  };
}

export const compileKernels = async (study: Study, source: string) =>
  (await study.input.read(sourcesOfText({ 'k.c': source }), services)) as KernelInput;

export const lineIn = (source: string, text: string) =>
  source.split('\n').findIndex((line) => line.includes(text)) + 1;
