import fc from 'fast-check';
import { expect, it } from 'vitest';
import { nonDominated } from './pareto';

it.each([1, 2, 3])('keeps one of each undominated point in %i dimensions', (dimensions) => {
  fc.assert(
    fc.property(
      fc.array(fc.array(fc.nat(5), { minLength: dimensions, maxLength: dimensions }), { maxLength: 20 }),
      (points) => {
        const beats = (a: number[], b: number[]) =>
          a.every((cost, axis) => cost <= b[axis]) && a.join() !== b.join();
        const expected = new Set(
          points.filter((point) => !points.some((other) => beats(other, point))).map(String),
        );
        expect(nonDominated(points, (point) => point).map(String)).toEqual([...expected].sort());
      },
    ),
  );
});
