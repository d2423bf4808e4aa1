import { describe, expect, it } from 'vitest';
import { anneal, type Annealable, type Schedule } from './anneal';
import { finish } from './collections';
import { seededRandom } from './random';

/** A walk along a row of heights, one step at a time. */
function walker(heights: number[]): Annealable<number> {
  let [at, next] = [0, 0];
  const subject = {
    cost: heights[0],
    work: 0,
    propose(random: { below(bound: number): number }) {
      subject.work++;
      next = at + 2 * random.below(2) - 1;
      return heights[next] ?? null;
    },
    accept: () => void (subject.cost = heights[(at = next)]),
    reject: () => undefined,
    snapshot: () => at,
  };
  return subject;
}

const HILLS = [2, 1, 3, 4, 2, 3, 0, 5];
const schedule: Schedule = {
  startTemperature: 3,
  endTemperature: 0.01,
  stages: 10,
  work: 3000,
  workPerPause: 100,
};

describe('anneal', () => {
  it('climbs out of the local minimum where a cold run stays', () => {
    expect(finish(anneal(walker(HILLS), schedule, seededRandom(1)))).toBe(6);
    expect(finish(anneal(walker(HILLS), { ...schedule, startTemperature: 0.01 }, seededRandom(1)))).toBe(1);
  });

  it('visits states as the Boltzmann distribution says', () => {
    const steady = { ...schedule, startTemperature: 1, endTemperature: 1, stages: 5000, work: 50_000 };
    const reports = [...anneal(walker([0, 1]), steady, seededRandom(2))].filter((step) => step !== null);
    const uphill = reports.filter(({ current }) => current === 1).length / reports.length;
    expect(uphill).toBeCloseTo(1 / (1 + Math.E), 1);
  });

  it('spends exactly its work, pauses on the way, and repeats itself for one seed', () => {
    const subject = walker(HILLS);
    const steps = [...anneal(subject, schedule, seededRandom(3))];
    expect(subject.work).toBe(3000);
    expect(steps.filter((step) => step === null)).toHaveLength(30);
    expect([...anneal(walker(HILLS), schedule, seededRandom(3))]).toEqual(steps);
  });

  it('ends when no move is legal', () => {
    expect(finish(anneal(walker([7]), schedule, seededRandom(1)))).toBe(0);
  });
});
