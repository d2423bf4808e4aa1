import { describe, expect, it } from 'vitest';
import type { KnobValues } from '../../model/design-document';
import { range, sum } from '../../search/collections';
import { itWithCorpus } from '../../testing/corpus';
import { exampleInput } from '../../testing/problems';
import type { CoreGraphInput } from '../core-graph-input';
import { busKey, pinKey } from './choices';
import type { Design } from './design';
import { engine } from './engine';
import { busLayout } from './study';
import { frontOf, inputOf, layoutProblem, publicInputs, randomInput, squares } from './testing/graphs';

const METHODS = ['paper', 'best'];
const pairKey = (ends: string[]) => JSON.stringify(ends.toSorted());
const example = (id: string) => exampleInput(busLayout, id) as Promise<CoreGraphInput>;

/** What scripts rely on, checked from the JSON alone. */
function expectSound({ graph }: CoreGraphInput, { placement, buses }: Design, mayShare = false) {
  expect(placement.map(({ core }) => core)).toEqual(graph.cores.map(({ name }) => name));
  const overlapping = placement.filter((a) =>
    placement.some(
      (b) =>
        a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height,
    ),
  );
  expect(overlapping).toEqual([]);
  const wanted = new Set(
    graph.links.map(({ source, target }) => pairKey([graph.cores[source].name, graph.cores[target].name])),
  );
  const carried = buses.flatMap(({ links }) => links.map(pairKey));
  expect([...(mayShare ? new Set(carried) : carried)].sort()).toEqual([...wanted].sort());
  expect(buses.filter(({ cores, links }) => !links.flat().every((end) => cores.includes(end)))).toEqual([]);
}

async function expectBothMethodsWork(input: CoreGraphInput, knobs: KnobValues = {}) {
  const [paper, best] = [await frontOf(input, { ...knobs, method: 'paper' }), await frontOf(input, knobs)];
  expect(paper.points.length).toBeGreaterThan(0);
  for (const { design } of [...paper.points, ...best.points])
    expectSound(input, design, knobs.redundant === true);
  const unmatched = paper.points.filter(
    (theirs) =>
      !best.points.some(({ metrics }) =>
        Object.keys(metrics).every((key) => metrics[key] <= theirs.metrics[key]),
      ),
  );
  expect(unmatched).toEqual([]);
  return { paper, best };
}

describe('at the default knobs', () => {
  it.each<[string, CoreGraphInput]>([
    ['one link', inputOf(squares(2), [[1, 2, 5]])],
    ['no link', inputOf(squares(3), [])],
    [
      'two islands and a lone core',
      inputOf(squares(5), [
        [1, 2, 5],
        [3, 4, 7],
      ]),
    ],
    [
      'huge loads',
      inputOf(squares(3), [
        [1, 2, 1e11],
        [2, 3, 1e-3],
      ]),
    ],
    [
      'tiny cores',
      inputOf(
        [
          [0.5, 0.25],
          [1, 3],
          [0.1234, 2],
        ],
        [
          [1, 2, 9],
          [2, 3, 9],
        ],
      ),
    ],
    [
      'huge and thin cores',
      inputOf(
        [
          [9e6, 10],
          [4e5, 4e5],
          [10, 10],
        ],
        [
          [1, 2, 900],
          [2, 3, 9],
          [1, 3, 50],
        ],
      ),
    ],
    ['a dense graph', randomInput(1, 6, 15)],
  ])('both methods solve %s, and best is never worse', async (_, input) => {
    await expectBothMethodsWork(input);
  });

  it('a bus for each link is feasible on random graphs of up to 123 cores', () => {
    for (const seed of range(12)) {
      const problem = layoutProblem(randomInput(seed, 2 + seed ** 2, 1 + 2 * seed ** 2, 10 ** (seed % 8)));
      const steps = engine.solve({ ...problem, knobs: { ...problem.knobs, method: 'paper' } });
      let first = steps.next().value;
      while (first === null) first = steps.next().value;
      expect(first?.designs[0].buses).toHaveLength(problem.input.graph.links.length);
    }
  });

  itWithCorpus('every public core graph and floorplan is solved', async () => {
    const inputs = await publicInputs();
    expect(inputs.size).toBeGreaterThanOrEqual(12);
    for (const input of inputs.values()) await expectBothMethodsWork(input);
  });
});

describe('the weights', () => {
  const input = randomInput(3, 7, 9);
  const chosen = async (knobs: KnobValues) => {
    const { points } = await frontOf(input, { busesWeight: 3, ...knobs });
    const { design } = points.reduce((a, b) => (b.metrics.conflict < a.metrics.conflict ? b : a));
    const { buses } = engine.explain(layoutProblem(input, knobs), design).detail;
    return {
      lengthWeight: sum(buses, ({ lengthMm }) => lengthMm),
      busesWeight: buses.length,
      conflictWeight: sum(buses, ({ conflict }) => conflict),
      lossWeight: Math.max(...buses.map(({ lossMbps }) => lossMbps)),
      utilisationWeight: -sum(buses, ({ utilisation }) => utilisation) / buses.length,
    };
  };

  it.each(['lengthWeight', 'busesWeight', 'conflictWeight', 'lossWeight', 'utilisationWeight'] as const)(
    'raising %s improves its term in the selected design',
    async (key) => {
      for (const method of METHODS)
        expect((await chosen({ method, [key]: 10 }))[key]).toBeLessThan(
          (await chosen({ method, [key]: 0 }))[key],
        );
    },
  );
});

