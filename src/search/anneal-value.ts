import { anneal, type Annealable, type Schedule, withoutReports } from './anneal';
import type { Random } from './random';

interface Landscape<Value> {
  start: Value;
  /** A changed copy. */
  neighbourOf(value: Value, random: Random): Value;
  price(value: Value): number;
}

/** Anneals a value that is priced afresh after each change. The schedule's work counts changes. */
export function annealValue<Value>(
  { start, neighbourOf, price }: Landscape<Value>,
  schedule: Schedule,
  random: Random,
): Generator<null, Value> {
  let current = { value: start, cost: price(start) };
  let trial = current;
  let work = 0;
  const subject: Annealable<Value> = {
    get cost() {
      return current.cost;
    },
    get work() {
      return work;
    },
    propose() {
      work++;
      const value = neighbourOf(current.value, random);
      trial = { value, cost: price(value) };
      return trial.cost;
    },
    accept: () => void (current = trial),
    reject: () => void (trial = current),
    snapshot: () => current.value,
  };
  return withoutReports(anneal(subject, schedule, random));
}
