/** The transfers that a system's modules make in one period. Each comes after all that it waits for. */
export interface Session {
  modules: string[];
  transfers: SessionTransfer[];
  /** What the file says, by the names of the knobs. */
  settings: Partial<Record<(typeof SESSION_SETTINGS)[number], number>>;
}

export const SESSION_SETTINGS = [
  'width',
  'deadline',
  'maxBuses',
  'minWidth',
  'maxWidth',
  'widthStep',
] as const;

export interface SessionTransfer {
  name: string;
  module: number;
  bits: number;
  /** The cycle before which it may not start, and by which it must end. */
  earliest: number;
  latest: number | null;
  /** It starts `wait` cycles after each of these has ended, at the soonest. */
  after: { transfer: number; wait: number }[];
}

export const cyclesOf = ({ bits }: SessionTransfer, width: number): number => Math.ceil(bits / width);

export const sessionPart = (name: string): string => `transfer:${name}`;
