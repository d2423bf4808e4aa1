import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import type { Configuration, LoopSetting } from '../../hardware/accelerator/configuration';
import { canDecouple, canPartition, kernelOf } from '../../hardware/accelerator/kernel';
import { withTestbenches, writeHardware } from '../../hardware/verilog/accelerator/export';
import type { KnobValues } from '../../model/design-document';
import type { SourceFile } from '../../model/source-file';
import { itWithGcc, runC } from '../../testing/gcc';
import { simulate } from '../../testing/icarus';
import { problemOf, services, sourcesOfText } from '../../testing/problems';
import { loopLabelled } from '../../testing/programs';
import { itWithIcarus } from '../../testing/tools';
import type { ProgramInput } from '../program-input';
import { platformOf } from '../program-platform';
import type { AcceleratorProblem, Design } from './design';
import { evaluate } from './evaluate';
import { hardwareOf } from './hardware';
import { piecesOf } from './pieces';
import { accelerators } from './study';

const sources = sourcesOfText({
  'constructs.c': readFileSync(new URL('fixtures/constructs.c', import.meta.url), 'utf8'),
});
const input = (await accelerators.input.read(sources, services)) as ProgramInput;
const { program } = input;
const problemWith = (knobs: KnobValues = {}) =>
  problemOf(accelerators, input, knobs) as unknown as AcceleratorProblem;
const usual = problemWith();

type Setting = Partial<Omit<LoopSetting, 'loop'>>;

/** The loop with this label, with settings for it and for the first loop inside it. */
function configure(
  label: string,
  memory: 'coupled' | 'streams' | 'scratchpads',
  ...settings: Setting[]
): Configuration {
  const { id, region } = loopLabelled(program, label);
  const kernel = kernelOf(platformOf(usual).time, region);
  return {
    region,
    loops: settings.map((setting, depth) => ({ loop: id + depth, unroll: 1, pipeline: false, ...setting })),
    decoupled: memory === 'streams' ? kernel.accesses.filter((access) => canDecouple(kernel, access)) : [],
    scratchpads:
      memory === 'scratchpads'
        ? kernel.arrays.map((array) => ({ array: array.id, banks: canPartition(array) ? 2 : 1 }))
        : [],
  };
}

const pipeline = true;
const bodyOf = (label: string) => {
  const { body } = program.loops[loopLabelled(program, label).id];
  return program.regions.findIndex(({ kind, blocks }) => kind === 'block' && blocks[0] === body);
};

const sharers = [
  configure('odd_trips', 'streams', { pipeline, unroll: 2 }),
  configure('lanes', 'streams', { unroll: 2 }, { pipeline }),
  configure('singles', 'streams', { pipeline }),
  configure('inlined', 'coupled'),
];
const [first, ...others] = sharers.flatMap((each) => piecesOf(usual, each)).map(({ place }) => place);

const CASES: [string, Design | Configuration, KnobValues?][] = [
  ['a sequential loop with carried values', configure('odd_trips', 'coupled')],
  ['a pipeline with iterations left over', configure('odd_trips', 'streams', { pipeline, unroll: 4 })],
  ['an unrolled loop on scratchpads', configure('odd_trips', 'scratchpads', { unroll: 2 })],
  [
    'lanes left over, with held addresses',
    configure('lanes', 'coupled', { unroll: 4 }, { pipeline, unroll: 2 }),
  ],
  [
    'strides known only at run time',
    configure('run_time_stride', 'streams', {}, { pipeline }),
    { memoryLatency: 1 },
  ],
  ['a pipeline with two ways out', configure('two_exits', 'streams', { pipeline })],
  ['streams in blocks that a branch may skip', configure('branches', 'streams')],
  ['a switch turned into selects', configure('branches', 'scratchpads', { pipeline }), { bandwidth: 6 }],
  [
    'a test at the bottom, and values that swap',
    configure('bottom_test', 'coupled', { pipeline, unroll: 2 }),
  ],
  ['a counter that is read after a loop of one stage', configure('shifting', 'coupled', { pipeline })],
  ['a held address that is not always stored', configure('held_sometimes', 'coupled', { pipeline })],
  ['callees with local arrays', configure('modules', 'coupled')],
  ['callees on scratchpads', configure('modules', 'scratchpads')],
  ['inlined callees that share memory', configure('inlined', 'coupled', { pipeline })],
  ['block copies', configure('block_copies', 'coupled'), { memoryLatency: 6 }],
  ['block copies between scratchpads', configure('block_copies', 'scratchpads')],
  [
    'integer operators at a fast clock',
    configure('integers', 'streams', { pipeline }),
    { acceleratorClock: 1200 },
  ],
  ['double precision', configure('doubles', 'streams', { pipeline })],
  ['a region of a recursive function', configure('after_recursion', 'coupled')],
  ['a block', { region: bodyOf('odd_trips'), loops: [], decoupled: [], scratchpads: [] }],
  [
    'a dataflow unit',
    { region: bodyOf('singles'), dataflowOnly: true, loops: [], decoupled: [], scratchpads: [] },
  ],
  ['merged accelerators', { accelerators: sharers, merges: others.map((place) => [first, place]) }],
  [
    'a library function',
    { accelerators: [configure('library', 'coupled'), configure('odd_trips', 'coupled')] },
  ],
];

