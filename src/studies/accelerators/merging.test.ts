import { beforeAll, describe, expect, it } from 'vitest';
import type { Configuration } from '../../hardware/accelerator/configuration';
import { estimateAccelerator } from '../../hardware/accelerator/estimate';
import { kernelOf } from '../../hardware/accelerator/kernel';
import type { KnobValues } from '../../model/design-document';
import { sum } from '../../search/collections';
import { computesItsGraph, hasCombinationalLoop } from '../../testing/datapaths';
import { exampleInput, problemOf, solved } from '../../testing/problems';
import type { Point } from '../contract';
import type { ProgramInput } from '../program-input';
import { platformOf } from '../program-platform';
import type { AcceleratorProblem, Design } from './design';
import { evaluate } from './evaluate';
import { explain } from './explain';
import { type MergedHardware, mergedHardwareOf } from './merged-hardware';
import { piecesOf } from './pieces';
import { accelerators } from './study';

async function explore(id: string) {
  const input = (await exampleInput(accelerators, id)) as ProgramInput;
  const problemWith = (knobs: KnobValues = {}) =>
    problemOf(accelerators, input, knobs) as unknown as AcceleratorProblem;
  const frontWith = (knobs: KnobValues) => solved(accelerators, input, knobs);
  const [merged, unmerged] = [await frontWith({}), await frontWith({ merge: false })];
  return {
    problem: problemWith(),
    problemWith,
    frontWith,
    merged,
    unmerged,
    points: merged.points as Point<Design>[],
  };
}
type Exploration = Awaited<ReturnType<typeof explore>>;

const speedupWithin = (points: Point[], area: number) =>
  points.findLast(({ metrics }) => metrics.area <= area)!.metrics.speedup;
const unmergedUm2 = (problem: AcceleratorProblem, design: Design) =>
  evaluate(problem, { accelerators: design.accelerators }).metrics!.area;

describe.each(['3mm', 'fft', 'alignment', 'cipher', 'jpeg'])('%s', (id) => {
  let explored: Exploration;
  beforeAll(async () => void (explored = await explore(id)));

  it('loses no point to merging, and claims no proof', () => {
    const { problem, points, merged, unmerged } = explored;
    expect(
      unmerged.points.filter(({ metrics }) => speedupWithin(points, metrics.area) < metrics.speedup),
    ).toEqual([]);
    expect(
      points.filter(({ design, metrics }) => design.merges && metrics.area >= unmergedUm2(problem, design)),
    ).toEqual([]);
    expect([merged.status, unmerged.status]).toEqual(['heuristic', 'optimal']);
    expect(unmerged.points.some(({ design }) => 'merges' in (design as Design))).toBe(false);
  });

  it('has merged datapaths that compute what their blocks do', () => {
    const { problem, points } = explored;
    const withMerges = points.filter(({ design }) => design.merges);
    const datapaths = [0.3, 0.7, 1]
      .map((fraction) => withMerges[Math.ceil(fraction * withMerges.length) - 1].design)
      .flatMap((design) => (mergedHardwareOf(problem, design) as MergedHardware).datapaths);
    expect(datapaths.length).toBeGreaterThanOrEqual(3);
    for (const { datapath, pieces } of datapaths) {
      expect(
        datapath.routes.map(({ binding }, route) => binding.graph === pieces[route].unit.graph),
      ).not.toContain(false);
      expect(datapath.routes.map((route, seed) => computesItsGraph(datapath, route, seed))).not.toContain(
        false,
      );
      expect(hasCombinationalLoop(datapath)).toBe(false);
    }
  });

  it('offers for sharing no more than the estimate paid for', () => {
    const { problem, points } = explored;
    const platform = platformOf(problem);
    for (const configuration of new Set(points.flatMap(({ design }) => design.accelerators))) {
      const { area } = estimateAccelerator(
        kernelOf(platform.time, configuration.region),
        configuration,
        platform,
      );
      const units = piecesOf(problem, configuration).flatMap(({ datapath }) => datapath.units);
      const areaOf = (...roles: string[]) =>
        sum(units, ({ role, areaUm2 }) => (roles.includes(role) ? areaUm2 : 0));
      expect(areaOf('operator')).toBeLessThan(area.operators + 1e-6);
      expect(areaOf('load', 'store')).toBeLessThan(area.interfaces + 1e-6);
      expect(sum(units, ({ registersUm2 }) => registersUm2)).toBeLessThan(area.registers + 1e-6);
    }
  });
});

