import { InputError } from '../../../model/input-error';
import type { FileSet } from '../../../model/source-file';
import type { Netlist } from '../../netlist/netlist';
import { namesApart } from '../circuit';
import { libraryFiles, withReadme } from '../files';
import { identifier, Unsupported } from '../signal';
import { netlistTestbench } from './testbench';
import { writeNetlist } from './write-netlist';

/** Functions that have no operator become calls, which the circuit makes through its pins. */
function withCalls(netlist: Netlist, missing: Set<string>): Netlist {
  const modes = netlist.modes.map((mode) => ({
    ...mode,
    steps: mode.steps.map((step) => {
      const { opcode, name = '', type, operandType = type } = step.operation;
      if (opcode !== 'elementary' && opcode !== 'round') return { ...step, operation: { ...step.operation } };
      missing.add(name);
      return { ...step, operation: { ...step.operation, opcode: 'call' as const, operandType } };
    }),
  }));
  return { ...netlist, modes };
}

/** A module and a testbench for each of some netlists, which are given by name. */
export function exportNetlists(netlists: readonly [name: string, netlist: Netlist][]): FileSet {
  const [library, unique, warnings] = [new Map<string, string>(), namesApart(), [] as string[]];
  const files = netlists.flatMap(([name, given]) => {
    const [title, missing] = [unique(identifier(name)), new Set<string>()];
    const netlist = withCalls(given, missing);
    if (missing.size > 0)
      warnings.push(
        `${name} needs ${[...missing].join(', ')}, for which there is no Verilog operator; it has pins for your own`,
      );
    try {
      const written = writeNetlist(title, netlist, library);
      return [
        { name: `${title}.v`, content: written.circuit.write() },
        { name: `tb_${title}.v`, content: netlistTestbench(netlist, written) },
      ];
    } catch (error) {
      throw error instanceof Unsupported ? new InputError(`${name} ${error.message}`) : error;
    }
  });
  const lines = [
    "Written by Paretoscope. Each module's heading says which pin carries what, and in which cycle.",
    ...warnings,
  ];
  return { files: withReadme([...files, ...libraryFiles(library)], lines), warnings };
}
