import { describe, expect, it } from 'vitest';
import type { TransferTable } from '../../formats/transfer-table';
import { range, sum } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import type { Design, ScheduleProblem, Slot } from './design';
import { evaluate } from './evaluate';
import { generateClusters } from './search/paper';
import { busSchedule as study } from './study';
import { randomTransfers, readRows } from './testing/tables';

/** Every cycle and every line, kept where the replay finds no fault. */
function bruteForce(input: TransferTable, ramCycles: number) {
  const whole = problemOf(study, input, { ramCycles }) as ScheduleProblem;
  const problemWith = (transfers: TransferTable['transfers']) => ({
    ...whole,
    input: { ...input, transfers },
  });
  const within = ({ first, last }: { first: number; last: number }) =>
    range(last - first + 1).map((step) => first + step);
  let designs: Slot[][] = [[]];
  input.transfers.forEach((transfer, index) => {
    const reads = transfer.receives.reduce<number[][]>(
      (all, receive) => all.flatMap((taken) => within(receive).map((cycle) => [...taken, cycle])),
      [[]],
    );
    const timings = within(transfer.send)
      .flatMap((send): Slot[] =>
        [{}, ...reads.map((receives) => ({ ram: 'RAM', receives }))].map((way) => ({
          id: transfer.id,
          line: 0,
          send,
          ...way,
        })),
      )
      .filter((slot) => !('violations' in evaluate(problemWith([transfer]), { buses: [[slot]] })));
    const lines = range(sum(input.transfers, ({ width }) => width) - transfer.width + 1);
    designs = designs
      .flatMap((slots) => timings.flatMap((slot) => lines.map((line) => [...slots, { ...slot, line }])))
      .filter(
        (slots) =>
          !('violations' in evaluate(problemWith(input.transfers.slice(0, index + 1)), { buses: [slots] })),
      );
  });
  return nonDominated(
    designs.map((slots) => evaluate(whole, { buses: [slots] }).metrics!),
    ({ rams, width }) => [rams, width],
  );
}

describe('bus-schedule', () => {
  it.each(['paper', 'best'])(
    'gives Table 2 sixteen lines and one RAM, which holds FData, by %s',
    async (method) => {
      const { points } = await solved(study, await exampleInput(study, 'filter-transfers'), {
        method,
        ramCycles: 2,
      });
      expect(points.map(({ metrics }) => metrics)).toEqual([{ rams: 1, width: 16 }]);
      expect(
        (points[0].design as Design).buses
          .flat()
          .filter(({ ram }) => ram)
          .map(({ id }) => id),
      ).toEqual(['FData']);
    },
  );

  it("accepts the paper's Table 3, and finds a collision that comes only in a later repetition", async () => {
    const problem = problemOf(study, await exampleInput(study, 'filter-transfers')) as ScheduleProblem;
    const withChar = (send: number, line: number) => [
      { id: 'FData', line: 0, send: 4, ram: 'RAM', receives: [7, 5] },
      { id: 'Data', line: 0, send: 2 },
      { id: 'Status', line: 0, send: 3 },
      { id: 'ExtTr', line: 8, send: 3 },
      { id: 'Char', line, send },
    ];
    expect(evaluate(problem, { buses: [withChar(34, 0)] })).toEqual({ metrics: { rams: 1, width: 16 } });
    expect(evaluate(problem, { buses: [withChar(33, 8)] })).toMatchObject({
      violations: ['Char collides with ExtTr in cycle 35, on line 8.'],
    });
  });

  it('equals brute force', async () => {
    for (const seed of range(24)) {
      const [input, ramCycles] = [randomTransfers(seed, 3, [3, 4, 6], 2, 2), seed % 4 === 3 ? 2 : 1];
      const [{ points, status }, expected] = [
        await solved(study, input, { ramCycles }),
        bruteForce(input, ramCycles),
      ];
      expect([status, points.map(({ metrics }) => metrics)]).toEqual([
        expected.length > 0 ? 'optimal' : 'infeasible',
        expected,
      ]);
    }
  });

  it('clusters by period, and merges buses that can share lines', async () => {
    const input = readRows(
      [4, 8, 6, 5].map((cycle, index) => `IMM,a,b,t${index},8,1,4,${cycle},,`).join('\n'),
    );
    expect(generateClusters(input.transfers)).toEqual([[0, 1, 2], [3]]);
    const paused = readRows('IMM,a,b,x,8,1,1,3,1,9\nIMM,a,b,y,8,2,2,4,,');
    expect(generateClusters(paused.transfers)).toHaveLength(2);
    expect((await solved(study, paused, { method: 'paper' })).points[0].metrics.width).toBe(8);
  });

  it('takes the cheapest RAM that is wide and fast enough', async () => {
    const input = readRows(
      'SEND,a,,x,8,1,2,9,,\nREC,,b,,,5,6,9,,',
      'narrow,4,1,1,1\nslow,8,3,3,2\ndear,8,1,1,9\nright,16,,,4',
    );
    expect((await solved(study, input)).points.map(({ metrics }) => metrics)).toEqual([
      { rams: 1, width: 8, ramCost: 4 },
    ]);
  });

  it('names a RAM that would be fast enough', async () => {
    const { reason } = await solved(study, await exampleInput(study, 'filter-transfers'), { ramCycles: 4 });
    expect(reason).toMatch(/^FData must be stored.*A RAM of 2 cycles would do/);
  });

  it.each([
    [
      'SEND,a,,x,8,5,6,8,,\nREC,,b,,,2,4,8,,',
      /t.csv:3.*by cycle 4, but its send on line 2 cannot be before cycle 5/,
    ],
    ['REC,,b,,,2,4,8,,', /t.csv:2.*no SEND above/],
    ['SEND,a,,x,8,5,6,8,,', /t.csv:2.*REC rows under it/],
    [
      'IMM,a,b,x,8,1,1,997,,\nIMM,a,b,y,8,1,1,991,,',
      /997 \(x, line 2\), 991 \(y, line 3\).*limit is 100,000/,
    ],
  ])('refuses %j', (rows, message) => {
    expect(() => readRows(rows)).toThrow(message);
  });
});
