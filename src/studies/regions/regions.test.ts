import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readCandidates } from '../../formats/candidates/read';
import { includes } from '../../hardware/accelerator/selection-tree';
import type { KnobValues } from '../../model/design-document';
import { finish, range, sum } from '../../search/collections';
import { seededRandom } from '../../search/random';
import { solveWithHighs } from '../../testing/highs';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import type { ListInput } from '../candidates-input';
import type { Choices, StudyInput } from '../contract';
import type { Front } from '../front';
import type { ProgramInput } from '../program-input';
import { catalogueOf } from './catalogue';
import type { Design, RegionsProblem } from './design';
import { engine } from './engine';
import { overlapGraphOf } from './overlap-graph';
import { catalogueOfList } from './region';
import { traceSearch } from './search-trace';
import { selectionOf } from './selection';
import { splitConflicts } from './split-conflicts';
import { regions } from './study';

const listOf = (content: string) => readCandidates([{ name: 'list', content }]);
const tableOf = (...rows: string[]) => listOf(['name,parent,merit,cost', ...rows].join('\n'));
const pairsOf = ({ points }: Front) => points.map(({ metrics }) => [metrics.cost, metrics.merit]);
const typedProblem = (input: StudyInput, choices: Partial<Choices> = {}) =>
  problemOf(regions, input, {}, choices) as unknown as RegionsProblem;

async function answer(
  input: StudyInput,
  knobs: KnobValues & { budget: number },
  choices: Partial<Choices> = {},
) {
  const { points } = await solved(regions, input, knobs, choices);
  const { design } = points.findLast(({ metrics }) => metrics.cost <= knobs.budget)!;
  return (design as Design).regions.map(({ name, version }) => name + version).join(' ');
}

interface Row {
  key: string;
  merit: number;
  cost: number;
}

/** Tries every subset. Figures are whole, and are divided by `per` only at the end. */
function bruteForce<R extends Row>(rows: R[], clash: (a: R, b: R) => boolean, choices: Choices, per: number) {
  const pairs = range(2 ** rows.length)
    .map((bits) => rows.filter((_, at) => (bits >> at) & 1))
    .filter((set) =>
      set.every((a, at) => !choices.forbidden.includes(a.key) && !set.slice(0, at).some((b) => clash(a, b))),
    )
    .filter((set) => choices.forced.every((key) => set.some((row) => row.key === key)))
    .map((set) => [sum(set, ({ cost }) => cost) / per, sum(set, ({ merit }) => merit) / per])
    .sort((a, b) => a[0] - b[0] || b[1] - a[1]);
  let record = -Infinity;
  return pairs.filter(([, merit]) => merit > record && (record = merit) === merit);
}

describe('best and paper equal brute force', () => {
  const figures = { merit: fc.integer({ min: -15, max: 40 }), cost: fc.nat(20) };
  const picks = fc.array(fc.nat(30), { maxLength: 2 });
  const setting = fc.record({
    per: fc.constantFrom(1, 10, 100),
    forced: picks,
    forbidden: picks,
    isFree: fc.boolean(),
  });

  async function check<R extends Row>(
    input: StudyInput,
    rows: R[],
    clash: (a: R, b: R) => boolean,
    {
      per,
      forced,
      forbidden,
      isFree,
    }: { per: number; forced: number[]; forbidden: number[]; isFree: boolean },
  ) {
    const keys = (all: number[]) => (isFree ? [] : all.map((pick) => rows[pick % rows.length].key));
    const choices = { forced: keys(forced), forbidden: keys(forbidden) };
    const expected = bruteForce(rows, clash, choices, per);
    for (const method of ['best', 'paper']) {
      const front = await solved(regions, input, { method }, choices);
      expect([front.status, pairsOf(front)]).toEqual([
        expected.length > 0 ? 'optimal' : 'infeasible',
        expected,
      ]);
    }
  }

  it('on trees with versions, listed in any order', async () => {
    const parents = fc.tuple(...range(7).map((id) => fc.integer({ min: -1, max: id - 1 })));
    const versions = fc.array(fc.record({ id: fc.nat(6), ...figures }), {
      minLength: 1,
      maxLength: 10,
      size: 'max',
    });
    await fc.assert(
      fc.asyncProperty(parents, versions, setting, async (parentOf, drawn, given) => {
        const rows = drawn.map((row) => ({ ...row, key: `r${row.id}` }));
        const above = (id: number): number[] => (id < 0 ? [] : [id, ...above(parentOf[id])]);
        const parent = (id: number) =>
          rows.find(
            (row) =>
              row.id ===
              above(id)
                .slice(1)
                .find((at) => rows.some((each) => each.id === at)),
          )?.key;
        const input = tableOf(
          ...rows.map(({ id, key, merit, cost }) =>
            [key, parent(id), merit / given.per, cost / given.per].join(),
          ),
        );
        await check(input, rows, (a, b) => above(a.id).includes(b.id) || above(b.id).includes(a.id), given);
      }),
      { numRuns: 150 },
    );
  });

  it('on lists with any conflicts', async () => {
    const row = fc.record({
      bench: fc.constantFrom('p', 'p', 'q'),
      indices: fc.array(fc.nat(7), { maxLength: 3 }),
      ...figures,
    });
    await fc.assert(
      fc.asyncProperty(
        fc.array(row, { minLength: 1, maxLength: 10, size: 'max' }),
        setting,
        async (drawn, given) => {
          const rows = drawn.map((each, at) => ({ ...each, key: `${each.bench}/f${at}` }));
          const lines = rows.map(
            ({ bench, merit, cost, indices }, at) =>
              `${bench}\tf${at} ${merit / given.per} ${cost / given.per} ${indices.join()}`,
          );
          await check(
            listOf(lines.join('\n')),
            rows,
            (a, b) => a.bench === b.bench && a.indices.some((index) => b.indices.includes(index)),
            given,
          );
        },
      ),
      { numRuns: 150 },
    );
  });
});

