import type { NamedGraph } from '../model/dataflow';
import type { Program } from '../model/program';
import type { Technology } from '../model/technology';
import type { Example, InputKind, StudyInput } from './contract';
import { programInput } from './program-input';

export interface DataflowInput extends StudyInput {
  /** At least one. A program's come hottest first, and others in the order of their files. */
  graphs: NamedGraph[];
  technology: Technology;
  /** Where the files held C. */
  program?: Program;
}

/** The keys by which panes light a graph, and one of its nodes. A block of a program lights its source lines. */
export const graphPart = ({ name, region }: NamedGraph): string =>
  region === undefined ? `graph:${name}` : `region:${region}`;
export const nodePart = (graph: string, id: string): string => `node:${graph}/${id}`;

export const dataflowExample = (
  id: string,
  title: string,
  summary: string,
  files = [`${id}.formulas`],
): Example => ({
  id,
  revision: 1,
  title,
  summary,
  folder: id,
  files,
});

export const dataflowInput: InputKind<DataflowInput> = {
  id: 'dataflow',
  description: 'dataflow graphs: a C program, DOT, formulas, SBML, or a Simulink .slx or .mdl',
  alsoReads: programInput,
  recognises: async (files) =>
    (await programInput.recognises(files)) ||
    (await import('../formats/dataflow/detect')).recognisesDataflow(files),
  read: async (sources, services) =>
    (await import('./read-dataflow-input')).readDataflowInput(sources, services),
};
