import { type AccessGraph, MOST_ACCESS_NODES, MOST_CHANNELS } from '../model/access-graph';
import { InputError } from '../model/input-error';
import type { InputKind, StudyInput } from './contract';
import { programInput } from './program-input';

/** One that comes from C also has the members of a `ProgramInput`. */
export interface AccessGraphInput extends StudyInput {
  graph: AccessGraph;
}

export const accessGraphInput: InputKind<AccessGraphInput> = {
  id: 'access-graph',
  description: 'a C program, or an access graph of behaviours and variables in DOT',
  alsoReads: programInput,
  recognises: async (files) =>
    (await programInput.recognises(files)) ||
    files.some((await import('../formats/access-graph')).holdsAccessGraph),
  async read(sources, services) {
    if (!(await programInput.recognises(sources.files)))
      return (await import('../formats/access-graph')).readAccessGraph(sources.files);
    const input = await programInput.read(sources, services);
    const graph = (await import('../hardware/access-graph-of')).accessGraphOf(
      input.program,
      input.technology,
    );
    if (graph.nodes.length > MOST_ACCESS_NODES || graph.channels.length > MOST_CHANNELS)
      throw new InputError(
        `the program has ${graph.nodes.length} functions and variables with ${graph.channels.length} channels, past the limit of ${MOST_ACCESS_NODES} and ${MOST_CHANNELS}`,
        { file: sources.files[0].name },
      );
    return { ...input, graph };
  },
};
