import { type NamedGraph, uniqueNamer } from '../../model/dataflow';
import { type Diagnostic, InputError, warning } from '../../model/input-error';
import type { SourceFile } from '../../model/source-file';
import { encodingWarnings, requireText } from '../decode';
import { isZip } from '../zip';
import { type DataflowFormat, dataflowFormatOf } from './detect';
import { readDotGraph } from './dot-graph';
import { readFormulas } from './formulas';
import { readSbml } from './sbml';
import { readSimulink } from './simulink/read';

const READERS: Record<DataflowFormat, (file: SourceFile, warnings: Diagnostic[]) => NamedGraph[]> = {
  dot: (file, warnings) => readDotGraph(file.name, requireText(file), warnings),
  formulas: (file) => readFormulas(file.name, requireText(file)),
  sbml: (file, warnings) => readSbml(file.name, requireText(file), warnings),
  simulink: readSimulink,
};

/** The graphs of all the files, in their order and under names that differ. */
export function readDataflow(files: readonly SourceFile[]): { graphs: NamedGraph[]; warnings: Diagnostic[] } {
  const warnings: Diagnostic[] = [];
  const unique = uniqueNamer();
  const graphs = files.flatMap((file) => {
    const format = dataflowFormatOf(file);
    if (!format) {
      warnings.push(warning('this file is not used', { file: file.name }));
      return [];
    }
    if (!isZip(file)) warnings.push(...encodingWarnings(file));
    return READERS[format](file, warnings).map((graph) => ({ ...graph, name: unique(graph.name) }));
  });
  if (files.length > 0 && graphs.length === 0)
    throw new InputError(
      'this is not a dataflow graph; expected C, DOT, formulas, SBML, or a Simulink .slx or .mdl',
      {
        file: files[0].name,
      },
    );
  return { graphs, warnings };
}
