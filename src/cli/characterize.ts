import { basename, dirname } from 'node:path';
import { readLiberty } from '../formats/liberty';
import { type Invocation, UsageError } from './arguments';
import { readSourceFile } from './read-files';
import { showProgress } from './services';
import { requireVacant, writeFiles } from './write-files';
import { loadYosys } from './yosys';

export async function characterize({ operands, out, overwrites }: Invocation): Promise<string> {
  if (operands.length !== 1) throw new UsageError('characterize takes one Liberty file');
  const liberty = readLiberty(readSourceFile(operands[0]));
  if (out !== undefined && !overwrites) requireVacant(dirname(out), [basename(out)]);
  const synthesis = await import('../hardware/verilog/synthesis/characterize');
  showProgress(`Mapping the operators to ${liberty.name}, which takes a minute or two…`);
  const technology = await synthesis.characterize(await loadYosys(), liberty).finally(() => showProgress(''));
  const content = `${JSON.stringify(technology, null, 2)}\n`;
  if (out === undefined) return content;
  writeFiles(dirname(out), [{ name: basename(out), content }], overwrites);
  return '';
}
