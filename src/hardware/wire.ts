export interface WireModel {
  ohmsPerMm: number;
  femtofaradsPerMm: number;
}

/** Assumed figures for a thick upper metal layer, and for the logic at a bus's ends. */
export const DEFAULT_WIRE: WireModel = { ohmsPerMm: 15, femtofaradsPerMm: 200 };
const DRIVER_OHMS = 100;
const PORT_FEMTOFARADS = 50;
const LOGIC_NS = 1;
const NS_PER_OHM_FEMTOFARAD = 1e-6;

/**
 * The 50% delay of a shared bus, taken as one distributed RC line without repeaters, driven from one end
 * and with every port at the other: 0.69 RC for each lumped term and 0.38 RC for the line itself.
 */
export function busDelayNs(wire: WireModel, lengthMm: number, ports: number): number {
  const lineOhms = wire.ohmsPerMm * lengthMm;
  const lineFemtofarads = wire.femtofaradsPerMm * lengthMm;
  const portFemtofarads = ports * PORT_FEMTOFARADS;
  const lumped = DRIVER_OHMS * (lineFemtofarads + portFemtofarads) + lineOhms * portFemtofarads;
  return LOGIC_NS + (0.69 * lumped + 0.38 * lineOhms * lineFemtofarads) * NS_PER_OHM_FEMTOFARAD;
}

/** A transfer crosses the bus in one cycle. */
export function reachableClockMhz(wire: WireModel, lengthMm: number, ports: number): number {
  return 1000 / busDelayNs(wire, lengthMm, ports);
}
