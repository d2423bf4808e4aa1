import { range } from '../search/collections';

/** The cycles in which a process can use the bus, both included. */
export interface Mobility {
  process: string;
  first: number;
  last: number;
}

/** A value that one process sends to others again and again: every `cycle` cycles, with a pause after `iterations`. */
export interface PeriodicTransfer {
  id: string;
  width: number;
  send: Mobility;
  receives: Mobility[];
  /** It may not go through a RAM. */
  isImmediate: boolean;
  cycle: number;
  iterations: number;
  pause: number;
}

/** Access times that are absent come from a knob. */
export interface RamType {
  name: string;
  width: number;
  cost: number;
  write?: number;
  read?: number;
}

export const periodOf = ({ cycle, iterations, pause }: PeriodicTransfer): number =>
  cycle * iterations + pause;

/** When each repetition within a longer period falls, counted from the first. */
export const repetitionsOf = (transfer: PeriodicTransfer, length = periodOf(transfer)): number[] =>
  range(length / periodOf(transfer)).flatMap((round) =>
    range(transfer.iterations).map((iteration) => round * periodOf(transfer) + iteration * transfer.cycle),
  );

/** The cycles in which the sender and all its receivers can meet. Empty if `first` is past `last`. */
export const meetingOf = ({ send, receives }: PeriodicTransfer): Omit<Mobility, 'process'> => ({
  first: Math.max(send.first, ...receives.map(({ first }) => first)),
  last: Math.min(send.last, ...receives.map(({ last }) => last)),
});

export const needsRam = (transfer: PeriodicTransfer): boolean =>
  meetingOf(transfer).first > meetingOf(transfer).last;

export const transferPart = (id: string): string => `transfer:${id}`;
