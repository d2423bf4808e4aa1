import { expect, it } from 'vitest';
import { busDelayNs, DEFAULT_WIRE } from './wire';

/** Steps a ladder of resistors and capacitors through time until its far end passes half the supply. */
function simulatedNs(lengthMm: number, ports: number) {
  const sections = 12;
  const ohms = (DEFAULT_WIRE.ohmsPerMm * lengthMm) / sections;
  const femtofarads = (DEFAULT_WIRE.femtofaradsPerMm * lengthMm) / sections;
  const capacitors = [
    femtofarads / 2,
    ...Array<number>(sections - 1).fill(femtofarads),
    femtofarads / 2 + 50 * ports,
  ];
  const stepFs = (Math.min(ohms, 100) * femtofarads) / 10;
  let [volts, elapsedFs] = [capacitors.map(() => 0), 0];
  for (; volts[sections] < 0.5; elapsedFs += stepFs) {
    volts = volts.map((own, at, all) => {
      const inflow = at === 0 ? (1 - own) / 100 : (all[at - 1] - own) / ohms;
      const outflow = at === sections ? 0 : (own - all[at + 1]) / ohms;
      return own + ((inflow - outflow) * stepFs) / capacitors[at];
    });
  }
  return elapsedFs / 1e6;
}

it.each([
  [5, 2],
  [30, 4],
  [120, 20],
])('gives the delay of %i mm with %i ports within 5% of a simulated line', (lengthMm, ports) => {
  const wireNs = busDelayNs(DEFAULT_WIRE, lengthMm, ports) - busDelayNs(DEFAULT_WIRE, 0, 0);
  expect(Math.abs(wireNs / simulatedNs(lengthMm, ports) - 1)).toBeLessThan(0.05);
});
