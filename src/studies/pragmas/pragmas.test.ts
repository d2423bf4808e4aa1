import { beforeAll, describe, expect, it } from 'vitest';
import { readSynthesisReport } from '../../formats/csynth';
import { range } from '../../search/collections';
import { itWithGcc, outputsUnderGcc } from '../../testing/gcc';
import { compileKernels, exampleKernel, kernelNamed, lineIn } from '../../testing/kernels';
import { exampleSources, problemOf, services, solved } from '../../testing/problems';
import type { KernelInput } from '../kernel-input';
import { overlapped } from './cycles';
import { type Design, designOf } from './design';
import { engine } from './engine';
import type { Detail } from './explain';
import { modelOf, partitionsFor, type PragmasProblem } from './model';
import { bramsOfBank } from './resources';
import { pragmas } from './study';

const problemOn = (input: KernelInput, knobs = {}) =>
  problemOf(pragmas, input, knobs) as unknown as PragmasProblem;
const modelOn = (problem: PragmasProblem) =>
  modelOf({
    ...problem,
    input: { ...problem.input, kernel: kernelNamed(problem.input, problem.knobs.kernel) },
  });

/** With a bank for each copy. */
function designWith(
  problem: PragmasProblem,
  block: number,
  unroll: number[],
  pipeline: boolean[],
  widths?: number[],
): Design {
  const model = modelOn(problem);
  return designOf(model, {
    block,
    unroll,
    pipeline,
    widths: widths ?? model.buffers.map(() => 128),
    partitions: partitionsFor(model, unroll, block),
  });
}

describe('the equations', () => {
  it('count BRAMs as a device lays them out', () => {
    expect([
      bramsOfBank(32 * 512, 32),
      bramsOfBank(32 * 513, 32),
      bramsOfBank(8 * 2048, 8),
      bramsOfBank(512, 512),
    ]).toEqual([1, 2, 1, 15]);
  });

  it('overlap the stages as stepping through the blocks does', () => {
    const [usual, last] = [
      { load: 5, compute: 8, store: 6 },
      { load: 1, compute: 7, store: 2 },
    ];
    for (const blocks of [1, 2, 3, 7]) {
      const of = (block: number) =>
        block < 0 || block >= blocks
          ? { load: 0, compute: 0, store: 0 }
          : block === blocks - 1
            ? last
            : usual;
      const steps = range(blocks + 2).map((step) =>
        Math.max(of(step).load + of(step - 2).store, of(step - 1).compute),
      );
      expect(overlapped(blocks, usual, last)).toBe(steps.reduce((a, b) => a + b));
    }
  });
});

describe('the examples', () => {
  itWithGcc('keep their outputs with engines and pipelines, in blocks that do not divide', async () => {
    const settings = {
      'needleman-wunsch': [
        [3, 5, 1, 2, 8, 1],
        [false, true, false, true, false, true],
      ],
      gemm: [
        [3, 5, 40],
        [false, true, false],
      ],
      blur: [
        [2, 3, 3, 3, 4, 7],
        [false, true, false, false, false, true],
      ],
    } as Record<string, [number[], boolean[]]>;
    for (const [id, [unroll, pipeline]] of Object.entries(settings)) {
      const { input, kernel, source } = await exampleKernel(pragmas, id);
      const problem = problemOn(input);
      const design = designWith(problem, 7, unroll, pipeline);
      expect(engine.evaluate(problem, design)).not.toHaveProperty('violations');
      const code = engine.exportDesign!(problem, design, 'c');
      expect(code).toContain('#pragma HLS array_partition');
      expect(outputsUnderGcc(kernel, code)).toEqual(outputsUnderGcc(kernel, source));
    }
  });

  it('refuse copies of a loop whose iterations depend on each other, and each rule only shrinks the space', async () => {
    const problem = problemOn((await exampleKernel(pragmas, 'needleman-wunsch')).input);
    const plain = { block: 1, loops: {}, buffers: {} };
    expect(
      engine.evaluate(problem, { ...plain, loops: { rows: { unroll: 2, pipeline: false } } }),
    ).toMatchObject({
      violations: expect.arrayContaining([expect.stringMatching(/rows, at line 16, depend on each other/)]),
    });
    const digits = (engine.explain(problem, plain).detail as Detail).pruning.map((step) => step.digits);
    expect(digits).toEqual(digits.toSorted((a, b) => b - a));
    expect(digits[0] - digits[5]).toBeGreaterThan(10);
  });
});

