import { type Diagnostic, InputError, warning } from '../../model/input-error';
import type { Run } from '../../model/instruction-runs';
import { formatCount } from '../../model/quantity';
import type { SourceFile } from '../../model/source-file';
import { readElf } from './elf';
import { Machine } from './machine';
import { Fault } from './memory';
import { formatAddress } from './rv32';
import { runsOfSites } from './tally';

const MOST_INSTRUCTIONS = 100_000_000;
/** The page draws between slices. */
const SLICE = 500_000;

export interface Execution {
  runs: Run[];
  exitCode: number | null;
  output: Uint8Array;
  warnings: Diagnostic[];
}

export async function runElf(
  file: SourceFile,
  words: readonly string[],
  most = MOST_INSTRUCTIONS,
): Promise<Execution> {
  const executable = readElf(file);
  const functions = executable.symbols.filter(({ isFunction }) => isFunction);
  const placeOf = (address: number): string => {
    const symbol = functions.findLast((each) => each.address <= address >>> 0);
    return symbol ? `${symbol.name}+${formatAddress(address - symbol.address)}` : formatAddress(address);
  };
  const place = { file: file.name };
  let machine: Machine | undefined;
  try {
    machine = new Machine(executable, [file.name, ...words]);
    while (machine.run(Math.min(SLICE, most - machine.executed)) && machine.executed < most)
      await new Promise((resolve) => setTimeout(resolve));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new InputError(`at ${placeOf(machine?.counter ?? executable.entry)}, ${error.message}`, place);
  }
  machine.finish();
  const { exitCode, output } = machine.system;
  const remark =
    exitCode === null
      ? `the program was stopped after ${formatCount(most, 'instruction')}, and only those are mined`
      : `the program ended with status ${exitCode}`;
  return {
    runs: runsOfSites(machine.sites.values(), placeOf),
    exitCode,
    output: Uint8Array.from(output),
    warnings: exitCode === 0 ? [] : [warning(remark, place)],
  };
}
