import type { RatedBus } from './bus-model';
import type { Chip } from './chip';

export interface Totals {
  lengthMm: number;
  buses: number;
  conflict: number;
  /** Of the worst bus. */
  lossMbps: number;
  /** The mean over the buses. */
  utilisation: number;
}

export function totalsOf(buses: readonly RatedBus[]): Totals {
  const totals = { lengthMm: 0, buses: buses.length, conflict: 0, lossMbps: 0, utilisation: 0 };
  for (const bus of buses) {
    totals.lengthMm += bus.lengthMm;
    totals.conflict += bus.conflict;
    totals.lossMbps = Math.max(totals.lossMbps, bus.lossMbps);
    totals.utilisation += bus.utilisation / buses.length;
  }
  return totals;
}

export interface CostTerms {
  length: number;
  buses: number;
  conflict: number;
  loss: number;
  utilisation: number;
}

/** The five terms of Section 3, each over its scale, with the weights made to sum to 1. */
export function costTerms({ knobs, scales }: Chip, totals: Totals): CostTerms {
  const { lengthWeight, busesWeight, conflictWeight, lossWeight, utilisationWeight } = knobs;
  const allWeights = lengthWeight + busesWeight + conflictWeight + lossWeight + utilisationWeight || 1;
  return {
    length: (lengthWeight * totals.lengthMm) / scales.lengthMm / allWeights,
    buses: (busesWeight * totals.buses) / scales.buses / allWeights,
    conflict: (conflictWeight * totals.conflict) / scales.conflict / allWeights,
    loss: (lossWeight * totals.lossMbps) / scales.lossMbps / allWeights,
    utilisation: (-utilisationWeight * totals.utilisation) / allWeights,
  };
}

export function totalCost(chip: Chip, totals: Totals): number {
  const terms = costTerms(chip, totals);
  return terms.length + terms.buses + terms.conflict + terms.loss + terms.utilisation;
}