describe.each(METHODS)('with the method %s', (method) => {
  it.each<[KnobValues, RegExp]>([
    [{ minClock: 5000 }, /^The bus for \d–\d is .* short of 5,000 MHz; no placement could/],
    [
      { width: 2 },
      /^The bus for 1–4 must carry 3,200 Mb\/s, over its capacity of 800 Mb\/s\. It would work with a bus width of 8 bits/,
    ],
    [{ minClock: 900, width: 1 }, /clock of \d+ MHz and a bus width of \d+ bits/],
  ])('%o is infeasible, and the advice works with nothing to spare', async (knobs, fault) => {
    const input = await example('four-cores');
    const { status, reason = '', points } = await frontOf(input, { method, ...knobs });
    expect([status, points, reason]).toEqual(['infeasible', [], expect.stringMatching(fault)]);
    const advised = Object.entries({ minClock: /clock of (\d+)/, width: /width of (\d+)/ }).flatMap(
      ([key, pattern]) => (pattern.test(reason) ? [[key, Number(pattern.exec(reason)![1])] as const] : []),
    );
    const mended = { method, ...knobs, ...Object.fromEntries(advised) };
    expect((await frontOf(input, mended)).status).toBe('heuristic');
    for (const [key, value] of advised)
      expect((await frontOf(input, { ...mended, [key]: value + (key === 'width' ? -1 : 1) })).status).toBe(
        'infeasible',
      );
  });

  it('every design honours pins, forced buses and forbidden buses', async () => {
    const input = randomInput(2, 8, 13);
    const [{ buses }] = (await frontOf(input, { method })).points.map(({ design }) => design).slice(-1);
    const [forced, forbidden] = [[...buses[0].links, ...buses[1].links], buses[2]];
    const { points } = await frontOf(
      input,
      { method },
      { forced: [pinKey('1', 2000, 1500.5, true), busKey(forced)], forbidden: [busKey(forbidden.links)] },
    );
    expect(points.length).toBeGreaterThan(0);
    for (const { design } of points) {
      expectSound(input, design);
      expect(design.placement[0]).toMatchObject({ x: 2000, y: 1500.5, width: input.graph.cores[0].heightUm });
      expect(design.buses.map(({ links }) => busKey(links))).toContain(busKey(forced));
      expect(design.buses.map(({ cores }) => cores)).not.toContainEqual(forbidden.cores);
    }
  });

  it.each([
    [{ forced: [pinKey('1', 0, 0, false), pinKey('2', 10, 10, false)] }, '1 and 2 are pinned with no room'],
    [{ forbidden: [busKey([['1', '2']])] }, 'The bus for 1–2 is forbidden'],
  ])('choices that cannot be met are named', async (choices, reason) => {
    expect((await frontOf(inputOf(squares(2), [[1, 2, 5]]), { method }, choices)).reason).toContain(reason);
  });

  it('redundant buses carry a link that no one bus can', async () => {
    const input = inputOf(squares(3), [
      [1, 2, 30_000],
      [2, 3, 100],
    ]);
    expect((await frontOf(input, { method, width: 32 })).status).toBe('infeasible');
    const { points } = await frontOf(input, { method, width: 32, redundant: true });
    expect(points.length).toBeGreaterThan(0);
    for (const { design } of points)
      expect(
        design.buses.filter(({ links }) => links.some((ends) => ends.includes('1'))).length,
      ).toBeGreaterThanOrEqual(3);
  });
});

it('redundant buses share heavy links until no shared bus is past the threshold', async () => {
  const [input, knobs] = [
    await example('four-cores'),
    { redundant: true, busyThreshold: 20, conflictWeight: 0.2 },
  ];
  const { paper } = await expectBothMethodsWork(input, knobs);
  for (const { design } of paper.points) {
    const { buses } = engine.explain(layoutProblem(input, knobs), design).detail;
    expect(sum(buses, ({ links }) => links.length)).toBeGreaterThan(4);
    expect(sum(buses, ({ loadMbps }) => loadMbps)).toBeCloseTo(7400);
    expect(buses.filter((bus) => bus.links.length > 1 && bus.loadMbps > 0.3 * bus.capacityMbps)).toEqual([]);
  }
});

it('streams floorplans that move as the annealer cools', async () => {
  const proposals = [...engine.solve(layoutProblem(randomInput(4, 9, 14)))].filter((step) => step !== null);
  expect(
    new Set(proposals.map(({ designs }) => JSON.stringify(designs.at(-1)?.placement))).size,
  ).toBeGreaterThan(3);
});
