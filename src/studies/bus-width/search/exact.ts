import { cyclesOf, type Session } from '../../../model/session';
import { largest, sum } from '../../../search/collections';

export interface Schedule {
  time: number;
  starts: number[];
  busOf: number[];
}

/** By transfer, the least time from its start to the end of all that waits for it. */
export function tailsOf({ transfers }: Session, width: number): number[] {
  const cycles = transfers.map((transfer) => cyclesOf(transfer, width));
  const tails = [...cycles];
  for (let index = transfers.length - 1; index >= 0; index--)
    for (const { transfer, wait } of transfers[index].after)
      tails[transfer] = Math.max(tails[transfer], cycles[transfer] + wait + tails[index]);
  return tails;
}

/**
 * The fastest schedule on some buses that ends before `limit`. Transfers are placed in the order of their starts, and
 * a module gets its bus with its first transfer. `isProved` is false if the work ran out.
 */
export function searchExactly(
  session: Session,
  width: number,
  buses: number,
  limit: number,
  work: number,
): { best: Schedule | null; isProved: boolean } {
  const { transfers, modules } = session;
  const [cycles, tails] = [transfers.map((transfer) => cyclesOf(transfer, width)), tailsOf(session, width)];
  const [starts, busOf] = [transfers.map(() => -1), modules.map(() => -1)];
  const free: number[] = [];
  let best: Schedule | null = null;

  const visit = (now: number, previous: number, time: number): void => {
    const open = [...transfers.keys()].filter((index) => starts[index] < 0);
    if (open.length === 0)
      return void (best = { time: (limit = time), starts: [...starts], busOf: [...busOf] });
    work -= transfers.length;
    const heads = [...starts];
    const loads = free.map((end) => Math.max(end, now));
    for (const index of open) {
      const { after, earliest, latest, module } = transfers[index];
      heads[index] = largest(
        after,
        ({ transfer, wait }) => heads[transfer] + cycles[transfer] + wait,
        Math.max(now, earliest, free[busOf[module]] ?? 0),
      );
      if (heads[index] + tails[index] >= limit || heads[index] + cycles[index] > (latest ?? Infinity)) return;
      if (busOf[module] >= 0 && (loads[busOf[module]] += cycles[index]) >= limit) return;
    }
    const committed = sum(free, (end) => Math.max(end, now)) + (buses - free.length) * now;
    if (Math.ceil((committed + sum(open, (index) => cycles[index])) / buses) >= limit) return;

    const moves = open
      .filter((index) => transfers[index].after.every(({ transfer }) => starts[transfer] >= 0))
      .flatMap((index) => {
        const { after, earliest, module } = transfers[index];
        const ready = largest(
          after,
          ({ transfer, wait }) => starts[transfer] + cycles[transfer] + wait,
          earliest,
        );
        const choices = busOf[module] >= 0 ? [busOf[module]] : [...free.keys(), free.length].slice(0, buses);
        return choices.map((bus) => ({ index, bus, start: Math.max(ready, free[bus] ?? 0) }));
      })
      .sort((a, b) => a.start - b.start || tails[b.index] - tails[a.index]);
    // No move may pass over a transfer that would be over by then, on the bus that it is bound to.
    const horizon = -largest(
      moves,
      ({ index, start }) => (busOf[transfers[index].module] >= 0 ? -start - cycles[index] : -Infinity),
      -Infinity,
    );
    for (const { index, bus, start } of moves) {
      const { module, latest } = transfers[index];
      const end = start + cycles[index];
      if (work < 0 || time >= limit || start >= horizon) return;
      if (
        start < now ||
        (start === now && index < previous) ||
        start + tails[index] >= limit ||
        end > (latest ?? Infinity)
      )
        continue;
      const [home, before, count] = [busOf[module], free[bus], free.length];
      [starts[index], busOf[module], free[bus]] = [start, bus, end];
      visit(start, index, Math.max(time, end));
      [starts[index], busOf[module], free[bus]] = [-1, home, before];
      free.length = count;
    }
  };
  visit(0, -1, 0);
  return { best, isProved: work >= 0 };
}
