import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { exampleInput, problemOf } from '../../testing/problems';
import type { CoreGraphInput } from '../core-graph-input';
import { accessPointsOf, clusterKey, type Design, type MatrixProblem } from './design';
import { moveSlave } from './move';
import { platformOf } from './platform';
import { overlapBetween, selfOverlap, traceOf } from './search/overlap';
import { Trials } from './search/trials';
import { mergeDataBlocks } from './search/units';
import { busMatrix } from './study';
import { frontOf, type Row, systemInput, tableInput } from './testing/inputs';

const engine = await busMatrix.load();
const python = await exampleInput(busMatrix, 'python');
const platformFor = (input: typeof python) =>
  platformOf(problemOf(busMatrix, input) as unknown as MatrixProblem);
const fromBoth = (slave: string, mbps: number): Row[] => [
  ['cpu', slave, mbps],
  ['dma', slave, mbps],
];
const memoriesOf = (design: Design) => accessPointsOf(design).flatMap(({ memories }) => memories);
const onlyDesign = async (...args: Parameters<typeof frontOf>) => (await frontOf(...args)).points[0].design;

describe("the paper's phases", () => {
  it('1: merges blocks only if they have the same masters and depend on each other', async () => {
    const rows: Row[] = [
      ...['a', 'b', 'c', 'free'].flatMap((block) => fromBoth(block, 10)),
      ['cpu', 'own', 10],
    ];
    const blocks = [
      { core: 'a' },
      { core: 'own', after: ['a'] },
      { core: 'b', after: ['own'] },
      { core: 'c', after: ['a'] },
      { core: 'free' },
    ];
    const input = (await systemInput(rows, {
      blocks: blocks.map((block) => ({ ...block, kilobytes: 4 })),
    })) as CoreGraphInput;
    const merged = mergeDataBlocks(new Trials(platformFor(input)), input.system!.blocks);
    expect(merged.map((cores) => cores.map((core) => input.graph.cores[core].name).join())).toEqual([
      'a,b',
      'own',
      'c',
      'free',
    ]);
  });

  it('2: counts the full matrix, and the pruned one without its local buses', async () => {
    const input = await tableInput([
      ...fromBoth('x', 10),
      ...fromBoth('y', 10),
      ['gpu', 'y', 5],
      ['gpu', 'z', 5],
    ]);
    const buses = async (baseline: string) => (await frontOf(input, { baseline })).points[0].metrics.buses;
    expect([await buses('full-matrix'), await buses('pruned-matrix'), await buses('none')]).toEqual([
      9, 5, 3,
    ]);
    expect((await onlyDesign(input)).localBuses).toMatchObject([{ master: 'gpu', slaves: ['z'] }]);
  });

  it('3: keeps apart slaves whose constraint sets have no clock in common', async () => {
    const system = { global: { clocksMhz: [50, 100] }, local: [{ cores: ['y'], clocksMhz: [33, 66] }] };
    const input = await systemInput([...fromBoth('x', 10), ...fromBoth('y', 10)], system);
    for (const method of ['paper', 'best'])
      expect((await onlyDesign(input, { method })).clusters.map(({ clockMhz }) => clockMhz)).toEqual([
        50, 33,
      ]);
  });

  it('4: measures overlap as a share of the time in use', () => {
    expect(overlapBetween(traceOf([0, 20], [10, 30]), traceOf([5], [15]))).toBe(5 / 25);
    expect(selfOverlap(traceOf([0, 2, 3, 20], [10, 4, 6, 30]))).toBe(4 / 20);
  });

  it('4: merges memories under τ, and doubles the ports over it', async () => {
    const blocks = [
      { core: 'a', kilobytes: 60, lifetime: [0, 1] },
      { core: 'b', kilobytes: 40, lifetime: [2, 3] },
    ];
    const input = await systemInput([...fromBoth('a', 900), ...fromBoth('b', 900)], {
      blocks,
      global: { memoryTypes: ['sram'] },
    });
    const modules = async (tau: number) =>
      memoriesOf(await onlyDesign(input, { method: 'paper', tau })).map(({ module }) => module);
    expect(await modules(0)).toEqual(['sram-2p-64k', 'sram-2p-48k']);
    expect(await modules(100)).toEqual(['sram-64k']);
  });

  it('5: lowers the clock, the arbitration and the buffer as far as they go', async () => {
    // 2,000 Mbps is over 32 bits × 50 MHz, and 62.5% of 100 MHz.
    const input = await systemInput(fromBoth('x', 1000), {
      slaves: [{ core: 'x', outOfOrder: true }],
      global: { bufferDepth: 64 },
    });
    const [cluster] = (await onlyDesign(input, { method: 'paper' })).clusters;
    expect(cluster).toMatchObject({ clockMhz: 100, arbitration: 'static' });
    expect(cluster.buffers[0].bufferDepth).toBeLessThan(8);
  });

  it("takes memories from the file's library, the slow one only while it keeps up", async () => {
    const library = [
      { name: 'quick', type: 'sram', kilobytes: 8, latencyNs: 2, wordNs: 2, areaMm2: 5 },
      { name: 'dense', type: 'dram', kilobytes: 8, latencyNs: 100, wordNs: 20, areaMm2: 1 },
      { name: 'rom', type: 'eprom', kilobytes: 8, latencyNs: 1, wordNs: 1, areaMm2: 0.1 },
    ];
    // The DRAM moves 256 bits in 260 ns: 985 Mbps.
    for (const [mbps, memoryArea] of [
      [300, 1],
      [600, 5],
    ]) {
      const input = await systemInput(fromBoth('a', mbps), {
        library,
        blocks: [{ core: 'a', kilobytes: 8 }],
      });
      for (const method of ['paper', 'best'])
        expect((await frontOf(input, { method })).points[0].metrics).toEqual({ buses: 2, memoryArea });
    }
  });
});

