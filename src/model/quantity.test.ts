import { expect, it } from 'vitest';
import { formatDuration, formatQuantity } from './quantity';

it('puts a unit that is a word in the singular, and leaves a symbol alone', () => {
  const units = ['cycles', 'buses', 'entries', 'RAMs', 'ms', 'Mbps', 'reactions/cycle'];
  expect(units.map((unit) => formatQuantity(1, unit)).join()).toBe(
    '1 cycle,1 bus,1 entry,1 RAM,1 ms,1 Mbps,1 reactions/cycle',
  );
  expect(formatQuantity(1.5, 'cycles')).toBe('1.5 cycles');
});

it('gives a duration in the unit that suits it', () => {
  expect([2, 0.0102, 1.02e-8].map(formatDuration)).toEqual(['2 s', '10.2 ms', '10.2 ns']);
});
