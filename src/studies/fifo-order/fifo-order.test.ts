import { describe, expect, it } from 'vitest';
import { isExternal, namesWritten } from '../../model/kernel/walk';
import { range } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { itWithGcc } from '../../testing/gcc';
import { exampleInput, problemOf, services, solved, sourcesOfText } from '../../testing/problems';
import type { StudyInput } from '../contract';
import { currentExamples } from '../examples';
import { affineIntervals, compress, countersAt } from './compression';
import { type Design, type FifoProblem, networkFor } from './design';
import { engine } from './engine';
import { legalised } from './search/orders';
import { fifoOrder as study } from './study';
import { runOriginals, runVersions } from './testing/under-gcc';

const read = (files: Record<string, string>) => study.input.read(sourcesOfText(files), services);
const problemFor = (input: StudyInput, knobs = {}) => problemOf(study, input, knobs) as FifoProblem;

/** Any order that the dependences allow. */
function shuffledDesign(problem: FifoProblem, seed: number): Design {
  const [network, random] = [networkFor(problem), seededRandom(seed)];
  const shuffled = (count: number) =>
    range(count)
      .map((item) => [random.next(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const [producer, consumer] = [network.producer, network.consumer].map((process, side) => ({
    steps: legalised(process, shuffled(process.steps.length)),
    interleaves: ((seed >> side) & 1) === 0,
  }));
  return {
    depth: 1 + seed,
    order: shuffled(network.transfers.length).map((transfer) => network.transfers[transfer].name),
    producer,
    consumer,
  };
}

function expectSameValues(problem: FifoProblem, designs: Design[]) {
  const network = networkFor(problem);
  const { variables, body } = network.consumer.kernel;
  const watched = variables.filter(
    (variable) => isExternal(variable) && namesWritten(body).has(variable.name),
  );
  const sources = designs.map((design) => engine.exportDesign!(problem, design, 'c'));
  const { outputs } = runOriginals(network);
  expect(new Set(outputs).size > 1 || outputs[0] !== 0).toBe(true);
  expect(runVersions(network, sources, watched)).toEqual(designs.map(() => outputs));
}

describe('fifo-order', () => {
  it('compresses a transposition to one interval', () => {
    const rows = range(25).map((position) => [position % 5, Math.floor(position / 5)]);
    expect(affineIntervals(rows, [5, 5])).toEqual([
      {
        start: 0,
        matrix: [
          [0, 1, 0],
          [1, 0, 0],
        ],
      },
    ]);
    expect(compress(rows).entries).toBe(0);
  });

  it('gets every row back from its intervals', () => {
    const random = seededRandom(1);
    for (const shape of range(60).map(() => range(1 + random.below(3)).map(() => 2 + random.below(4)))) {
      const count = shape.reduce((a, b) => a * b);
      const rows = range(count).map((position) => [random.below(5) === 0 ? 7 : position % 3, position >> 1]);
      const intervals = affineIntervals(rows, shape)!;
      const decoded = range(count).map((position) => {
        const counters = [...countersAt(shape, position), 1];
        return intervals
          .findLast(({ start }) => start <= position)!
          .matrix.map((row) => row.reduce((total, factor, axis) => total + factor * counters[axis], 0));
      });
      expect(decoded).toEqual(rows);
    }
  });

  it('times an order as worked by hand, and finds the one that feeds the long chain first', async () => {
    const input = await read({
      'g.formulas': 'type i32\ngraph p\na = x + 1\nb = x + 2\ngraph c\ny = (b + 1) * b * b + a',
    });
    const problem = problemFor(input);
    const latencyOf = (order: string[], steps: number[], depth: number) =>
      engine.evaluate(problem, {
        depth,
        order,
        producer: { steps, interleaves: true },
        consumer: { steps: range(4), interleaves: true },
      }).metrics?.latency;
    // Making a value takes 2 cycles and writing it 1. The consumer's steps take 1, 1, 1 and 2.
    expect([latencyOf(['a', 'b'], [0, 1], 2), latencyOf(['b', 'a'], [1, 0], 2)]).toEqual([12, 10]);
    for (const method of ['paper', 'best'])
      expect((await solved(study, input, { method })).points.map(({ metrics }) => metrics)).toEqual([
        { table: 0, latency: 10, depth: 1 },
      ]);
  });

  it('transposes the DCT with no table', async () => {
    const { points } = await solved(study, await exampleInput(study, 'fifo-dct'));
    const { order } = points.filter(({ metrics }) => metrics.table === 0)[0].design as Design;
    expect(order.slice(6, 10)).toEqual(['half[6][0]', 'half[7][0]', 'half[0][1]', 'half[1][1]']);
  });

  itWithGcc("emits C that computes the original's values, for every example", async () => {
    for (const { id } of currentExamples(study)) {
      const input = await exampleInput(study, id);
      const { points } = await solved(study, input, { depth: 2 });
      expectSameValues(problemFor(input), [
        ...points.map(({ design }) => design as Design),
        shuffledDesign(problemFor(input), 0),
      ]);
    }
  });

  itWithGcc(
    'does so in any order that it allows, through branches, recurrences and indirection',
    async () => {
      const problem = problemFor(await exampleInput(study, 'fifo-irregular'));
      expectSameValues(
        problem,
        range(8).map((seed) => shuffledDesign(problem, seed)),
      );
    },
  );

  it('names a broken dependence, and a value that is never sent', async () => {
    const problem = problemFor(await read({ 'g.formulas': 'graph p\na = x * x + 1\ngraph c\ny = a + a' }));
    const design = {
      depth: 1,
      order: [],
      producer: { steps: [1, 0], interleaves: true },
      consumer: { steps: [0], interleaves: true },
    };
    expect(engine.evaluate(problem, design)).toEqual({
      violations: ['p runs step 1 before step 0, which it depends on.', 'a is never sent.'],
    });
  });

  it('reads two graphs in DOT, and refuses two that share nothing', async () => {
    const graph = (from: string, to: string) =>
      `digraph { ${from} [label=input]; m [label=mul]; ${to} [label=output]; ${from} -> m; ${from} -> m -> ${to} }`;
    expect(await read({ 'second.dot': graph('t', 'y'), 'first.dot': graph('x', 't') })).toMatchObject({
      producer: 'first',
      consumer: 'second',
    });
    await expect(read({ 'a.dot': graph('x', 't'), 'b.dot': graph('u', 'y') })).rejects.toThrow(
      /outputs have the names of the other's inputs/,
    );
  });
});
