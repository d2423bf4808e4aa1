import { qualifiedRegionName, Counts } from '../../../model/program-queries';
import type { SourceFile } from '../../../model/source-file';
import { range, smallest, sum } from '../../../search/collections';
import { estimateAccelerator, type Platform } from '../../accelerator/estimate';
import type { CaptureRequest, Invocation } from '../capture/recorder';
import { numberOf, WORKSPACE_END } from '../capture/watched-values';
import { instanceOf, moduleOf } from '../circuit';
import { indent, looseBitsOfNan, rangeOf, Unsupported } from '../signal';
import type { Device } from './assemble';
import { wordsOf } from './bus';
import type { BusRegister } from './context';
import { memoryImageOf, placeWindows } from './memory-image';
import { testbenchMemory } from './testbench-memory';
import { tasksOf } from './testbench-tasks';

const DRIVEN = ['clk', 'reset', 'start', 'bus_write', 'bus_address', 'bus_write_data'];

const arraysOf = ({ kernel, configuration }: Device): Device['kernel']['arrays'] =>
  configuration.scratchpads.flatMap(({ array }) => kernel.arrayOf.get(array) ?? []);

export function captureRequestOf(device: Device): CaptureRequest {
  const operationsOf = (registers: BusRegister[]): number[] =>
    registers.flatMap(({ passed }) => ('operation' in passed ? passed.operation : []));
  return {
    kernel: device.kernel,
    given: operationsOf(device.arguments),
    results: operationsOf(device.results),
    followed: new Set(arraysOf(device).flatMap(({ accesses }) => accesses)),
  };
}

/** The model's estimate, from the counts of one invocation in place of the whole run's. */
function estimatedCycles(
  { kernel, configuration }: Device,
  { contexts }: Invocation,
  platform: Platform,
): number {
  const counts = new Counts({ ...kernel.program, contexts });
  const { units, transferCycles } = estimateAccelerator(
    { ...kernel, counts, entries: 1 },
    configuration,
    platform,
  );
  return sum(units, ({ cycles }) => cycles) + transferCycles;
}

/** The statements for one invocation, or null if it does not fit the scratchpads. */
function stimulus(device: Device, invocation: Invocation): string[] | null {
  const windows = new Map<number, number[] | null>(
    arraysOf(device).map(({ id, accesses, windows: sizes }) => [
      id,
      placeWindows(
        sizes,
        accesses.flatMap((access) => [...(invocation.touches.get(access) ?? [])]),
      ),
    ]),
  );
  if ([...windows.values()].includes(null)) return null;
  const valueOf = ({ passed }: BusRegister, values: Map<number, bigint>): bigint | undefined => {
    if ('operation' in passed) return values.get(passed.operation);
    if ('global' in passed) return invocation.globals.get(passed.global);
    if ('window' in passed) return BigInt(windows.get(passed.array)?.[passed.window] ?? 0);
    return BigInt(
      device.exits.findIndex(({ from, to }) => from === invocation.exit.from && to === invocation.exit.to),
    );
  };
  const perWord = (register: BusRegister, task: string, ...values: bigint[]): string[] =>
    range(wordsOf(register.signal)).map((word) => {
      const words = values.map(
        (value) => `32'h${BigInt.asUintN(32, value >> BigInt(32 * word)).toString(16)}`,
      );
      return `${task}(${register.address + word}, ${words.join(', ')}); // ${register.meaning}`;
    });
  const checks = device.results.flatMap((register) => {
    const value = valueOf(register, invocation.results);
    if (value === undefined) return [];
    const loose = Number.isNaN(numberOf(value, register.type)) ? looseBitsOfNan(register.signal.bits) : 0n;
    return perWord(register, 'check_result', value, ~loose);
  });
  const settings = device.arguments.flatMap((register) =>
    perWord(register, 'put', valueOf(register, invocation.given) ?? 0n),
  );
  return [...settings, 'invoke;', ...checks];
}

/** A testbench and its two memory files. */
export function testbenchOf(
  device: Device,
  captured: readonly Invocation[],
  platform: Platform,
): SourceFile[] {
  const { name, circuit, kernel, configuration } = device;
  const runs = captured.flatMap((invocation) => {
    const statements = stimulus(device, invocation);
    // A dataflow unit leaves memory to the CPU.
    return statements
      ? { ...invocation, statements, ...(configuration.dataflowOnly && { words: new Map() }) }
      : [];
  });
  if (runs.length === 0)
    throw new Unsupported('has no testbench, since its first invocations do not fit its scratchpads');
  const homes = [...runs[0].given].filter(
    ([id, value]) => kernel.program.operations[id].opcode === 'alloca' && value > 2 ** 31,
  );
  const image = memoryImageOf(
    runs,
    smallest(homes, ([, value]) => Number(value), WORKSPACE_END),
  );
  const estimated = Math.round(sum(runs, (run) => estimatedCycles(device, run, platform)));
  const pins = circuit.pins();
  const last = runs.length * image.words - 1;
  const script = [
    `stalls = $test$plusargs("stalls");`,
    `$readmemh("tb_${name}_memory.hex", images);`,
    `$readmemh("tb_${name}_expected.hex", expected);`,
    'reset = 1;\nrepeat (2) @(negedge clk);\nreset = 0;',
    ...runs.flatMap(({ statements }, number) => [`\ninvocation = ${number};`, ...statements]),
    `\n$display("PASS cycles=%0d estimated=${estimated}", cycles);`,
    '$finish;',
  ];
  const summary = `Replays the first ${runs.length > 1 ? `${runs.length} invocations` : 'invocation'} of ${qualifiedRegionName(kernel.program, kernel.region)} from the program's own run.
With +stalls the memory's ports are ready only at random.`;
  const testbench = moduleOf(
    `tb_${name}`,
    summary,
    [],
    [
      pins
        .map(({ text, bits }) =>
          DRIVEN.includes(text) ? `reg ${rangeOf(bits)}${text} = 0;` : `wire ${rangeOf(bits)}${text};`,
        )
        .join('\n'),
      instanceOf(circuit.name, 'accelerator', Object.fromEntries(pins.map(({ text }) => [text, text]))),
      `reg [63:0] images [0:${last}];\nreg [127:0] expected [0:${last}];\nreg [63:0] cycles = 0;\nreg [31:0] ready = ~0;\nreg stalls;\ninteger invocation;`,
      'always #1 clk = !clk;\ninitial wait (stalls) forever @(posedge clk) ready <= $random | $random;',
      ...testbenchMemory(image, device.ports, platform.synthesiser.memory.latency),
      tasksOf(device, image, 4 * estimated + 1000),
      `initial begin\n${indent(script.join('\n'))}\nend`,
    ],
  );
  return [
    { name: `tb_${name}.v`, content: testbench },
    { name: `tb_${name}_memory.hex`, content: image.before },
    { name: `tb_${name}_expected.hex`, content: image.expected },
  ];
}
