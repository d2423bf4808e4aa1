import { type Diagnostic, InputError, warning } from '../../model/input-error';
import type { Run } from '../../model/instruction-runs';
import { formatCount } from '../../model/quantity';
import { cached, sum } from '../../search/collections';
import { locator } from '../lines';
import { decode, formatAddress } from './rv32';
import { follow, newSite, runsOfSites, type Site } from './tally';

/** `spike -l` writes the first form. `--log-commits` writes the second, with the privilege level. */
const LISTED = /core\s+(\d+):\s+0x([\da-f]+)\s+\(0x([\da-f]+)\)[ \t]*(\S*)/gi;
const COMMITTED = /core\s+(\d+):\s+\d\s+0x([\da-f]+)\s+\(0x([\da-f]+)\)/gi;
const ONLY_IN_RV64 = /^(c\.)?(ld|sd|ldsp|sdsp|lwu|addiw|addw|subw|sext\.w|s[lr][la]i?w|mulw)$/;

export const isSpikeLog = (text: string): boolean =>
  [LISTED, COMMITTED].some((form) => text.slice(0, 65_536).search(form) >= 0);

export function readSpikeLog(file: string, text: string): { runs: Run[]; warnings: Diagnostic[] } {
  const sites = new Map<string, Site>();
  const latest = new Map<string, Site>();
  // With both options each instruction stands twice.
  for (const match of text.matchAll(text.search(LISTED) >= 0 ? LISTED : COMMITTED)) {
    const [, core, address, word, mnemonic] = match;
    const site = cached(sites, `${address} ${word}`, () => {
      if (ONLY_IN_RV64.test(mnemonic))
        throw new InputError(
          `${mnemonic} is an RV64 instruction; log an RV32IMC program`,
          locator(file, text)(match.index),
        );
      return newSite(parseInt(address.slice(-8), 16), decode(parseInt(word.slice(-8), 16)));
    });
    const previous = latest.get(core);
    if (previous) follow(previous, site);
    latest.set(core, site);
  }
  for (const site of latest.values()) follow(site, null);
  const foreign = sum(sites.values(), ({ decoded, count }) => (decoded ? 0 : count));
  const remark = `no sequence can hold the ${formatCount(foreign, 'executed instruction')} outside RV32IMC`;
  return {
    runs: runsOfSites(sites.values(), formatAddress),
    warnings: foreign ? [warning(remark, { file })] : [],
  };
}
