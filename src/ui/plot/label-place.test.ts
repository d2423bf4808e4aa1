import { expect, it } from 'vitest';
import { boxesOf, placeLabel } from './label-place';

const frame = { left: 0, top: 0, right: 300, bottom: 200 };

it('puts a label on the side that the front leaves free', () => {
  const stairs = [
    [0, 180],
    [150, 180],
    [150, 100],
    [165, 100],
    [165, 115],
    [300, 115],
  ] as const;
  const place = placeLabel([150, 100], 100, frame, boxesOf([[170, 85]], stairs));
  expect(place.right).toBeLessThan(150);
});

it('keeps a label within the frame at a corner', () => {
  const place = placeLabel([298, 2], 100, frame, []);
  expect(place.right).toBeLessThanOrEqual(300);
  expect(place.top).toBeGreaterThan(2);
});
