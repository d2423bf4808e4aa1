import { beforeAll, expect, it } from 'vitest';
import { trafficOf } from '../../hardware/system/traffic';
import { finish, sum } from '../../search/collections';
import { exampleInput, problemOf, services, solved, sourcesOfText } from '../../testing/problems';
import { accelerators } from '../accelerators/study';
import { busMatrix } from '../bus-matrix/study';
import type { Metrics, Point } from '../contract';
import type { ProgramInput } from '../program-input';
import { platformOf } from '../program-platform';
import { assemblyOf, type Selected } from './assembly';
import { buildChips } from './build';
import type { ChipProblem, Design } from './design';
import { type Accelerators, loadSteps } from './steps';
import { chip as study } from './study';

let input: ProgramInput;
let chips: Point<Design>[];
let alone: Point<Accelerators>[];
const FREE = { interconnectArea: 0, interconnectDelay: 0 };
const inTwo = ({ area, speedup }: Metrics) => ({ area: Math.round(area), speedup });

beforeAll(async () => {
  input = (await exampleInput(study, 'atax')) as ProgramInput;
  chips = (await solved(study, input)).points as Point<Design>[];
  alone = (await solved(accelerators, input)).points as Point<Accelerators>[];
});

it('with a free, instant interconnect it reproduces the accelerator front', async () => {
  expect((await solved(study, input, FREE)).points.map(({ metrics }) => inTwo(metrics))).toEqual(
    alone.map(({ metrics }) => inTwo(metrics)),
  );
  // The same must hold of chips that do have buses and memories.
  const [engine, other] = [await study.load(), await accelerators.load()];
  for (const { design } of chips) {
    const expected = other.evaluate(
      problemOf(accelerators, input, design.assumes),
      design.selection,
    ).metrics!;
    expect(inTwo(engine.evaluate(problemOf(study, input, FREE), design).metrics!)).toEqual(inTwo(expected));
  }
});

it.each([
  ['interconnectDelay', [0, 50, 100, 101, 170, 400]],
  ['wireResistance', [1, 150, 200, 1000, 10_000]],
])('a slower interconnect, by %s, never raises a speedup', async (knob, values) => {
  const engine = await study.load();
  const problems = values.map((value) => problemOf(study, input, { [knob]: value }));
  const series = chips.map(({ design }) =>
    problems.map((problem) => engine.evaluate(problem, design).metrics!.speedup),
  );
  for (const speedups of series) expect(speedups).toEqual(speedups.toSorted((a, b) => b - a));
  expect(series.at(-1)!.at(-1)).toBeLessThan(series.at(-1)![0]);
});

it('the interconnect changes the best choice on stencil', async () => {
  const input = await exampleInput(study, 'stencil');
  const chips = (await solved(study, input)).points as Point<Design>[];
  const alone = (await solved(accelerators, input)).points as Point<Accelerators>[];
  const assembly = assemblyOf(await loadSteps(), problemOf(study, input) as ChipProblem);
  const gains = chips.flatMap(({ design, metrics }) => {
    const rival = alone.findLast(
      (point) => point.metrics.area <= (assembly.selected(design) as Selected).areaUm2,
    )!;
    if (!design.assumes) return [];
    const built = finish(buildChips(assembly, { method: 'best', selection: rival.design }));
    return metrics.speedup / Math.max(...built.map((each) => each.metrics.speedup));
  });
  expect(Math.max(...gains)).toBeGreaterThan(1.5);
});

it('the traffic of a sequential accelerator is what the profile counted', async () => {
  const { program } = input;
  const platform = platformOf(problemOf(study, input) as ChipProblem);
  const { selection } = chips.at(-1)!.design;
  for (const { region } of selection.accelerators) {
    const { kernel, transfers } = trafficOf({ region, loops: [], decoupled: [], scratchpads: [] }, platform);
    const counted = sum(
      kernel.accesses,
      (id) =>
        program.accesses[id].bytes *
        kernel.counts.block(program.operations[program.accesses[id].operation].block),
    );
    // Less, where a value that a loop keeps reloading stays in a register.
    expect(sum(transfers, ({ bytes }) => bytes)).toBeLessThanOrEqual(counted);
    expect(sum(transfers, ({ bytes }) => bytes)).toBeGreaterThan(counted / 2);
  }
});

it('refuses a chip whose accelerators have no way to memory', async () => {
  const { design } = chips.at(-1)!;
  expect((await study.load()).evaluate(problemOf(study, input), { ...design, system: null })).toEqual({
    violations: [expect.stringMatching(/no system/)],
  });
});

it("the accelerators' core graph is an input for the bus studies", async () => {
  const yaml = await (
    await accelerators.load()
  ).exportDesign!(problemOf(accelerators, input), alone.at(-1)!.design, 'core-graph');
  const graph = await busMatrix.input.read(sourcesOfText({ 'g.yaml': yaml }), services);
  expect(graph.warnings).toEqual([]);
  expect((await solved(busMatrix, graph, { method: 'paper' })).points.length).toBeGreaterThan(0);
});
