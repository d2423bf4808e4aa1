import { cSourcesAmong, isCSource } from '../compiler/project';
import { declaresFormat } from '../formats/own-formats';
import { InputError } from '../model/input-error';
import type { Program } from '../model/program';
import type { SourceFile, Sources } from '../model/source-file';
import { DEFAULT_TECHNOLOGY, type Technology, TECHNOLOGY_FORMAT } from '../model/technology';
import type { Example, InputKind, StudyInput } from './contract';

export interface ProgramInput extends StudyInput {
  program: Program;
  technology: Technology;
}

export const isTechnologyFile = (file: SourceFile): boolean =>
  !isCSource(file) && declaresFormat(file, TECHNOLOGY_FORMAT);

export async function technologyAmong(files: readonly SourceFile[]): Promise<Technology> {
  const [first, second] = files.filter(isTechnologyFile);
  if (second)
    throw new InputError(`${first.name} is a technology file too; give only one`, { file: second.name });
  return first ? (await import('../formats/technology')).readTechnology(first) : DEFAULT_TECHNOLOGY;
}

export const programInput: InputKind<ProgramInput> = {
  id: 'program',
  description: 'a C program, with its headers and input files, and optionally a technology file',
  recognises: (files) => cSourcesAmong(files).length > 0,
  async read({ files, build }: Sources, services) {
    const technology = await technologyAmong(files);
    const program = await services.profile({ files: files.filter((file) => !isTechnologyFile(file)), build });
    return { program, technology, warnings: program.warnings };
  },
};

function example(id: string, title: string, summary: string, files = [`${id}.c`]): Example {
  return { id, revision: 1, title, summary, folder: id, files };
}

export const PROGRAM_EXAMPLES: Example[] = [
  example('3mm', '3mm', 'Three matrix products that compete for one budget'),
  example('atax', 'atax', 'A matrix, its transpose and a vector: little reuse, so streams matter'),
  example('stencil', 'Heat stencil', 'A five-point stencil over many time steps'),
  example('fft', 'FFT', 'A radix-2 transform with strides that change in every stage'),
  example('spmv', 'Sparse matrix-vector', 'Indirect accesses and rows of uneven length'),
  example('alignment', 'Sequence alignment', 'Needleman-Wunsch: each cell waits for its neighbours'),
  example('cipher', 'Block cipher', 'AES-128 in counter mode: tables and many small calls'),
  example('jpeg', 'JPEG-style encoder', 'Colour conversion, DCT, quantisation and entropy coding', [
    'main.c',
    'transform.c',
    'entropy.c',
    'codec.h',
  ]),
  example('dot-product', 'Two small loops', 'A reconstruction of Figure 2 in the Cayman paper'),
];
