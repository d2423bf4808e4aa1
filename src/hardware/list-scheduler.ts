import { Placer, type Schedule, type SchedulingProblem } from './placement';

/** Fewer units are worth a schedule that is this much longer. */
const TOLERATED_STRETCH = 1.1;

export function placeOnce(placer: Placer, limits: ReadonlyMap<string, number>): Schedule {
  const schedule = placer.place(limits);
  if (!schedule) throw new Error('Without an interval there is always a free slot');
  return schedule;
}

/**
 * Resource-constrained list scheduling by critical path, with chaining. Carried edges are met by running
 * iterations one after another. `leastLength` is a floor set by something else, such as memory bandwidth.
 */
export function listSchedule(problem: SchedulingProblem, leastLength = 0): Schedule {
  const placer = new Placer(problem);
  const fastest = placeOnce(placer, problem.limits);
  const length = Math.max(fastest.length, leastLength);
  let best = fastest;
  const limits = placer.leanLimits(Math.max(1, length));
  const scarce = (): string[] =>
    [...limits].flatMap(([resource, limit]) => (limit < (fastest.units.get(resource) ?? 0) ? resource : []));
  for (let short = scarce(); short.length > 0; short = scarce()) {
    const lean = placeOnce(placer, limits);
    if (lean.length <= length * TOLERATED_STRETCH) {
      best = lean;
      break;
    }
    for (const resource of short) limits.set(resource, 2 * (limits.get(resource) ?? 1));
  }
  return { ...best, length: Math.max(best.length, leastLength) };
}
