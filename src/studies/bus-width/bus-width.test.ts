import { describe, expect, it } from 'vitest';
import type { Session } from '../../model/session';
import { range } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import type { Design, WidthProblem } from './design';
import { evaluate } from './evaluate';
import { explain } from './explain';
import { countCrossings, rowAt } from './intervals';
import { busWidth as study } from './study';
import { randomSession, readDot } from './testing/sessions';

/** Every order of the transfers on every assignment of modules to buses. */
function bruteForce({ modules, transfers }: Session, widths: number[], most: number) {
  const found: number[][] = [];
  for (const width of widths) {
    for (const code of range(most ** modules.length)) {
      const busOf = modules.map((_, module) => Math.floor(code / most ** module) % most);
      const visit = (ends: number[], free: number[]) => {
        if (ends.every((end) => end > 0)) found.push([width, Math.max(...ends), new Set(busOf).size]);
        transfers.forEach(({ after, earliest, latest, module, bits }, index) => {
          if (ends[index] > 0 || after.some(({ transfer }) => ends[transfer] === 0)) return;
          const end =
            Math.max(
              earliest,
              free[busOf[module]],
              ...after.map(({ transfer, wait }) => ends[transfer] + wait),
            ) + Math.ceil(bits / width);
          if (end <= (latest ?? Infinity)) visit(ends.with(index, end), free.with(busOf[module], end));
        });
      };
      visit(
        transfers.map(() => 0),
        range(most).fill(0),
      );
    }
  }
  return nonDominated(found, (costs) => costs);
}

describe('bus-width', () => {
  it('equals brute force', async () => {
    for (const seed of range(30)) {
      const input = randomSession(seed, 5 + (seed % 2), 3 + (seed % 2), true);
      const maxBuses = seed % 2 ? 2 : 3;
      const { points, status } = await solved(study, input, {
        minWidth: 16,
        maxWidth: 32,
        widthStep: 16,
        maxBuses,
      });
      const expected = bruteForce(input.session, [16, 32], maxBuses);
      expect([status, points.map(({ metrics }) => Object.values(metrics))]).toEqual([
        expected.length > 0 ? 'optimal' : 'infeasible',
        expected,
      ]);
    }
  });

  it('tells overlap from containment, and lets intervals touch', () => {
    const intervals = [
      [0, 4],
      [2, 6],
      [3, 5],
      [6, 8],
    ].map(([start, end]) => ({ start, end }));
    expect(countCrossings(intervals)).toEqual({ overlaps: 2, containments: 1 });
  });

  it('starts from the given cycle, waits for data, and puts modules that never meet on one bus', () => {
    const { session } = readDot('a [bytes=8, start=3]; b [bytes=5]; c [bits=64, start=4]; a -> b [wait=2]');
    const { intervals, buses } = rowAt(session, 16);
    const byName = Object.fromEntries(session.transfers.map(({ name }, index) => [name, intervals[index]]));
    expect(byName).toEqual({ a: { start: 3, end: 7 }, b: { start: 9, end: 12 }, c: { start: 4, end: 8 } });
    expect(buses).toEqual([[0, 1], [2]]);
  });

  it("needs the paper's two bridged buses for the Talking Assistant, and one once transfers may wait", async () => {
    const input = await exampleInput(study, 'talking-assistant');
    const [first] = (await solved(study, input, { method: 'paper' })).points;
    expect(first.metrics.buses).toBe(2);
    expect(explain(problemOf(study, input) as WidthProblem, first.design as Design).detail.bridges).toEqual([
      [0, 1],
    ]);
    expect((await solved(study, input)).points[0].metrics).toMatchObject({
      width: first.metrics.width,
      buses: 1,
    });
  });

  it('names a collision in an edited design, and a deadline that no width meets', async () => {
    const input = readDot('a [bytes=8]; b [bytes=8]; c [bytes=8]; a -> c [wait=5]');
    const design = {
      width: 16,
      buses: [['a', 'b', 'c']],
      starts: Object.entries({ a: 0, b: 3, c: 8 }).map(([transfer, cycle]) => ({ transfer, cycle })),
    };
    expect(evaluate(problemOf(study, input) as WidthProblem, design)).toMatchObject({
      violations: expect.arrayContaining([
        expect.stringMatching(/are on bus 1 at once/),
        'c starts before the data of a is ready.',
      ]),
    });
    expect((await solved(study, input, { deadline: 6 })).reason).toMatch(
      /64 bits the longest chain of transfers takes 7 cycles/,
    );
  });

  it.each([
    ['a, b [bytes=1]\na -> b\nb -> a', /s.dot:4.*the transfers a, b wait for each other/],
    ['a [module=cpu]', /s.dot:2.*"a" needs one size/],
  ])('refuses %j', (body, message) => {
    expect(() => readDot(body)).toThrow(message);
  });
});
