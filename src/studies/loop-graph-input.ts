import { InputError } from '../model/input-error';
import type { LoopGraph } from '../model/loop-graph';
import type { InputKind, StudyInput } from './contract';
import { type ProgramInput, programInput } from './program-input';

export const USUAL_CLOCK_MHZ = 200;

interface GraphInput extends StudyInput {
  graph: LoopGraph;
}

/** For a program, `graph` is that of the first of its `systems`, at the usual clock. */
export type LoopGraphInput = GraphInput | (GraphInput & ProgramInput & { systems: string[] });

async function withLoopGraph(input: ProgramInput): Promise<LoopGraphInput> {
  const { program, technology } = input;
  const systems = (await import('../hardware/stream/system-function')).systemFunctionsOf(program);
  if (systems.length === 0)
    throw new InputError(
      "no function calls a kernel; put each stage's loop in a function with no I/O, and call those in turn from one function",
      { file: program.functions[0]?.file },
    );
  const { loopGraphOf } = await import('../hardware/stream/loop-graph-of');
  const { graph, warnings } = loopGraphOf(program, technology, systems[0], USUAL_CLOCK_MHZ);
  const names = systems.map((system) => program.functions[system.function].name);
  return { ...input, graph, systems: [...new Set(names)], warnings: [...input.warnings, ...warnings] };
}

export const loopGraphInput: InputKind<LoopGraphInput> = {
  id: 'loop-graph',
  description:
    'a C function that calls kernels in turn, or a graph of loops in DOT with trip counts and costs',
  alsoReads: programInput,
  recognises: async (files) =>
    (await programInput.recognises(files)) ||
    files.some((await import('../formats/loop-graph')).holdsLoopGraph),
  read: async (sources, services) =>
    (await programInput.recognises(sources.files))
      ? withLoopGraph(await programInput.read(sources, services))
      : (await import('../formats/loop-graph')).readLoopGraph(sources.files),
};
