interface Link {
  /** In bits. */
  packet: number;
  /** In MHz. */
  clock: number;
}

/** As in section 2.1, a megabit is 2²⁰ bits. */
const MEGABIT = 2 ** 20;

export const callsPerSecond = (mbps: number, packet: number): number => (mbps * MEGABIT) / packet;

export const periodForRate = (mbps: number, { packet, clock }: Link): number =>
  Math.floor((clock * 1e6) / callsPerSecond(mbps, packet));

export const rateAtPeriod = (period: number, { packet, clock }: Link): number =>
  (clock * 1e6 * packet) / period / MEGABIT;
