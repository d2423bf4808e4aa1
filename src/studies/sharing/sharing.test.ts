import { describe, expect, it } from 'vitest';
import type { KnobValues } from '../../model/design-document';
import { finish, range } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import { corpusPath, itWithCorpus } from '../../testing/corpus';
import { corpusGraphFiles, dataflowAt, dataflowOf, expectSameAsGraph } from '../../testing/dataflow';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import { randomDot } from '../../testing/random-graphs';
import type { StudyInput } from '../contract';
import type { Design, SharingProblem } from './design';
import { evaluate } from './evaluate';
import { circuitOf } from './explain';
import { gibbs } from './heuristics';
import { HEURISTICS } from './knobs';
import { modelOf } from './model';
import { Pricer } from './pricer';
import { Resources } from './resources';
import { sharing } from './study';

const problemFor = (input: StudyInput) => problemOf(sharing, input) as unknown as SharingProblem;
const pricerFor = (input: StudyInput) => new Pricer(modelOf(problemFor(input)), () => false);
const randomInput = (seed: number, count: number, size: number) =>
  dataflowOf(
    Object.fromEntries(
      range(count).map((at) => [
        `g${at}.dot`,
        randomDot(10 * seed + at, size, { delays: seed % 2 === 0 }).replace('{', `{ weight=${10 ** at};`),
      ]),
    ),
  );

async function expectEndsToCompute(input: StudyInput, knobs: KnobValues = {}) {
  const { points } = await solved(sharing, input, knobs);
  for (const { design } of new Set([points[0], points.at(-1)!])) {
    const { netlist } = circuitOf(problemFor(input), design as Design);
    for (const { graph } of modelOf(problemFor(input)).blocks) expectSameAsGraph(netlist, graph.name, graph);
  }
}

describe('a shared datapath gives the outputs and stores of each block', () => {
  it.each(['voice-codec', 'jpeg'])('on %s', async (id) =>
    expectEndsToCompute(await exampleInput(sharing, id), { method: 'paper' }),
  );

  it('after annealing', async () => expectEndsToCompute(await randomInput(2, 5, 12)));

  it('on random graphs, by each heuristic', async () => {
    for (const seed of range(10))
      await expectEndsToCompute(await randomInput(seed, 3, 9), {
        method: 'paper',
        heuristic: HEURISTICS[seed % 5],
      });
  });

  itWithCorpus('on the public graphs', async () => {
    for (const paths of [
      corpusGraphFiles('express'),
      corpusGraphFiles('simulink'),
      ...corpusGraphFiles('sbml').map((path) => [path]),
      [corpusPath('express/dag_500.dot')],
    ])
      await expectEndsToCompute(await dataflowAt(...paths), { method: 'paper', heuristic: 'slack' });
  });
});

it('weights the delay of a multiplexer by how often its block runs', async () => {
  const problem = problemFor(
    await dataflowOf({ 'f.txt': 'type i32\ngraph hot weight 9\ny = a*b\ngraph cold\nz = c*d + c/d' }),
  );
  const [apart, together] = [[], [['hot/mul 1', 'cold/mul 1']]].map(
    (shared) => evaluate(problem, { shared }).metrics!,
  );
  // Only hot slows down, by one selector: cold's product has slack beside its quotient.
  expect([apart.delay, together.delay]).toEqual(
    [(9 * 2 + 33) / 10, (9 * 2.15 + 33) / 10].map((ns) => expect.closeTo(ns)),
  );
  expect(together.addedDelay).toBeCloseTo((100 * 9 * 0.15) / (9 * 2 + 33));
  expect(apart.area - together.area).toBeCloseTo(5140 + 32 * 5.98 - 2 * 50.4, -0.3);
  expect(evaluate(problem, { shared: [['hot/mul 1', 'cold/div 1']] })).toEqual({
    violations: [expect.stringMatching(/not of one kind/)],
  });
  expect(evaluate(problem, { shared: [['hot/mul 1', 'cold/mul 2']] })).toEqual({
    violations: ['There is no module cold/mul 2.'],
  });
});

it('searches on the same figures that the circuit has', async () => {
  for (const input of [await exampleInput(sharing, 'voice-codec'), await randomInput(2, 3, 12)]) {
    const pricer = pricerFor(input);
    for (const { grouping, price } of finish(gibbs(pricer, 'interconnect'))) {
      const { area, addedDelay } = evaluate(problemFor(input), pricer.designOf(grouping)).metrics!;
      expect([area, addedDelay]).toEqual(price);
    }
    const resources = new Resources(pricer);
    for (const kind of resources.kinds) {
      const [a, ...others] = kind;
      for (const b of others) {
        if (!resources.canMerge(a, b)) continue;
        const expected = pricer.price(resources.grouping)[0] - resources.areaGain(a, b);
        resources.merge(a, b);
        expect(Math.abs(pricer.price(resources.grouping)[0] - expected)).toBeLessThanOrEqual(1);
      }
    }
  }
});

it.each([
  ['area', ['mul']],
  ['interconnect', ['add']],
  ['pattern', ['mul', 'add']],
  ['slack', ['shl']],
] as const)('lets the %s heuristic take first what section 5 says', async (heuristic, kinds) => {
  const block = (name: string, y: string) =>
    `graph ${name}\ny = ${y}\nq${name} = ${name}1 / ${name}2\ns${name} = ${name}3 << ${name}4`;
  // The multipliers are the largest, the sums have a source and their destination in common, and the shifts have the most slack.
  const input = await dataflowOf({ 'f.txt': `type i32\n${block('p', 'a*b + e')}\n${block('r', 'c*d + e')}` });
  const pricer = pricerFor(input);
  const moves = gibbs(pricer, heuristic);
  const seen: Design[] = [];
  const price = pricer.price.bind(pricer);
  pricer.price = (grouping) => (seen.push(pricer.designOf(grouping)), price(grouping));
  moves.next();
  expect(seen.at(-1)!.shared.map(([name]) => name)).toEqual(kinds.map((kind) => `p/${kind} 1`));
});

it('proves the front that brute force finds', async () => {
  for (const seed of range(6)) {
    const input = await randomInput(seed, 2, 5);
    const problem = problemFor(input);
    const [first, second] = [0, 1].map((block) =>
      modelOf(problem).modules.filter((module) => module.kind && module.block === block),
    );
    const designs = first.reduce<string[][][]>(
      (partial, { name }) =>
        partial.flatMap((shared) => [shared, ...second.map((other) => [...shared, [name, other.name]])]),
      [[]],
    );
    const legal = designs.flatMap((shared) => evaluate(problem, { shared }).metrics ?? []);
    const front = await solved(sharing, input);
    expect(front.status).toBe('optimal');
    expect(front.points.map(({ metrics }) => metrics)).toEqual(
      nonDominated(legal, ({ addedDelay, area }) => [addedDelay, area]),
    );
  }
});

it('keeps a block apart, or makes it share, when told to', async () => {
  const input = await exampleInput(sharing, 'two-blocks');
  const sizes = async (choices: object) =>
    (await solved(sharing, input, {}, choices)).points.map(({ design }) => (design as Design).shared.length);
  expect(await sizes({ forced: ['private:often'] })).toEqual([0]);
  expect(await sizes({ forbidden: ['private:often'] })).not.toContain(0);
});