const designs = CASES.map(([, design, knobs]) => ({
  problem: knobs ? problemWith(knobs) : usual,
  design: 'accelerators' in design ? design : { accelerators: [design] },
}));
const exported = await withTestbenches(
  designs.map(({ problem, design }) => writeHardware(hardwareOf(problem, design))),
  sources,
);
const exportOf = (title: string) => exported[CASES.findIndex(([name]) => name === title)];
const textOf = (files: SourceFile[], pattern: RegExp) =>
  files
    .filter(({ name }) => pattern.test(name))
    .map(({ content }) => content)
    .join('\n');

describe('the hardware is bit-exact, on time, and right when memory stalls', () => {
  CASES.slice(0, -1).forEach(([title], at) =>
    itWithIcarus(title, () => {
      const { problem, design } = designs[at];
      expect(evaluate(problem, design)).not.toHaveProperty('violations');
      const verdicts = simulate(exported[at].files, [[], ['+stalls']]);
      expect(verdicts.map(({ output }) => output.replace(/^PASS .*/, 'PASS'))).toEqual(
        design.accelerators.flatMap(() => ['PASS', 'PASS']),
      );
      for (const { cycles, estimated } of verdicts.filter((_, run) => run % 2 === 0))
        expect(Math.abs(estimated! / cycles! - 1)).toBeLessThanOrEqual(0.05);
    }),
  );
});

itWithIcarus('a broken operator fails the testbench, which names the first wrong word', () => {
  const broken = (title: string, from: RegExp, to: string) => {
    const { files } = exportOf(title);
    const changed = files.map(({ name, content }) => ({
      name,
      content: name.startsWith('tb_') ? content : String(content).replace(from, to),
    }));
    expect(changed).not.toEqual(files);
    return simulate(changed)[0].output;
  };
  const truncating = broken('double precision', /y = y \+ \(significand.*/g, '');
  expect(truncating).toMatch(/^FAIL invocation 1: the word at 0x\w{8} is \w{8}, and should be \w{8}$/);
  expect(broken('a sequential loop with carried values', /(mul_out\w* = \S+) \* /, '$1 + ')).toMatch(
    /^FAIL invocation 1: result word/,
  );
  expect(broken('a block', /busy <= 0;(?![^]*busy <= 0;)/, '')).toMatch(/^FAIL invocation 1: not done/);
  expect(
    simulate(exportOf('a block').files.filter(({ name }) => !name.endsWith('.hex')))[0].output,
  ).toContain('FAIL: run this in the folder');
});

it('names a region that needs an operator that it lacks, and writes the rest', () => {
  const { files, warnings } = exportOf('a library function');
  expect(warnings).toEqual([
    expect.stringMatching(/^arithmetic: loop library is left out: it needs exp \(line \d+\)/),
  ]);
  expect(files.map(({ name }) => name).filter((name) => /^tb_.*v$/.test(name))).toEqual([
    'tb_remainders_loop_odd_trips.v',
  ]);
});

it('builds the operators that the merged binding has, and no more', () => {
  const { problem, design } = designs[CASES.findIndex(([title]) => title === 'merged accelerators')];
  const [{ datapath }] = hardwareOf(problem, design).merged;
  const bound = (kind: string) => datapath.units.filter((unit) => unit.kind === kind).length;
  const verilog = textOf(exportOf('merged accelerators').files, /^merged_accelerator\.v$/);
  expect(verilog.match(/^ {2}ps_float32_add_/gm)).toHaveLength(bound('floatAdd32'));
  expect(verilog.match(/^ {2}ps_stream_in /gm)).toHaveLength(bound('stream in 32'));
  expect(bound('stream in 32')).toBeLessThan(
    datapath.routes.flatMap(({ binding }) => binding.units).filter(({ kind }) => kind === 'stream in 32')
      .length,
  );
});

itWithGcc('the driver writes and reads the words that the testbench does', () => {
  const { files } = exportOf('a sequential loop with carried values');
  const addressOf = (task: string, meaning: string) =>
    new RegExp(`${task}\\((\\d+),.* // ${meaning}\\b`).exec(textOf(files, /^tb_.*v$/))![1];
  const header = textOf(files, /\.h$/);
  const field = (name: string) => new RegExp(`${name}_v\\d+`).exec(header)![0];
  // In plain memory, word 0 reads back the accelerator's number, 1, which also means done.
  const main = `#include <stdio.h>
    int main(void) {
      uint32_t device[64] = {[${addressOf('check_result', 'sum')}] = 77};
      struct remainders_loop_odd_trips_arguments in = {.${field('n')} = 21};
      struct remainders_loop_odd_trips_results out;
      remainders_loop_odd_trips_run(device, &in, &out);
      printf("%u %u %u", device[0], device[${addressOf('put', 'n')}], out.${field('sum')});
    }`;
  const doubles = textOf(exportOf('a dataflow unit').files, /\.h$/).replaceAll('PARETOSCOPE_', 'OTHER_');
  expect(String(runC(header + doubles + main))).toBe('1 21 77');
});