const report = (dsp: string, depth: string) => `<profile>
  <UserAssignments><Part>xc7a35t</Part><TopModelName>gemm</TopModelName></UserAssignments>
  <PerformanceEstimates>
    <SummaryOfOverallLatency><Worst-caseLatency>undef</Worst-caseLatency></SummaryOfOverallLatency>
    <SummaryOfLoopLatency><rows><TripCount>100</TripCount><Latency>undef</Latency><IterationLatency>undef</IterationLatency>
      <Loop1.1><TripCount><range><min>1</min><max>48</max></range></TripCount><Latency>?</Latency>
        <VITIS_LOOP_11_1><TripCount>40</TripCount><Latency>7 ~ 400</Latency><PipelineII>9</PipelineII><PipelineDepth>${depth}</PipelineDepth></VITIS_LOOP_11_1>
      </Loop1.1>
    </rows><stray><TripCount>2</TripCount></stray></SummaryOfLoopLatency>
  </PerformanceEstimates>
  <AreaEstimates>
    <Resources><BRAM_18K>0</BRAM_18K><${dsp}>26</${dsp}><FF>900</FF><LUT>1100</LUT></Resources>
    <AvailableResources><BRAM_18K>100</BRAM_18K><${dsp}>90</${dsp}><FF>41600</FF><LUT>20800</LUT></AvailableResources>
  </AreaEstimates>
</profile>`;

describe('a synthesis report', () => {
  it.each(['DSP', 'DSP48E'])(
    'with %s sets the device, the logic and the latencies that it knows',
    async (dsp) => {
      const sources = await exampleSources(pragmas, 'gemm');
      const metricsWith = async (depth: string) => {
        const files = [...sources.files, { name: 'csynth.xml', content: report(dsp, depth) }];
        const input = (await pragmas.input.read({ ...sources, files }, services)) as KernelInput;
        expect(input.warnings).toMatchObject([
          { file: 'csynth.xml', line: 9, message: expect.stringContaining('no loop stray') },
        ]);
        const design = { block: 100, loops: { terms: { unroll: 1, pipeline: true } }, buffers: {} };
        const problem = problemOn(input);
        expect((engine.explain(problem, design).detail as Detail).loops[2].initiationInterval).toBe(9);
        return engine.evaluate(problem, design).metrics!;
      };
      const [shallow, deep, unknown] = [
        await metricsWith('20'),
        await metricsWith('30'),
        await metricsWith('undef'),
      ];
      expect([shallow.dsp, deep.cycles - shallow.cycles]).toEqual([26, 100 * 48 * 10]);
      expect(shallow.utilisation).toBeGreaterThanOrEqual((100 * 26) / 90);
      expect(unknown.cycles).toBeGreaterThan(100 * 48 * 39 * 9);
    },
  );

  it('is refused at a figure that is no number', () => {
    expect(() => readSynthesisReport({ name: 'r.xml', content: report('DSP', 'deep') })).toThrow(
      /r.xml:7:\d+: error: PipelineDepth must be a number/,
    );
    expect(() => readSynthesisReport({ name: 'r.xml', content: '<html/>' })).toThrow(/not a csynth.xml/);
  });
});

