import { cyclesOf, type Session } from '../../../model/session';

export interface Schedule {
  time: number;
  starts: number[];
  busOf: number[];
}

interface Move {
  index: number;
  bus: number;
  start: number;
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

  const [heads, loads] = [new Float64Array(transfers.length), new Float64Array(buses)];
  const freeFor = (module: number): number => (busOf[module] < 0 ? 0 : free[busOf[module]]);

  /** By the longest chain, by the load of each bus, and by the load of all. */
  const canEndInTime = (now: number): boolean => {
    let total = 0;
    for (let bus = 0; bus < buses; bus++)
      total += loads[bus] = bus < free.length ? Math.max(free[bus], now) : now;
    for (let index = 0; index < transfers.length; index++) {
      if ((heads[index] = starts[index]) >= 0) continue;
      const { after, earliest, latest, module } = transfers[index];
      let head = Math.max(now, earliest, freeFor(module));
      for (const { transfer, wait } of after)
        head = Math.max(head, heads[transfer] + cycles[transfer] + wait);
      if (head + tails[index] >= limit || head + cycles[index] > (latest ?? Infinity)) return false;
      if (busOf[module] >= 0 && (loads[busOf[module]] += cycles[index]) >= limit) return false;
      heads[index] = head;
      total += cycles[index];
    }
    return Math.ceil(total / buses) < limit;
  };

  /** Each transfer that waits for nothing more, on each bus that it may take, the earliest first. */
  const nextMoves = (): Move[] => {
    const moves: Move[] = [];
    transfers.forEach(({ after, earliest, module }, index) => {
      let ready = starts[index] < 0 ? earliest : Infinity;
      for (const { transfer, wait } of after)
        ready = starts[transfer] < 0 ? Infinity : Math.max(ready, starts[transfer] + cycles[transfer] + wait);
      if (ready === Infinity) return;
      if (busOf[module] >= 0)
        moves.push({ index, bus: busOf[module], start: Math.max(ready, freeFor(module)) });
      else
        for (let bus = 0; bus <= free.length && bus < buses; bus++)
          moves.push({ index, bus, start: bus < free.length ? Math.max(ready, free[bus]) : ready });
    });
    return moves.sort((a, b) => a.start - b.start || tails[b.index] - tails[a.index]);
  };

  const visit = (now: number, previous: number, time: number, placed: number): void => {
    if (placed === transfers.length)
      return void (best = { time: (limit = time), starts: [...starts], busOf: [...busOf] });
    work -= transfers.length;
    if (!canEndInTime(now)) return;
    const moves = nextMoves();
    // No move may pass over a transfer that would be over by then, on the bus that it is bound to.
    let horizon = Infinity;
    for (const { index, start } of moves)
      if (busOf[transfers[index].module] >= 0) horizon = Math.min(horizon, start + cycles[index]);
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
      visit(start, index, Math.max(time, end), placed + 1);
      [starts[index], busOf[module], free[bus]] = [-1, home, before];
      free.length = count;
    }
  };
  visit(0, -1, 0, 0);
  return { best, isProved: work >= 0 };
}
