import { holdsDataflow } from '../formats/dataflow/detect';
import { readDataflow } from '../formats/dataflow/read';
import { hotBlockGraphs } from '../hardware/dataflow/hot-blocks';
import { isOperation } from '../model/dataflow';
import { InputError } from '../model/input-error';
import type { Sources } from '../model/source-file';
import type { Services } from './contract';
import type { DataflowInput } from './dataflow-input';
import { isTechnologyFile, programInput, technologyAmong } from './program-input';

async function readWithProgram({ files, build }: Sources, services: Services): Promise<DataflowInput> {
  // Any other file beside a program is its data.
  const drawn = files.filter((file) => file.name !== build.stdin && holdsDataflow(file));
  const read = await programInput.read(
    { files: files.filter((file) => !drawn.includes(file)), build },
    services,
  );
  const { graphs, warnings } = readDataflow(drawn);
  return {
    ...read,
    graphs: [...hotBlockGraphs(read.program), ...graphs],
    warnings: [...read.warnings, ...warnings],
  };
}

export async function readDataflowInput(sources: Sources, services: Services): Promise<DataflowInput> {
  const { files } = sources;
  const input = (await programInput.recognises(files))
    ? await readWithProgram(sources, services)
    : {
        ...readDataflow(files.filter((file) => !isTechnologyFile(file))),
        technology: await technologyAmong(files),
      };
  if (!input.graphs.some(({ nodes }) => nodes.some(isOperation)))
    throw new InputError('there is no operation in this that could become hardware', {
      file: files[0]?.name,
    });
  return input;
}
