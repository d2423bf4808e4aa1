import { readDataflow } from '../../../formats/dataflow/read';
import { InputError } from '../../../model/input-error';
import { isArray } from '../../../model/kernel/walk';
import type { Program } from '../../../model/program';
import { allCallees, contextIndex, indicesOf } from '../../../model/program-queries';
import type { Sources } from '../../../model/source-file';
import { variableAt } from '../../../model/variables';
import type { Services } from '../../contract';
import { graphPart } from '../../dataflow-input';
import { kernelInput } from '../../kernel-input';
import { programInput } from '../../program-input';
import { channelsBetween, networkOf } from '../network';
import { processOfGraph } from './graph-process';
import type { ProcessPairInput, ProcessSource } from './kind';

const anyKernel = kernelInput(async () => () => undefined);

/** Array parameters stand for what the first call passed. */
function storageOf(
  program: Program,
  id: number,
  { variables }: ProcessSource['kernel'],
): ProcessSource['storage'] {
  const [context] = contextIndex(program).byFunction.get(id) ?? [];
  const entries = variables.flatMap((variable) => {
    if (variable.scope === 'global') return [[variable.name, `global ${variable.name}`]];
    if (variable.scope !== 'parameter' || !isArray(variable)) return [];
    const argument = program.functions[id]?.parameters.find(
      (each) => program.operations[each].name === variable.name,
    );
    // A generated driver gives each function data of its own, so there only names can tell.
    const isDriven = program.driver?.entries.includes(program.functions[id]?.name);
    const found = argument === undefined || isDriven ? null : variableAt(program, context, argument);
    return [
      [variable.name, found && found.owner !== null ? found.key : `global ${found?.name ?? variable.name}`],
    ];
  });
  return Object.fromEntries(entries);
}

/** The first pair, in the order of `processes`, with data between them. Those that are named for their parts go first. */
function choosePair(
  processes: ProcessSource[],
  isApart: (a: string, b: string) => boolean,
): [ProcessSource, ProcessSource] | undefined {
  const merit = ([a, b]: ProcessSource[]): number =>
    (Number(/produc/i.test(a.name)) + Number(/consum/i.test(b.name))) * 4 * processes.length -
    Math.max(processes.indexOf(a), processes.indexOf(b)) -
    Number(a.kernel.line > b.kernel.line) / 2;
  return processes
    .flatMap((a) => processes.map((b): [ProcessSource, ProcessSource] => [a, b]))
    .filter(([a, b]) => a !== b && isApart(a.name, b.name) && channelsBetween(a, b).length > 0)
    .sort((one, other) => merit(other) - merit(one))
    .at(0);
}

function checked<Rest extends { processes: ProcessSource[] }>(
  rest: Rest,
  pair: ProcessSource[] | undefined,
  otherwise: InputError,
): Rest & { producer: string; consumer: string } {
  if (!pair) throw otherwise;
  // It throws where a process cannot be expanded.
  networkOf(pair[0], pair[1]);
  return { ...rest, producer: pair[0].name, consumer: pair[1].name };
}

async function readFunctions(sources: Sources, services: Services): Promise<ProcessPairInput> {
  const { kernels, ...input } = await anyKernel.read(sources, services);
  const { program } = input;
  const idOf = (name: string): number => program.functions.findIndex((each) => each.name === name);
  const processes = kernels.flatMap(({ name, kernel }) =>
    kernel && idOf(name) >= 0
      ? {
          name,
          kernel,
          storage: storageOf(program, idOf(name), kernel),
          part: `region:${program.functions[idOf(name)].region}`,
        }
      : [],
  );
  const calls = (a: string, b: string): boolean =>
    allCallees(program, indicesOf(program.functions[idOf(a)].blocks)).includes(idOf(b));
  const refused = kernels.find(({ name, obstacle }) => obstacle && idOf(name) >= 0);
  const hint = refused ? `; ${refused.name} cannot be one, since it ${refused.obstacle?.message}` : '';
  return checked(
    { ...input, processes, warnings: program.warnings },
    choosePair(processes, (a, b) => !calls(a, b) && !calls(b, a)),
    new InputError(`there are no two functions of which one writes an array that the other reads${hint}`, {
      file: refused?.file ?? sources.files[0].name,
      line: refused?.obstacle?.line,
    }),
  );
}

export async function readProcessPair(sources: Sources, services: Services): Promise<ProcessPairInput> {
  if (await programInput.recognises(sources.files)) return readFunctions(sources, services);
  const { graphs, warnings } = readDataflow(sources.files);
  const processes = graphs.map(processOfGraph);
  return checked(
    { processes, warnings, marks: graphs.map((graph) => ({ part: graphPart(graph), place: graph.place })) },
    choosePair(processes, () => true),
    new InputError("give two graphs, where some of one's outputs have the names of the other's inputs", {
      file: sources.files[0]?.name,
    }),
  );
}
