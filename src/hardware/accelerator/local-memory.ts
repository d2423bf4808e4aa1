import type { Program } from '../../model/program';
import type { OperatorLibrary } from '../operators';
import type { Port } from './interfaces';
import { type Synthesis, Synthesiser } from './synthesis';
import type { Unit } from './units';

const PORTS = 2;
/** No access goes to the shared memory, so these have no effect. */
const UNUSED_MEMORY = { latency: 1, bandwidth: 16 };

/** Schedules units whose every array lies in a dual-ported SRAM of its own. */
export function localMemorySynthesis(program: Program, library: OperatorLibrary): (unit: Unit) => Synthesis {
  const synthesiser = new Synthesiser(program, library, UNUSED_MEMORY);
  const firstAccess = new Map(program.accesses.map(({ base }, id) => [base, id] as const).reverse());
  const portOf = (access: number): Port => ({
    kind: 'scratchpad',
    array: firstAccess.get(program.accesses[access].base) ?? access,
    banks: PORTS,
    cycles: 1,
  });
  return (unit) => synthesiser.synthesise(unit, portOf);
}

export const areaOfSynthesis = (synthesis: Synthesis): number =>
  synthesis.operatorsUm2 + synthesis.registersUm2 + synthesis.multiplexersUm2 + synthesis.interfacesUm2;
