import { denoised } from '../../model/distribution';
import {
  type Mobility,
  type PeriodicTransfer,
  periodOf,
  type RamType,
  repetitionsOf,
} from '../../model/periodic-transfers';
import { cached, largest, range, sum } from '../../search/collections';
import { leastCommonMultiple } from '../../search/linear-bounds';
import type { Evaluation } from '../contract';
import { type Design, libraryOf, ramKey, type ScheduleProblem, type Slot } from './design';

/** A slot with what it names, and the accesses of its first repetition. */
export interface Placed {
  slot: Slot;
  transfer: PeriodicTransfer;
  ram?: Required<RamType>;
  accesses: { kind: 'transfer' | 'write' | 'read'; start: number; cycles: number }[];
}

const MOST_FAULTS = 10;

export const widthOf = (bus: readonly Placed[]): number =>
  largest(bus, ({ slot, transfer }) => slot.line + transfer.width);

export const commonPeriodOf = (all: readonly Placed[]): number =>
  all.map(({ transfer }) => periodOf(transfer)).reduce(leastCommonMultiple, 1);

const ramsOn = (bus: readonly Placed[]): Required<RamType>[] => [
  ...new Map(
    bus.flatMap(({ slot, ram }) => (ram ? [[`${slot.line} ${ram.name}`, ram] as const] : [])),
  ).values(),
];

function place(slot: Slot, transfer: PeriodicTransfer, ram: Placed['ram'], faults: string[]): Placed {
  const { id, send, receives, cycle, width, isImmediate } = transfer;
  const require = ({ process, first, last }: Mobility, start: number, cycles: number): void => {
    if (start < first || start + cycles - 1 > last)
      faults.push(`${process} must handle ${id} within cycles ${first} to ${last}.`);
  };
  if (!ram) {
    for (const mobility of [send, ...receives]) require(mobility, slot.send, 1);
    return { slot, transfer, accesses: [{ kind: 'transfer', start: slot.send, cycles: 1 }] };
  }
  if (isImmediate || width > ram.width)
    faults.push(`${id} is ${isImmediate ? 'immediate' : 'too wide'}, and cannot go through ${ram.name}.`);
  require(send, slot.send, ram.write);
  const written = slot.send + ram.write - 1;
  const reads = receives.flatMap((mobility, index) => {
    const start = slot.receives?.[index] ?? written;
    require(mobility, start, start === written ? 1 : ram.read);
    if (start < written) faults.push(`${mobility.process} reads ${id} before it is written.`);
    if (start > written && start + ram.read > slot.send + cycle)
      faults.push(`${mobility.process} reads ${id} after the next has replaced it.`);
    return start === written ? [] : start;
  });
  const accesses = [...new Set(reads)].map((start) => ({ kind: 'read' as const, start, cycles: ram.read }));
  return {
    slot,
    transfer,
    ram,
    accesses: [{ kind: 'write', start: slot.send, cycles: ram.write }, ...accesses],
  };
}

/** Null where a name is wrong. `faults` gets all that is broken but collisions. */
export function placeAll(problem: ScheduleProblem, design: Design, faults: string[] = []): Placed[][] | null {
  const unplaced = new Map(problem.input.transfers.map((transfer) => [transfer.id, transfer]));
  const library = libraryOf(problem);
  const unknown: string[] = [];
  const buses = design.buses.map((slots) =>
    slots.flatMap((slot) => {
      const [transfer, ram] = [unplaced.get(slot.id), library.find(({ name }) => name === slot.ram)];
      if (!unplaced.delete(slot.id)) unknown.push(`${slot.id} is listed twice, or is no transfer.`);
      if (slot.ram !== undefined && !ram) unknown.push(`There is no RAM type ${slot.ram}.`);
      return transfer ? place(slot, transfer, ram, faults) : [];
    }),
  );
  unknown.push(...[...unplaced.keys()].map((id) => `${id} is on no bus.`));
  faults.unshift(...unknown);
  return unknown.length > 0 ? null : buses;
}

/** Replays one whole period of a bus, cycle by cycle. */
function collisionsOn(bus: readonly Placed[]): string[] {
  const length = commonPeriodOf(bus);
  const users = new Map<number, Placed[]>();
  const collisions = new Map<string, string>();
  for (const placed of bus) {
    const { slot, transfer, accesses } = placed;
    const cycles = accesses.flatMap(({ start, cycles: count }) => range(count).map((step) => start + step));
    for (const time of repetitionsOf(transfer, length).flatMap((offset) =>
      cycles.map((cycle) => offset + cycle),
    )) {
      const present = cached(users, time % length, () => []);
      const other = present.find(
        (each) =>
          each.slot.line < slot.line + transfer.width && slot.line < each.slot.line + each.transfer.width,
      );
      if (!other) present.push(placed);
      else
        cached(
          collisions,
          `${slot.id} ${other.slot.id}`,
          () =>
            `${slot.id} collides with ${other.slot.id} in cycle ${time % length || length}, on line ${Math.max(slot.line, other.slot.line)}.`,
        );
    }
  }
  return [...collisions.values()];
}

export function evaluate(problem: ScheduleProblem, design: Design): Evaluation {
  const { choices, input } = problem;
  const faults: string[] = [];
  const buses = placeAll(problem, design, faults);
  if (!buses) return { violations: faults.slice(0, MOST_FAULTS) };
  faults.push(...buses.flatMap(collisionsOn));
  for (const { slot, ram } of buses.flat())
    if ((ram ? choices.forbidden : choices.forced).includes(ramKey(slot.id)))
      faults.push(`${slot.id} is ${ram ? 'forbidden' : 'forced'} to go through a RAM.`);
  const rams = buses.flatMap(ramsOn);
  const metrics = {
    rams: rams.length,
    width: sum(buses, widthOf),
    ...(input.rams.length > 0 && { ramCost: denoised(sum(rams, ({ cost }) => cost)) }),
  };
  return faults.length > 0 ? { violations: faults.slice(0, MOST_FAULTS), metrics } : { metrics };
}