const SOURCE = `#include <stdlib.h>
int offset;
double scale(const double x[16][16], double y[16][16]) {
  for (int i = 0; i < 16; i++) for (int j = 0; j < 16; j++) y[i][j] = x[i][j] * x[i][j] * 3;
  return y[3][4];
}
int dot(const int a[64], const int b[64]) {
  int sum = offset;
  for (int i = 0; i < 64; i++) sum += a[i] * b[i];
  return sum;
}
void ragged(const int start[12], const float in[30], float out[11][3], int seen[4]) {
  for (int i = 1; i < 11; i++) {
    if (start[i] % 5 == 0) continue;
    for (int j = 0; j < start[i + 1] % 4; j++) out[i][1] += in[(start[i] + j) % 30];
  }
  for (int t = 9; t > 0; t -= 2) { seen[t % 4]++; offset += t; }
}
static int huge[4000000], where[8];
void scatter(void) {
  for (int i = 0; i < 8; i++)
    huge[where[i]] += i;
}
void allocates(int a[4]) {
  for (int i = 0; i < 4; i++) a[i] = 1;
  free(malloc(4));
}`;

describe('other kernels', () => {
  let input: KernelInput;
  beforeAll(async () => void (input = await compileKernels(pragmas, SOURCE)), 120_000);

  it.each([
    ['dot', [64], [32, 64, 128, 256, 512]],
    ['scale', [16, 16], [64, 128, 256, 512]],
  ])('pruned search finds the exhaustive optimum of %s', async (kernel, trips, widths) => {
    const knobs = { kernel, device: 'xc7z020' };
    const problem = problemOn(input, knobs);
    const choices = [
      [1, 2, 4, 8, 16, 32, 64].filter((block) => block <= trips[0]),
      widths,
      widths,
      range(2 ** trips.length),
      ...trips.map(range),
    ];
    const all = choices
      .reduce<number[][]>(
        (lists, values) => lists.flatMap((list) => values.map((value) => [...list, value])),
        [[]],
      )
      .filter(([block, , , , first]) => first < block)
      .flatMap(([block, first, second, pipelined, ...factors]) => {
        const design = designWith(
          problem,
          block,
          factors.map((factor) => factor + 1),
          trips.map((_, loop) => Boolean((pipelined >> loop) & 1)),
          [first, second],
        );
        const result = engine.evaluate(problem, design);
        return 'violations' in result ? [] : result.metrics;
      });
    const fastest = (list: Record<string, number>[], budget: number) =>
      list.reduce(
        (least, { utilisation, cycles }) => (utilisation <= budget ? Math.min(least, cycles) : least),
        Infinity,
      );
    for (const budget of [10, 30, 80]) {
      expect(fastest(all, budget)).toBeLessThan(Infinity);
      const { points, notes } = await solved(pragmas, input, { ...knobs, budget, method: 'paper' });
      expect(notes![0]).toContain('went through');
      expect(
        fastest(
          points.map(({ metrics }) => metrics),
          budget,
        ),
      ).toBe(fastest(all, budget));
    }
  });

  itWithGcc('results, globals, skipped iterations and irregular subscripts survive the rewriting', () => {
    const designs = {
      scale: [
        [3, 2],
        [false, true],
      ],
      dot: [[4], [true]],
      ragged: [
        [2, 1, 1],
        [false, true, true],
      ],
    } as Record<string, [number[], boolean[]]>;
    for (const [name, [unroll, pipeline]] of Object.entries(designs)) {
      const [kernel, problem] = [kernelNamed(input, name), problemOn(input, { kernel: name })];
      const code = engine.exportDesign!(problem, designWith(problem, 7, unroll, pipeline), 'c');
      expect(outputsUnderGcc(kernel, code)).toEqual(outputsUnderGcc(kernel, SOURCE));
    }
  });

  it.each([
    ['scatter', 'huge[where', 'is not cacheable'],
    ['allocates', 'malloc', 'calls free, which cannot become hardware'],
  ])('%s is refused at its line', async (kernel, text, message) => {
    const { status, reason } = await solved(pragmas, input, { kernel });
    expect([status, reason]).toEqual([
      'infeasible',
      expect.stringContaining(`k.c:${lineIn(SOURCE, text)}: ${kernel} ${message}`),
    ]);
  });
});
