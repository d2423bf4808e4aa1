import { type ExecutedInstruction, type Run, runsOf } from '../../model/instruction-runs';
import { type Decoded, effectOf } from './rv32';

/** An instruction at one address, with what has followed it so far. */
export interface Site {
  address: number;
  /** Null for an instruction outside RV32IMC. */
  decoded: Decoded | null;
  count: number;
  last: Site | null;
  diverges: boolean;
}

export const newSite = (address: number, decoded: Decoded | null): Site => ({
  address,
  decoded,
  count: 0,
  last: null,
  diverges: false,
});

/** Null is the end of the execution. */
export function follow(site: Site, next: Site | null): void {
  site.diverges ||= site.count > 0 && site.last !== next;
  site.last = next;
  site.count++;
}

export function runsOfSites(all: Iterable<Site>, placeOf: (address: number) => string): Run[] {
  const sites = [...all].filter(({ count }) => count > 0);
  const indices = new Map(sites.map((site, index) => [site, index]));
  return runsOf(
    sites.map(({ address, decoded, count, last, diverges }): ExecutedInstruction => {
      const { opcode = 'OTHER', rd = 0, rs1 = 0, rs2 = 0 } = decoded ?? {};
      return {
        opcode,
        place: placeOf(address),
        reads: [rs1, rs2].filter(Boolean),
        writes: [rd].filter(Boolean),
        effect: decoded ? effectOf(opcode) : 'system',
        count,
        next: diverges || !last ? null : (indices.get(last) ?? null),
      };
    }),
  );
}
