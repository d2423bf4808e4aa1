import { sum } from '../../search/collections';
import type { Configuration } from './configuration';
import type { Estimate, Platform } from './estimate';
import { bankBytes } from './interfaces';
import type { Kernel } from './kernel';

/** Leakage for each µm², from the 32-bit adder of the operator tables and from CACTI's 8 kB SRAM. */
const LEAKAGE_MW_PER_UM2 = { logic: 0.0024 / 179, sram: 9.91125 / 25_665.5 };

/** The energy of the operators and of the scratchpads' accesses over the whole run. */
export function switchingEnergyPj(
  kernel: Kernel,
  { scratchpads }: Configuration,
  { units }: Estimate,
  { synthesiser }: Platform,
): number {
  const banksOf = new Map(scratchpads.map(({ array, banks }) => [array, banks]));
  const accessPj = (access: number): number => {
    const array = kernel.arrayOf.get(access);
    const banks = banksOf.get(array?.id ?? -1);
    if (!array || banks === undefined) return 0;
    return (
      Math.ceil(kernel.program.accesses[access].bytes / 4) *
      synthesiser.library.memory(bankBytes(array, banks)).wordPj
    );
  };
  return sum(units, ({ unit: { graph, passes } }) => {
    const operators = synthesiser.operatorsOf(graph);
    return (
      passes *
      sum(graph.nodes.entries(), ([node, { access }]) =>
        access === undefined ? (operators[node]?.energyPj ?? 0) : accessPj(access),
      )
    );
  });
}

/** An accelerator is taken to be switched off between its invocations. */
export function leakageEnergyPj(logicUm2: number, sramUm2: number, activeNs: number): number {
  return (logicUm2 * LEAKAGE_MW_PER_UM2.logic + sramUm2 * LEAKAGE_MW_PER_UM2.sram) * activeNs;
}
