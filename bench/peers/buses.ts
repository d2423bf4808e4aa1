import { cyclesOf } from '../../src/model/session';
import { largest, range, sum } from '../../src/search/collections';
import { busWidth } from '../../src/studies/bus-width/study';
import { randomSession } from '../../src/studies/bus-width/testing/sessions';
import { problemOf } from '../../src/testing/problems';
import { type Contest, ProgramBuilder } from './contest';

export function busWidthContest(): Contest {
  const [count, width, buses] = [10, 32, 2];
  const input = randomSession(0, count, 5);
  const { modules, transfers } = input.session;
  return {
    study: busWidth,
    what: `${count} random transfers`,
    problem: problemOf(busWidth, input),
    program() {
      const program = new ProgramBuilder();
      const cycles = transfers.map((transfer) => cyclesOf(transfer, width));
      const horizon =
        largest(transfers, ({ earliest }) => earliest) +
        sum(cycles, Number) +
        sum(transfers, ({ after }) => largest(after, ({ wait }) => wait));
      const time = program.real({ cost: 1 });
      const starts = transfers.map(({ earliest, latest }, at) =>
        program.real({ min: earliest, max: (latest ?? horizon) - cycles[at] }),
      );
      const isOn = modules.map(() => range(buses).map(() => program.binary()));
      isOn.forEach(program.exactlyOne);
      transfers.forEach(({ module, after }, at) => {
        program.atLeast(cycles[at], [time, 1], [starts[at], -1]);
        for (const { transfer, wait } of after)
          program.atLeast(cycles[transfer] + wait, [starts[at], 1], [starts[transfer], -1]);
        for (const other of range(at)) {
          const precedes = (a: number, b: number): readonly [number, number] => {
            const holds = program.binary();
            program.atLeast(cycles[a] - horizon, [starts[b], 1], [starts[a], -1], [holds, -horizon]);
            return [holds, 1];
          };
          // On one bus, one of the two comes first.
          const orders = [precedes(at, other), precedes(other, at)];
          const rival = transfers[other].module;
          if (rival === module) program.atLeast(1, ...orders);
          else
            for (const bus of range(buses))
              program.atLeast(-1, ...orders, [isOn[module][bus], -1], [isOn[rival][bus], -1]);
        }
      });
      return program;
    },
    costOf: (metrics) => (metrics.width <= width && metrics.buses <= buses ? metrics.time : Infinity),
  };
}
