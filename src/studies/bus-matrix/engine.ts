import { loadLinearSolver } from '../../search/linear-program';
import type { Engine } from '../contract';
import type { CoreGraphInput } from '../core-graph-input';
import { connectivityAsCsv, connectivityAsDot } from './connectivity';
import { crossbarPackage } from './crossbar';
import { type Design, designSchema, listNames, slavesOfKey } from './design';
import { evaluate } from './evaluate';
import { type Detail, explain, summarise } from './explain';
import type { Knobs } from './knobs';
import { platformOf } from './platform';
import { solve } from './search/solve';
import { transfersOf } from './traffic';

const WRITERS: Record<string, typeof crossbarPackage> = {
  'connectivity-csv': connectivityAsCsv,
  'connectivity-dot': connectivityAsDot,
  'axi-xbar': crossbarPackage,
};

function describeChoice({ graph }: CoreGraphInput, key: string): string | null {
  const known = new Set(transfersOf(graph).map(({ slave }) => graph.cores[slave].name));
  const slaves = slavesOfKey(key);
  return slaves?.every((name) => known.has(name)) ? `${listNames(slaves)} in one cluster` : null;
}

export async function loadEngine(): Promise<Engine<CoreGraphInput, Knobs, Design, Detail>> {
  const solveLinear = await loadLinearSolver();
  return {
    designSchema,
    solve: (problem) => solve(problem, solveLinear),
    evaluate,
    explain,
    summarise: (_problem, design) => summarise(design),
    describeChoice,
    exportDesign: (problem, design, id) => WRITERS[id](platformOf(problem), design),
    exportHardware: async (problem, design) => ({
      files: [{ name: 'bus_matrix_pkg.sv', content: crossbarPackage(platformOf(problem), design) }],
      warnings: [],
    }),
  };
}
