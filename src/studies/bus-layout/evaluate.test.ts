import { describe, expect, it } from 'vitest';
import type { KnobValues } from '../../model/design-document';
import type { Choices } from '../contract';
import { busKey, pinKey } from './choices';
import type { Design } from './design';
import { engine } from './engine';
import { networkOf } from './network';
import { primaryBusStructures } from './primary-buses';
import { inputOf, layoutProblem, squares } from './testing/graphs';

const input = inputOf(squares(4, 900), [
  [1, 2, 1600],
  [1, 3, 800],
  [1, 4, 3200],
  [2, 4, 400],
]);

/** Cells of 1 mm in a row, so each ring is 4 mm. A bus is written as its links: '12 13'. */
function designWith(...buses: string[]): Design {
  return {
    placement: [0, 1, 2, 3].map((at) => ({
      core: String(at + 1),
      x: 1000 * at,
      y: 0,
      width: 900,
      height: 900,
    })),
    buses: buses.map((bus) => ({
      cores: [...new Set(bus.replaceAll(' ', ''))],
      links: bus.split(' ').map(([a, b]) => [a, b]),
    })),
  };
}

const problemWith = (knobs: KnobValues = {}, choices: Partial<Choices> = {}) =>
  layoutProblem(input, { channel: 100, ...knobs }, choices);

describe("the paper's four links", () => {
  it('give {1,2,3} a utilisation of 2/3, and {1,2,4} of 1', () => {
    const first = (design: Design) => engine.explain(problemWith(), design).detail.buses[0].utilisation;
    expect(first(designWith('12 13', '14', '24'))).toBe(2 / 3);
    expect(first(designWith('12 14 24', '13'))).toBe(1);
  });

  it('have eight primary bus structures', () => {
    const structures = primaryBusStructures(networkOf(input.graph), [0, 1, 2, 3]);
    expect(structures.map(({ cores }) => cores.map((core) => core + 1).join('')).sort()).toEqual([
      '12',
      '123',
      '1234',
      '124',
      '13',
      '134',
      '14',
      '24',
    ]);
  });
});

describe('evaluate', () => {
  it('matches figures worked by hand', () => {
    // {1,2,4} has three rings and passes core 3; {1,3} has two and passes core 2. Both carry 12,800 Mb/s.
    const [u12, u14, u24] = [1 / 8, 1 / 4, 1 / 32];
    expect(engine.evaluate(problemWith(), designWith('12 14 24', '13'))).toEqual({
      metrics: { length: 13 + 9, buses: 2, conflict: 100 * (u12 * u14 + u12 * u24 + u14 * u24) },
    });
  });

  it('shares a link equally among redundant buses, or as the design says', () => {
    const design = designWith('12 14 24', '13', '14');
    const loads = () =>
      engine.explain(problemWith({ redundant: true }), design).detail.buses.map(({ loadMbps }) => loadMbps);
    expect(loads()).toEqual([3600, 800, 1600]);
    [design.buses[0].shares, design.buses[2].shares] = [[1, 0.25, 1], [0.75]];
    expect(loads()).toEqual([2800, 800, 2400]);
    design.buses[2].shares = [0.5];
    expect(engine.evaluate(problemWith({ redundant: true }), design)).toMatchObject({
      violations: ['The shares of 1–4 add up to 75%.'],
    });
  });

  it('takes the two directions between two cores as one link', () => {
    const both = inputOf(squares(4, 900), [
      [1, 2, 100],
      [2, 1, 50],
    ]);
    expect(
      engine.explain(layoutProblem(both, { channel: 100 }), designWith('21')).detail.buses[0].loadMbps,
    ).toBe(150);
  });

  it.each<[string, string[], KnobValues, Partial<Choices>]>([
    ['No bus carries 1–3.', ['12 14 24'], {}, {}],
    ['1–4 is on B1 and B2, but redundant buses are off.', ['12 14 24', '13 14'], {}, {}],
    ['B1 carries 5,200 Mb/s, over its capacity of 3,200 Mb/s.', ['12 14 24', '13'], { width: 8 }, {}],
    ['B1 is 13 mm long and reaches 713 MHz, short of 750 MHz.', ['12 14 24', '13'], { minClock: 750 }, {}],
    ['3 is not where it is pinned.', ['12 14 24', '13'], {}, { forced: [pinKey('3', 0, 5000, false)] }],
    ['The forced bus for 2–4 is missing.', ['12 14 24', '13'], {}, { forced: [busKey([['4', '2']])] }],
    ['B2 joins the cores of a forbidden bus.', ['12 14 24', '13'], {}, { forbidden: [busKey([['1', '3']])] }],
  ])('still measures a design of which it says: %s', (violation, buses, knobs, choices) => {
    expect(engine.evaluate(problemWith(knobs, choices), designWith(...buses))).toMatchObject({
      violations: [violation],
      metrics: { buses: buses.length },
    });
  });

  it.each<[string, (design: Design) => unknown]>([
    ['1 and 2 overlap.', ({ placement }) => (placement[1].x = 800)],
    ['1 and 2 leave no room for a channel of 100 µm.', ({ placement }) => (placement[1].x = 950)],
    ['4 is not placed.', ({ placement }) => placement.pop()],
    ['1 is placed more than once.', ({ placement }) => placement.push(placement[0])],
    ['There is no core X.', ({ placement }) => placement.push({ ...placement[0], core: 'X' })],
    ['1 is 900 × 900 µm, not 9 × 900 µm.', ({ placement }) => (placement[0].width = 9)],
    ['B2 carries 1–3 but does not reach 3.', ({ buses }) => buses[1].cores.pop()],
    ['B2 joins X, which is no core.', ({ buses }) => buses[1].cores.push('X')],
    ['B2 lists a link twice.', ({ buses }) => buses[1].links.push(['3', '1'])],
    ['B3 carries 3–4, which is no link.', ({ buses }) => buses.push(designWith('34').buses[0])],
  ])('refuses to measure when %s', (violation, spoil) => {
    const design = designWith('12 14 24', '13');
    spoil(design);
    expect(engine.evaluate(problemWith(), design)).toEqual({ violations: [violation] });
  });
});

it('keeps the released choice keys, and ignores keys that mean nothing', () => {
  const keys = ['pin:["2",10,20.5,true]', 'bus:[["1","2"],["2","4"]]'];
  expect([
    pinKey('2', 10, 20.5, true),
    busKey([
      ['4', '2'],
      ['1', '2'],
    ]),
  ]).toEqual(keys);
  expect(
    [...keys, 'pin:["9",0,0,false]', 'bus:[["3","4"]]', 'bus:[', 'x'].map((key) =>
      engine.describeChoice(input, key),
    ),
  ).toEqual(['2 pinned at (10, 20.5) µm', 'the bus for 1–2, 2–4', null, null, null, null]);
});