describe('an impossible throughput', () => {
  it('names the link, and the exact clock and width', async () => {
    const input = await tableInput([
      ['cpu', 'ram', 3000],
      ['dma', 'ram', 1000],
    ]);
    const { status, reason } = await frontOf(input, { simulate: false, width: 32, maxClock: 100 });
    expect(status).toBe('infeasible');
    expect(reason).toMatch(/cpu → ram.*125 MHz.*40 bits/);
  });

  it('names the path, and each remedy works where one step less does not', async () => {
    const knobs = { 'throughput.serial': 9000, baseline: 'pruned-matrix' };
    const { reason } = await frontOf(python, knobs);
    expect(reason).toMatch(/^The path serial /);
    const [, width, rate] = /width of (\d+) bits, or lowering serial to (\d+) Mbps/
      .exec(reason!)!
      .map(Number);
    const isRefused = async (changes: object) =>
      /^The path/.test((await frontOf(python, { ...knobs, ...changes })).reason ?? '');
    expect([await isRefused({ width }), await isRefused({ width: width - 1 })]).toEqual([false, true]);
    expect([
      await isRefused({ 'throughput.serial': rate }),
      await isRefused({ 'throughput.serial': rate + 1 }),
    ]).toEqual([false, true]);
  });

  it('names a choice that contradicts another', async () => {
    const key = clusterKey(['VM3', 'VM4']);
    expect((await frontOf(python, {}, { forced: [key], forbidden: [key] })).reason).toMatch(
      /both forced and forbidden/,
    );
    expect(
      [key, clusterKey(['VM3', 'nobody']), 'cluster:['].map((each) => engine.describeChoice(python, each)),
    ).toEqual(['VM3, VM4 in one cluster', null, null]);
  });
});

describe('a design edited by hand', async () => {
  const input = await tableInput([...fromBoth('x', 3000), ...fromBoth('y', 3000)]);
  const problem = problemOf(busMatrix, input);
  const design = await onlyDesign(input);

  it('is measured even when only the simulator finds it too slow', () => {
    // 12,000 Mbps fits 12,800, but not once each burst of 8 has paid its address cycle.
    const crowded = moveSlave(platformFor(input), design, 'y', 0);
    expect(engine.evaluate(problem, crowded)).toEqual({
      metrics: { buses: 2, memoryArea: 0 },
      violations: expect.arrayContaining([
        expect.stringMatching(/^The link cpu → x reaches 2,8\d0 of its 3,000 Mbps/),
      ]),
    });
    expect(engine.evaluate(problemOf(busMatrix, input, { simulate: false }), crowded)).toEqual({
      metrics: { buses: 2, memoryArea: 0 },
    });
    expect(engine.evaluate(problem, moveSlave(platformFor(input), crowded, 'y', null))).toEqual({
      metrics: { buses: 4, memoryArea: 0 },
    });
  });

  it.each([
    [{ masters: ['cpu'] }, 'No bus carries the link from dma to x.'],
    [{ slaves: ['x', 'y'] }, 'y is on 2 buses, not on one.'],
    [{ slaves: ['x', '__proto__'] }, 'There is no slave __proto__.'],
    [{ clockMhz: 800 }, 'A clock of 800 MHz is not allowed for x.'],
    [{ buffers: [{ slave: 'x', bufferDepth: 4 }] }, 'x allows a buffer of 0 at most, not 4.'],
  ])('is refused with %j', (changes, violation) => {
    const clusters = design.clusters.with(0, { ...design.clusters[0], ...changes });
    expect(engine.evaluate(problem, { ...design, clusters })).toMatchObject({
      violations: expect.arrayContaining([violation]),
    });
  });

  it('is refused with a memory of the wrong size or type', async () => {
    const edited = structuredClone(await onlyDesign(python, { baseline: 'pruned-matrix' }));
    memoriesOf(edited).find(({ blocks }) => blocks.includes('VM1'))!.module = 'sram-4k';
    expect(engine.evaluate(problemOf(busMatrix, python), edited)).toMatchObject({
      violations: ['sram-4k is too small for the 200 kB of VM1.', 'VM1 must be in eeprom, not in sram.'],
    });
  });
});

describe('the connectivity', async () => {
  const hostile = 'a"]; x -> y [\\';
  const input = await systemInput(
    [
      ['=cmd()', hostile, 5],
      ['dma', hostile, 7],
      ['dma', 'uart', 1],
    ],
    {},
  );
  const design = await onlyDesign(input);
  const exported = (id: string) => engine.exportDesign!(problemOf(busMatrix, input), design, id);

  it('as CSV has every link, and no formula', () => {
    const rows = Papa.parse<string[]>(exported('connectivity-csv').trim()).data;
    expect(rows.map((row) => row.slice(0, 4))).toEqual([
      ['master', 'slave', 'mbps', 'bus'],
      ["'=cmd()", hostile, '5', 'C1'],
      ['dma', hostile, '7', 'C1'],
      ['dma', 'uart', '1', 'L1'],
    ]);
  });

  it('as DOT keeps names inside their quotes', () => {
    const edges = exported('connectivity-dot')
      .replace(/"(\\.|[^"\\])*"/g, '')
      .match(/\w+ -> \w+/g);
    expect(edges).toEqual(['m0 -> C1', 'm1 -> C1', 'C1 -> C1_1', 'm1 -> L1', 'L1 -> L1_1']);
  });
});