describe('three equal products', () => {
  let products: Exploration;
  beforeAll(async () => void (products = await explore('3mm')));

  it('include selections that fit only once merged, and that were beaten before', () => {
    const { problem, points, unmerged } = products;
    const found = points.filter(
      ({ design, metrics }) =>
        speedupWithin(unmerged.points, metrics.area) < metrics.speedup &&
        speedupWithin(unmerged.points, unmergedUm2(problem, design)) > metrics.speedup,
    );
    expect(found.length).toBeGreaterThan(0);
  });

  it("merge only the paper's own selections under `paper`, and no baseline", async () => {
    const selectionsOf = async (knobs: KnobValues) =>
      (await products.frontWith(knobs)).points.map(({ design }) => design as Design);
    const [before, after] = [
      await selectionsOf({ method: 'paper', merge: false }),
      await selectionsOf({ method: 'paper' }),
    ];
    expect(before).toEqual(
      expect.arrayContaining(after.map((design) => ({ accelerators: design.accelerators }))),
    );
    expect(after.some(({ merges }) => merges)).toBe(true);
    expect(await selectionsOf({ baseline: 'coupled' })).toEqual(
      await selectionsOf({ baseline: 'coupled', merge: false }),
    );
  });

  describe('edited by hand', () => {
    const loopsOf = ({ problem }: Exploration) =>
      ['ab', 'cd'].map((label): Configuration => {
        const region = problem.input.program.regions.findIndex((each) => each.label === label);
        return { region, loops: [], decoupled: [], scratchpads: [] };
      });
    const productOf = (configuration: Configuration) =>
      piecesOf(products.problem, configuration).find(({ unit }) =>
        unit.graph.nodes.some(({ opcode }) => opcode === 'fmul'),
      )!.place;

    it('save one multiplier and one adder, less what steers them', () => {
      const { problem } = products;
      const loops = loopsOf(products);
      const design: Design = { accelerators: loops, merges: [[productOf(loops[0]), productOf(loops[1])]] };
      const { library } = platformOf(problem).synthesiser;
      const operatorsUm2 = library.areaOf('floatMultiply32', 32) + library.areaOf('floatAdd32', 32);
      const savedUm2 = unmergedUm2(problem, design) - evaluate(problem, design).metrics!.area;
      expect(Math.abs(savedUm2 / operatorsUm2 - 1)).toBeLessThan(0.1);
      expect(explain(problem, design).detail.merging).toMatchObject({
        savedUm2,
        datapathCount: 1,
        routeCount: 2,
      });
    });

    it('are told what is wrong with a merge', () => {
      const loops = loopsOf(products);
      const [a, b] = loops.map(productOf);
      const faultsOf = (merges: Design['merges'], knobs = {}) =>
        evaluate(products.problemWith(knobs), { accelerators: loops, merges });
      expect(faultsOf([[a, { ...b, region: 999 }]])).toEqual({
        violations: ['Merge 1 names region 999, which has no accelerator.'],
      });
      expect(faultsOf([[a, { ...b, block: a.block }]])).toEqual({
        violations: [
          expect.stringMatching(
            /^Merge 1 names block \d+ of three_products: loop cd, whose blocks .* are \d/,
          ),
        ],
      });
      expect(
        faultsOf([
          [a, b],
          [b, a],
        ]),
      ).toEqual({ violations: ['Merge 2 joins a datapath with itself.'] });
      expect(faultsOf([[a, b]], { merge: false })).toEqual({
        violations: [expect.stringContaining('merging is off')],
      });
    });
  });
});
