import { placeOnce } from './list-scheduler';
import { Placer, type Schedule, type SchedulingProblem } from './placement';

export interface ModuloSchedule extends Schedule {
  initiationInterval: number;
  /** The least interval that the limited resources allow, and the one of them that sets it. */
  resourceBound: number;
  scarcestResource?: string;
  /** The least interval that carried dependences allow. */
  recurrenceBound: number;
}

/** An interval whose carried edges have not settled after this many rounds is given up. */
const MOST_ROUNDS = 12;

/** Places everything, delays the consumers whose carried value would come late, and repeats. */
function settle(
  placer: Placer,
  limits: ReadonlyMap<string, number> | null,
  interval: number,
  aligned = false,
): Schedule | null {
  const { periodPs, timings } = placer.problem;
  const notBefore = new Int32Array(timings.length);
  for (let round = 0; round <= Math.min(placer.carried.length + 1, MOST_ROUNDS); round++) {
    const schedule = placer.place(limits, interval, notBefore, aligned);
    if (!schedule) return null;
    let late = false;
    for (const { from, to, distance } of placer.carried) {
      // A carried value goes through a register, so it arrives at a clock edge.
      const arrival = Math.ceil(schedule.finishPs[from] / periodPs) - distance * interval;
      if (schedule.startPs[to] >= arrival * periodPs) continue;
      notBefore[to] = Math.max(notBefore[to], arrival);
      late = true;
    }
    if (!late) return schedule;
  }
  return null;
}

function findRecurrenceBound(placer: Placer, feasible: number): number {
  let [low, high] = [1, placer.carried.length > 0 ? feasible : 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (settle(placer, null, middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Modulo scheduling with chaining, at the least interval from `leastInterval` up that it can meet. */
export function moduloSchedule(problem: SchedulingProblem, leastInterval = 1): ModuloSchedule {
  const placer = new Placer(problem);
  const sequential = placeOnce(placer, problem.limits);
  const pressures = [...problem.limits].map(([resource, limit]) => ({
    resource,
    cycles: Math.ceil((placer.demand.get(resource) ?? 0) / limit),
  }));
  const scarcest = pressures.sort((a, b) => b.cycles - a.cycles).at(0);
  const bounds = {
    resourceBound: Math.max(1, scarcest?.cycles ?? 1),
    scarcestResource: scarcest?.resource,
    recurrenceBound: findRecurrenceBound(placer, Math.max(1, sequential.length)),
  };
  const blocks = problem.timings.some(({ occupancy }) => occupancy > 1);

  const first = Math.max(leastInterval, bounds.resourceBound, bounds.recurrenceBound);
  // At the sequential length iterations no longer overlap, so that interval always works.
  const last = Math.max(first, sequential.length);
  for (
    let interval = first;
    ;
    interval = Math.min(last, Math.max(interval + 1, Math.floor(interval * 1.04)))
  ) {
    const lean = placer.leanLimits(interval);
    const schedule =
      settle(placer, lean, interval) ??
      (blocks ? settle(placer, lean, interval, true) : null) ??
      (interval === last ? sequential : settle(placer, problem.limits, interval));
    if (schedule) return { ...schedule, initiationInterval: interval, ...bounds };
  }
}