it('splitting tangled conflicts equals brute force', () => {
  const row = fc.record({
    merit: fc.integer({ min: 1, max: 40 }),
    cost: fc.nat(20),
    indices: fc.array(fc.nat(9), { maxLength: 3 }),
  });
  fc.assert(
    fc.property(fc.array(row, { maxLength: 11, size: 'max' }), (drawn) => {
      const rows = drawn.map((each) => ({ ...each, key: '' }));
      type Drawn = (typeof rows)[number];
      const clash = (a: Drawn, b: Drawn) => a !== b && a.indices.some((index) => b.indices.includes(index));
      const front = finish(
        splitConflicts(
          rows,
          rows.map((a) => [...rows.keys()].filter((at) => clash(a, rows[at]))),
        ),
      )!;
      const sets = range(front.costs.length).map(front.selectionAt);
      expect(sets.filter((set) => set.some((a) => set.some((b) => clash(a, b))))).toEqual([]);
      expect(sets.map((set) => [sum(set, ({ cost }) => cost), sum(set, ({ merit }) => merit)])).toEqual(
        bruteForce(rows, clash, { forced: [], forbidden: [] }, 1),
      );
    }),
  );
});

it('best is exact on 60 rows with tangled conflicts, as HiGHS confirms', async () => {
  const random = seededRandom(3);
  const rows = range(60).map((at) => ({
    name: `x${at}`,
    merit: random.below(100_000),
    cost: 100 + random.below(5000),
    indices: range(3).map(() => random.below(60)),
  }));
  const front = await solved(
    regions,
    listOf(rows.map((row) => `p ${row.name} ${row.merit} ${row.cost} ${row.indices.join()}`).join('\n')),
  );
  expect(front.status).toBe('optimal');
  const total = (field: 'cost' | 'merit') => rows.map((row) => `${row[field]} ${row.name}`).join('\n + ');
  const sharers = range(60).map((index) =>
    rows.flatMap(({ name, indices }) => (indices.includes(index) ? name : [])),
  );
  const exclusions = sharers.filter((names) => names.length > 1).map((names) => `${names.join(' + ')} <= 1`);
  for (const budget of [5000, 15_000, 40_000]) {
    const lines = [
      'Maximize',
      total('merit'),
      'Subject To',
      `${total('cost')} <= ${budget}`,
      ...exclusions,
      'Binary',
      ...rows.map(({ name }) => name),
      'End',
    ];
    const { ObjectiveValue } = await solveWithHighs(lines.join('\n'));
    expect(pairsOf(front).findLast(([cost]) => cost <= budget)?.[1]).toBeCloseTo(ObjectiveValue, 0);
  }
});

describe("the thesis's running example, at a budget of 35", () => {
  it('gives B, C and E exactly, and A greedily', async () => {
    const input = await exampleInput(regions, 'five-regions');
    const answers = ['best', 'paper', 'cropped', 'greedy'].map((method) =>
      answer(input, { method, budget: 35 }),
    );
    expect(await Promise.all(answers)).toEqual(['B1 C1 E1', 'B1 C1 E1', 'B1 C1 E1', 'A1']);
  });

  it('stops at A, and prunes B without C since 30 + 40 is under 75', async () => {
    const catalogue = catalogueOfList(((await exampleInput(regions, 'five-regions')) as ListInput).regions);
    const { steps, isComplete } = traceSearch(
      catalogue,
      selectionOf(catalogue, { forced: [], forbidden: [] }, 'none'),
      35,
      99,
    );
    expect(isComplete).toBe(true);
    expect(steps[1]).toMatchObject({ merit: 60, cost: 35, outcome: 'leaf' });
    expect(steps[1].story).toMatch(/Overlap rules out B, C, D\. The budget rules out E\./);
    const pruned = steps.find(({ outcome }) => outcome === 'bound')!;
    expect(pruned).toMatchObject({ decision: { name: 'C', isTaken: false }, merit: 30, bound: 70 });
    expect(steps[pruned.best]).toMatchObject({ merit: 75, cost: 35 });
  });
});

