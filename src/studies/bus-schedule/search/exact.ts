import { repetitionsOf, periodOf } from '../../../model/periodic-transfers';
import { cached, largest, smallest, sum } from '../../../search/collections';
import type { Archive, Placement, Timing, Timings } from './timings';

/** A transfer that has no slice yet: its timings, each with the top of the slices that it collides with. */
type Open = { timing: Timing; floor: number }[];

/** No bus is narrower than its mean load. */
export function leastWidth({ transfers, all }: Timings): number {
  const loads = transfers.map((transfer, index) => {
    const cycles = smallest(all[index], (timing) => timing.cycles.length);
    return (transfer.width * cycles * repetitionsOf(transfer).length) / periodOf(transfer);
  });
  return largest(transfers, ({ width }) => width, Math.ceil(sum(loads, Number) - 1e-9));
}

/** Comparing more timings than this with each other would take longer than it saves. */
const MOST_COMPARED = 1000;

/** Drops a timing if another, with the same RAM or with none, collides only with what it does too. */
function undominated(timings: Timings): Timing[][] {
  const all = [...timings.all];
  for (let before = MOST_COMPARED + 1; all.flat().length < before;) {
    before = all.flat().length;
    all.forEach((own, transfer) => {
      const others = all.flat().filter((other) => other.transfer !== transfer);
      const ranked = own
        .map((timing) => ({ timing, rivals: others.filter((other) => timings.collide(timing, other)) }))
        .sort((a, b) => a.rivals.length - b.rivals.length);
      const kept: typeof ranked = [];
      for (const entry of ranked) {
        const rivals = new Set(entry.rivals);
        const isBeaten = kept.some(
          ({ timing: { ram }, rivals: theirs }) =>
            (!ram || ram === entry.timing.ram) && theirs.every((other) => rivals.has(other)),
        );
        if (!isBeaten) kept.push(entry);
      }
      all[transfer] = own.filter((timing) => kept.some((entry) => entry.timing === timing));
    });
  }
  return all;
}

/** Transfers that collide however they are timed must lie one above another. */
function stackHeight(timings: Timings, open: Open[], level: number): number {
  const byFloor = open
    .map((options) => ({
      options,
      floor: Math.max(
        level,
        smallest(options, ({ floor }) => floor),
      ),
    }))
    .sort((a, b) => b.floor - a.floor);
  const stacks: { members: Open[]; lines: number }[] = [];
  let height = 0;
  for (const { options, floor } of byFloor) {
    const rivals = new Map<Open, boolean>();
    const mustCollide = (other: Open): boolean =>
      cached(rivals, other, () =>
        options.every((one) => other.every(({ timing }) => timings.collide(one.timing, timing))),
      );
    stacks.push({ members: [], lines: 0 });
    for (const stack of stacks.filter(({ members }) => members.every(mustCollide))) {
      stack.members.push(options);
      stack.lines += timings.transfers[options[0].timing.transfer].width;
      height = Math.max(height, floor + stack.lines);
    }
  }
  return height;
}

/**
 * Fills the bus from line 0 upwards. Some best schedule has every slice resting on one that it collides with, or
 * level with the RAM that it shares, so only those are tried. Returns whether it finished within `work`.
 */
export function* searchExactly(timings: Timings, archive: Archive, work: number): Generator<null, boolean> {
  const { transfers } = timings;
  const narrowest = leastWidth(timings);
  const placed: Placement[] = [];
  let nodes = 0;

  function* visit(open: Open[]): Generator<null, void> {
    if (open.length === 0) return void archive.offer([...placed], timings.costsOf(placed));
    const previous = placed.at(-1);
    const level = previous?.line ?? 0;
    const [width, rams, cost] = timings.costsOf(placed);
    const topOf = ({ timing, floor }: Open[number]): number =>
      Math.max(level, floor) + transfers[timing.transfer].width;
    const addsRam = ({ timing: { ram }, floor }: Open[number]): boolean =>
      ram !== undefined &&
      !(floor <= level && placed.some((other) => other.line === level && other.timing.ram === ram));
    const admits = (height: number, added?: number): boolean =>
      archive.admits([
        Math.max(narrowest, width, height),
        rams + Number(added !== undefined),
        cost + (added ?? 0),
      ]);
    // A timing is dropped if, with it, the schedule could only be beaten.
    const isWorthwhile = (option: Open[number]): boolean =>
      admits(topOf(option), addsRam(option) ? option.timing.ram?.cost : undefined);
    const left = open.map((options) => options.filter(isWorthwhile));
    work -= sum(open, ({ length }) => length + open.length);
    if (++nodes % 256 === 0) yield null;
    if (left.some(({ length }) => length === 0)) return;

    // What is left is placed with the RAMs that there are, or with a dearest new one of some cost.
    const prices = new Set(
      left.flat().flatMap((option) => (addsRam(option) ? (option.timing.ram?.cost ?? []) : [])),
    );
    const isPromising = (added?: number): boolean => {
      const allowed = left.map((options) =>
        options.filter((option) => !addsRam(option) || (option.timing.ram?.cost ?? 0) <= (added ?? -1)),
      );
      return allowed.every(({ length }) => length > 0) && admits(stackHeight(timings, allowed, level), added);
    };
    if (![undefined, ...prices].some(isPromising)) return;

    const tops = [...new Set([level, ...placed.map((other) => timings.topOf(other))])].sort((a, b) => a - b);
    for (const options of left) {
      const others = left.filter((other) => other !== options);
      const widest = largest(others, ([{ timing }]) => transfers[timing.transfer].width);
      for (const { timing, floor } of options) {
        for (const line of timing.ram ? tops.filter((top) => top >= floor) : [floor]) {
          if (work < 0) return;
          if (previous && (line < level || (line === level && timing.transfer < previous.timing.transfer)))
            continue;
          const top = timings.topOf({ timing, line });
          // All that is left will lie at this line or above it.
          if (!archive.admits([Math.max(width, top, line + widest), rams, cost])) break;
          work -= others.length;
          // A transfer that would fit below this one at no cost was tried there already.
          const fitsBelow = (other: Open[number]): boolean =>
            !other.timing.ram &&
            other.floor + transfers[other.timing.transfer].width <= line &&
            !timings.collide(other.timing, timing);
          if (others.some((rest) => rest.some(fitsBelow))) continue;
          placed.push({ timing, line });
          yield* visit(
            others.map((rest) =>
              rest.map((each) =>
                each.floor < top && timings.collide(each.timing, timing) ? { ...each, floor: top } : each,
              ),
            ),
          );
          placed.pop();
        }
      }
    }
  }
  yield* visit(undominated(timings).map((own) => own.map((timing) => ({ timing, floor: 0 }))));
  return work >= 0;
}
