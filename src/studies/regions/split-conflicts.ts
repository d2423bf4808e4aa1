import type { Adjacency } from '../../search/graph';
import { choicesAt, type Staircase, StaircasePool } from '../../search/staircase';
import type { KnapsackFront, Version } from '../../search/tree-knapsack';

/** An item by its number, or a point of another front. */
type Choice = number | { front: Front; point: number };
type Front = Staircase<Choice>;

/** In points merged and conflicts looked at. */
const MOST_WORK = 300_000_000;
const WORK_PER_PAUSE = 1_000_000;
const WORK_PER_MERGE = 300;

const itemsAt = (front: Front, point: number): number[] =>
  choicesAt(front.trace, point).flatMap((choice) =>
    typeof choice === 'number' ? choice : itemsAt(choice.front, choice.point),
  );

/**
 * The exact front for conflicts too tangled for one walk, or null if the work runs out. It decides on the
 * best-connected item of a group, solves apart the groups that are then left, and remembers each group's front.
 */
export function* splitConflicts<V extends Version>(
  items: readonly V[],
  conflicts: Adjacency,
): Generator<null, KnapsackFront<V> | null> {
  const pool = new StaircasePool<Choice>();
  const origin = pool.origin();
  const known = new Map<string, Front>();
  let [work, pausedAt] = [0, 0];

  const merge = (
    kept: Front | undefined,
    moved: Front,
    cost: number,
    merit: number,
    choice: Choice,
  ): Front => {
    work += WORK_PER_MERGE + moved.size + (kept?.size ?? 0);
    return pool.merge(kept, moved, cost, merit, choice);
  };
  const sumOf = (a: Front, b: Front): Front => {
    const [small, large] = a.size < b.size ? [a, b] : [b, a];
    // Every item gains something, so a point that gains nothing holds none.
    const startsEmpty = small.points[1] === 0;
    let total = startsEmpty ? large : undefined;
    for (let point = Number(startsEmpty); point < small.size && work < MOST_WORK; point++) {
      const before = total;
      total = merge(before, large, small.points[2 * point], small.points[2 * point + 1], {
        front: small,
        point,
      });
      if (before && before !== large) pool.release(before);
    }
    return total ?? large;
  };

  /** 1 for a member that no group has reached yet, 2 once one has. */
  const marks = new Uint8Array(items.length);
  const groupsAmong = (members: number[]): { group: number[]; hub: number }[] => {
    const groups = [];
    for (const member of members) marks[member] = 1;
    for (const first of members) {
      if (marks[first] === 2) continue;
      marks[first] = 2;
      const group = [first];
      let [hub, mostRivals] = [first, 0];
      for (const member of group) {
        let rivals = 0;
        for (const rival of conflicts[member]) {
          if (marks[rival] > 0) rivals++;
          if (marks[rival] !== 1) continue;
          marks[rival] = 2;
          group.push(rival);
        }
        if (rivals > mostRivals) [hub, mostRivals] = [member, rivals];
        work += conflicts[member].length;
      }
      groups.push({ group: group.sort((a, b) => a - b), hub });
    }
    for (const member of members) marks[member] = 0;
    return groups;
  };

  function* frontOf(members: number[]): Generator<null, Front> {
    let total = origin;
    for (const { group, hub } of work < MOST_WORK ? groupsAmong(members) : []) {
      const key = String.fromCharCode(...group);
      let front = known.get(key);
      if (!front) {
        const others = group.filter((member) => member !== hub);
        const without = yield* frontOf(others);
        const beside = yield* frontOf(others.filter((member) => !conflicts[hub].includes(member)));
        front = merge(without, beside, items[hub].cost, items[hub].merit, hub);
        known.set(key, front);
      }
      total = sumOf(total, front);
      if (work - pausedAt > WORK_PER_PAUSE) {
        pausedAt = work;
        yield null;
      }
    }
    return total;
  }

  const front = yield* frontOf([...items.keys()]);
  if (work >= MOST_WORK) return null;
  const column = (offset: number): Float64Array =>
    Float64Array.from({ length: front.size }, (_, point) => front.points[2 * point + offset]);
  return {
    costs: column(0),
    merits: column(1),
    exact: true,
    selectionAt: (point) => itemsAt(front, point).map((item) => items[item]),
  };
}