describe('the other methods and the baselines', () => {
  it('greedy answers the budget itself, even where a smaller one would do better', async () => {
    const input = tableOf('big,,10,10', 'a,,7,4', 'b,,6,4');
    expect(await answer(input, { method: 'greedy', budget: 10 })).toBe('big1');
    expect(await answer(input, { method: 'greedy', budget: 9 })).toBe('a1 b1');
  });

  it('cropping keeps what has at least its share of the largest merit, and then proves nothing', async () => {
    const input = tableOf('a,,100,1', 'b,,10,1', 'c,,9,1');
    expect(await answer(input, { method: 'cropped', budget: 3 })).toBe('a1 b1');
    expect(await answer(input, { method: 'cropped', crop: 11, budget: 3 })).toBe('a1');
    expect((await solved(regions, input, { method: 'cropped' })).status).toBe('heuristic');
  });

  it.each([
    ['min', 'f2'],
    ['base', 'f3'],
    ['max', 'f1'],
    ['functions', 'f3'],
    ['blocks', 'inner1'],
  ])('%s', async (baseline, expected) => {
    const input = tableOf('f,,50,9', 'f,,30,2', 'f,,60,5', 'outer,f,20,1', 'inner,outer,10,1');
    expect(await answer(input, { baseline, budget: 99 })).toBe(expected);
  });

  it('paper calls no front optimal whose search was cut short, and still answers its budget', async () => {
    const input = tableOf(
      ...range(26).map((at) => `r${at},,${1000 + ((at * 577) % 811)},${500 + ((at * 313) % 499)}`),
    );
    const [best, paper] = [
      await solved(regions, input),
      await solved(regions, input, { method: 'paper', budget: 7777 }),
    ];
    const within = (front: Front) => pairsOf(front).findLast(([cost]) => cost <= 7777);
    expect([paper.status, within(paper)]).toEqual(['heuristic', within(best)]);
  });
});

describe('evaluate', () => {
  it('names what an edited design breaks', async () => {
    const faultsOf = (input: StudyInput, ...entries: Design['regions']) =>
      engine.evaluate(typedProblem(input, { forbidden: ['c'] }), { regions: entries });
    const [tree, list] = [tableOf('a,,1,1', 'b,a,1,1', 'c,,1,1'), listOf('p a 1 1 0,1\np b 1 1 1')];
    const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((name) => ({ name, version: 1 }));
    expect(faultsOf(tree, a, a, b, c, d, { ...b, version: 2 })).toEqual({
      violations: [
        'a is listed twice.',
        'c is forbidden.',
        'There is no region d.',
        'b has only 1 version.',
        'b lies inside a.',
      ],
    });
    expect(faultsOf(list, { ...a, bench: 'p' }, { ...b, bench: 'p' })).toEqual({
      violations: ['a and b share an index.'],
    });
    expect(faultsOf(tree, { ...a, cost: 0, merit: 99 })).toEqual({ metrics: { cost: 1, merit: 1 } });
  });
});

describe('on a program', () => {
  it('two regions conflict just where one includes the other, callees and all', async () => {
    const input = (await exampleInput(regions, 'cipher')) as ProgramInput;
    const problem = typedProblem(input);
    const all = finish(catalogueOf(problem)).regions;
    const usable = [...all.keys()].filter((position) => !all[position].obstacle);
    expect(usable.some((position) => all[position].callees.length > 0)).toBe(true);
    for (const a of usable) {
      const id = (position: number) => all[position].identity.region!;
      const others = usable.filter((b) => b !== a);
      const expected = others.filter(
        (b) => includes(input.program, id(a), id(b)) || includes(input.program, id(b), id(a)),
      );
      const isRefused = (b: number) =>
        'violations' in
        engine.evaluate(problem, { regions: [a, b].map((at) => ({ ...all[at].identity, version: 1 })) });
      expect(usable.filter((b) => overlapGraphOf(all)(a).includes(b))).toEqual(expected);
      expect(others.filter(isRefused)).toEqual(expected);
    }
  });

  it.each(['block', 'function'])('the %ss baseline takes nothing else', async (kind) => {
    const input = (await exampleInput(regions, 'cipher')) as ProgramInput;
    const { points } = await solved(regions, input, { baseline: `${kind}s` });
    const entries = points.flatMap(({ design }) => (design as Design).regions);
    expect(new Set(entries.map(({ region }) => input.program.regions[region!].kind))).toEqual(
      new Set([kind]),
    );
  });
});
