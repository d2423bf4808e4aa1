import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from './collections';
import { linearBounds } from './linear-bounds';

const row = fc.tuple(fc.integer({ min: -9, max: 9 }), ...range(3).map(() => fc.integer({ min: -3, max: 3 })));
const BOX = range(3).flatMap((axis) => [[0, 0, 0, 0].with(axis + 1, 1), [4, 0, 0, 0].with(axis + 1, -1)]);
const POINTS = range(125).map((code) => [1, code % 5, Math.floor(code / 5) % 5, Math.floor(code / 25)]);
const valueAt = (coefficients: number[], point: number[]) =>
  coefficients.reduce((total, value, column) => total + value * point[column], 0);

it('never cuts off an integer point', () => {
  fc.assert(
    fc.property(fc.array(row, { maxLength: 4 }), row, (constraints, objective) => {
      const values = POINTS.filter((point) => constraints.every((each) => valueAt(each, point) >= 0)).map(
        (point) => valueAt(objective, point),
      );
      const bounds = linearBounds([...BOX, ...constraints], objective);
      if (values.length === 0) return;
      expect(bounds!.low).toBeLessThanOrEqual(Math.min(...values));
      expect(bounds!.high).toBeGreaterThanOrEqual(Math.max(...values));
    }),
    { numRuns: 500 },
  );
});

it('is tight on a triangle, and sees that 2x = 1 has no solution', () => {
  expect(linearBounds([...BOX, [-1, -1, 1, 0]], [0, -1, 1, 0])).toEqual({ low: 1, high: 4 });
  expect(
    linearBounds(
      [
        [-1, 2],
        [1, -2],
      ],
      [0, 1],
    ),
  ).toBeNull();
});
