import {
  meetingOf,
  type PeriodicTransfer,
  periodOf,
  type RamType,
  repetitionsOf,
} from '../../../model/periodic-transfers';
import { cached, range, sampled } from '../../../search/collections';
import { greatestCommonDivisor } from '../../../search/linear-bounds';
import type { ParetoArchive } from '../../../search/pareto-archive';
import { libraryOf, ramKey, type ScheduleProblem } from '../design';

/** One way to time a transfer. */
export interface Timing {
  transfer: number;
  send: number;
  ram?: Required<RamType>;
  receives?: number[];
  /** The cycles in which its first repetition holds its lines. */
  cycles: number[];
}

export interface Placement {
  timing: Timing;
  line: number;
}

/** Schedules, each on one bus, by `Timings.costsOf`. */
export type Archive = ParetoArchive<Placement[]>;

/** For each transfer, in each of the two ways, immediate and through one type of RAM. */
const MOST_TIMINGS = 400;

const between = (first: number, last: number): number[] =>
  range(Math.max(0, last - first + 1)).map((step) => first + step);

export class Timings {
  readonly transfers: PeriodicTransfer[];
  /** By transfer, the immediate ones first. */
  readonly all: Timing[][];
  /** False if some were left out, since there were too many. */
  isComplete = true;
  private readonly clashes: Uint8Array[][];

  constructor(problem: ScheduleProblem) {
    const { input, choices } = problem;
    this.transfers = input.transfers;
    this.clashes = input.transfers.map(() => []);
    const library = libraryOf(problem).sort((a, b) => a.cost - b.cost);
    this.all = input.transfers.map((own, transfer) => {
      const { first, last } = meetingOf(own);
      const sends = choices.forced.includes(ramKey(own.id))
        ? []
        : between(first, Math.min(last, first + periodOf(own) - 1));
      const mayStore = !own.isImmediate && !choices.forbidden.includes(ramKey(own.id));
      return [
        ...this.sampled(sends).map((send) => ({ transfer, send, cycles: [send] })),
        ...library.flatMap((ram) => (mayStore && ram.width >= own.width ? this.stored(transfer, ram) : [])),
      ];
    });
  }

  private sampled<Item>(items: Item[], most = MOST_TIMINGS): Item[] {
    this.isComplete &&= items.length <= most;
    return sampled(items, most);
  }

  /** A receiver that can takes the value off the bus in the write's last cycle. Others read it, alone or together. */
  private stored(transfer: number, ram: Required<RamType>): Timing[] {
    const { send: mobility, receives, cycle } = this.transfers[transfer];
    const sends = ram.write > cycle ? [] : between(mobility.first, mobility.last - ram.write + 1);
    const timings = this.sampled(sends, 50).flatMap((send) => {
      const written = send + ram.write - 1;
      let partial: number[][] = [[]];
      // The receiver that closes first goes first, so that the others can join its read.
      const order = [...receives.keys()].sort((a, b) => receives[a].last - receives[b].last);
      for (const { first, last } of order.map((index) => receives[index])) {
        const [earliest, latest] = [
          Math.max(first, written + 1),
          Math.min(last + 1, send + cycle) - ram.read,
        ];
        const starts =
          first <= written && written <= last ? [written] : this.sampled(between(earliest, latest), 50);
        const isClear = (taken: number[], start: number): boolean =>
          taken.every((other) => other === written || Math.abs(other - start) >= ram.read);
        partial = this.sampled(
          partial.flatMap((taken) => {
            const joined = taken.find((start) => start > written && start >= earliest && start <= latest);
            const own =
              joined !== undefined && starts[0] !== written
                ? [joined]
                : starts.filter((start) => start === written || isClear(taken, start));
            return own.map((start) => [...taken, start]);
          }),
        );
      }
      return partial.map((starts): Timing => {
        const reads = [...new Set(starts)]
          .filter((start) => start > written)
          .flatMap((start) => between(start, start + ram.read - 1));
        return {
          transfer,
          send,
          ram,
          receives: receives.map((_, index) => starts[order.indexOf(index)]),
          cycles: [...between(send, written), ...reads],
        };
      });
    });
    return this.sampled(timings);
  }

  /** Two patterns meet at some time if they meet modulo the common divisor of their periods. */
  private clashesOf(a: number, b: number): Uint8Array {
    const [one, other] = [this.transfers[a], this.transfers[b]];
    const table = new Uint8Array(greatestCommonDivisor(periodOf(one), periodOf(other)));
    const { length } = table;
    const [ours, theirs] = [one, other].map(
      (transfer) => new Set(repetitionsOf(transfer).map((offset) => offset % length)),
    );
    for (const own of ours) for (const offset of theirs) table[(offset - own + length) % length] = 1;
    return table;
  }

  collide(a: Timing, b: Timing): boolean {
    const table = (this.clashes[a.transfer][b.transfer] ??= this.clashesOf(a.transfer, b.transfer));
    const { length } = table;
    for (const own of a.cycles)
      for (const other of b.cycles) {
        const offset = (own - other) % length;
        if (table[offset < 0 ? offset + length : offset]) return true;
      }
    return false;
  }

  topOf({ timing, line }: Placement): number {
    return line + this.transfers[timing.transfer].width;
  }

  /** Width, RAMs and their cost, for placements on one bus. */
  costsOf(placed: readonly Placement[]): [number, number, number] {
    const rams = new Map<string, number>();
    let [width, cost] = [0, 0];
    for (const placement of placed) {
      const { ram } = placement.timing;
      width = Math.max(width, this.topOf(placement));
      if (ram) cached(rams, `${placement.line} ${ram.name}`, () => (cost += ram.cost));
    }
    return [width, rams.size, cost];
  }

  /** The paper's findSlice: the lowest free lines; with `sharesRam`, those of a RAM that is there already, if they are free. */
  findSlice(placed: readonly Placement[], timing: Timing, sharesRam = true): number {
    const { width } = this.transfers[timing.transfer];
    // This is the annealer's inner loop, where inserting in order is much faster than a sort.
    const taken: Placement[] = [];
    for (const other of placed) {
      if (!this.collide(timing, other.timing)) continue;
      let at = taken.length;
      for (; at > 0 && taken[at - 1].line > other.line; at--) taken[at] = taken[at - 1];
      taken[at] = other;
    }
    const isFree = (line: number): boolean =>
      taken.every((other) => other.line >= line + width || this.topOf(other) <= line);
    const shared =
      sharesRam &&
      timing.ram &&
      placed.find((other) => other.timing.ram === timing.ram && isFree(other.line));
    return shared
      ? shared.line
      : taken.reduce(
          (line, other) => (other.line < line + width ? Math.max(line, this.topOf(other)) : line),
          0,
        );
  }
}
