import { expect, it } from 'vitest';
import type { Objective } from '../../studies/contract';
import { chosenAxes } from './chosen-axes';

const objectives: Objective[] = [
  { key: 'table', label: 'Table', unit: '', goal: 'min' },
  { key: 'cycles', label: 'Cycles', unit: '', goal: 'min', scale: 'log' },
  { key: 'depth', label: 'Depth', unit: '', goal: 'min' },
];
const pointsWith = (tables: number[]) =>
  tables.map((table, at) => ({ metrics: { table, cycles: 9 - at, depth: at }, design: {} }));

it('passes over an objective in which no points differ, unless the user chose it', () => {
  expect(chosenAxes(objectives, undefined, pointsWith([0, 5])).xObjective.key).toBe('table');
  expect(chosenAxes(objectives, undefined, pointsWith([0, 0])).xObjective.key).toBe('depth');
  expect(chosenAxes(objectives, { x: 'table' }, pointsWith([0, 0])).xObjective.key).toBe('table');
});

it('lets the user make a logarithmic axis linear', () => {
  expect(chosenAxes(objectives, undefined, [])).toMatchObject({ logX: false, logY: true });
  expect(chosenAxes(objectives, { logY: false }, []).logY).toBe(false);
});
