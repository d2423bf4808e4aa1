import type { Program } from '../../model/program';
import type { OperatorLibrary } from '../operators';
import { pointerUm2, type Port } from './interfaces';
import { accessesOf, type Synthesis, Synthesiser } from './synthesis';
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
  return (unit) => {
    // Each family of streams steps one pointer.
    const streams = accessesOf(unit.graph)
      .map((id) => program.accesses[id])
      .filter(({ strides }) => strides.length > 0);
    const interfacesUm2 = new Set(streams.map(({ family }) => family)).size * pointerUm2(library);
    return { ...synthesiser.synthesise(unit, portOf), interfacesUm2 };
  };
}

export const areaOfSynthesis = (synthesis: Synthesis): number =>
  synthesis.operatorsUm2 + synthesis.registersUm2 + synthesis.multiplexersUm2 + synthesis.interfacesUm2;
