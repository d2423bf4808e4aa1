import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { range, sum } from './collections';
import { type LinearProgram, loadLinearSolver } from './linear-program';

const solve = await loadLinearSolver();
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

describe('the linear solver', () => {
  it('gives values and duals in the units of the model', () => {
    const program: LinearProgram = {
      variables: [{ cost: 200 }, { cost: 300 }],
      rows: [
        {
          terms: [
            [0, 1000],
            [1, 1000],
          ],
          min: 4000,
        },
        {
          terms: [
            [0, 1],
            [1, 3],
          ],
          min: 6,
        },
      ],
    };
    expect(solve(program)).toEqual({
      status: 'optimal',
      cost: expect.closeTo(900),
      values: close([3, 1]),
      duals: close([0.15, 50]),
    });
  });

  it('survives duplicate terms, empty rows and an empty model', () => {
    const rows: LinearProgram['rows'] = [
      {
        terms: [
          [0, 1],
          [0, 1],
        ],
        min: 6,
      },
      {
        terms: [
          [0, 1],
          [0, -1],
        ],
        max: 0,
      },
      { terms: [] },
    ];
    expect(solve({ variables: [{ cost: 1 }], rows })).toMatchObject({ values: [3] });
    expect(solve({ variables: [], rows: [] })).toMatchObject({ status: 'optimal', cost: 0 });
  });

  it('honours free, negative and fractional integer bounds', () => {
    const variables = [
      { cost: 1, min: -Infinity },
      { cost: -1, min: -Infinity, max: -2 },
      { cost: -1, max: 2.5, integer: true },
    ];
    expect(solve({ variables, rows: [{ terms: [[0, 1]], min: -7 }] })).toMatchObject({ values: [-7, -2, 2] });
  });

  it('finds no solution to an infeasible or unbounded model', () => {
    expect(solve({ variables: [{ cost: 1 }], rows: [{ terms: [], min: 1 }] }).status).toBe('no-solution');
    expect(solve({ variables: [{ cost: 1, min: 2, max: 1 }], rows: [] }).status).toBe('no-solution');
    expect(solve({ variables: [{ cost: -1 }], rows: [] }).status).toBe('no-solution');
  });

  it('refuses numbers that are not', () => {
    expect(() => solve({ variables: [{ cost: NaN }], rows: [] })).toThrow('not finite');
    expect(() => solve({ variables: [{ cost: 1 }], rows: [{ terms: [[1, 1]] }] })).toThrow('no variable 1');
  });

  it.each([1e3, 1e6, 1e9])('never calls a wrong answer optimal under a big M of %d', (big) => {
    const solution = solve({
      variables: [
        { cost: 0, min: 1 },
        { cost: 1, max: 1, integer: true },
      ],
      rows: [
        {
          terms: [
            [0, 1],
            [1, -big],
          ],
          max: 0,
        },
      ],
    });
    expect('cost' in solution ? solution.cost : solution.status).toBeOneOf(
      big > 1e3 ? [1, 'unreliable'] : [1],
    );
  });

  it('packs a knapsack as well as trying every subset', () => {
    const amount = fc.integer({ min: 1, max: 50 });
    fc.assert(
      fc.property(fc.array(fc.tuple(amount, amount), { maxLength: 8 }), amount, (items, room) => {
        const total = (subset: number, field: number) =>
          sum(items.keys(), (at) => ((subset >> at) & 1) * items[at][field]);
        const best = Math.max(
          ...range(2 ** items.length).map((subset) => (total(subset, 0) <= room ? total(subset, 1) : 0)),
        );
        const solution = solve({
          variables: items.map(([, value]) => ({ cost: -value, max: 1, integer: true })),
          rows: [{ terms: items.map(([weight], at) => [at, weight]), max: room }],
        });
        expect(solution).toMatchObject({ status: 'optimal', cost: expect.closeTo(-best) });
      }),
    );
  });
});
