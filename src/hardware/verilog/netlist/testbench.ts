import type { NamedNode } from '../../../model/dataflow';
import { checksum } from '../../../model/digest';
import { bitsOf } from '../../../model/opcode';
import { cached, largest, sum } from '../../../search/collections';
import { seededRandom } from '../../../search/random';
import { asType, type Value } from '../../dataflow/interpret';
import type { Mode, Netlist } from '../../netlist/netlist';
import { simulateNetlist } from '../../netlist/simulate';
import { instanceOf, moduleOf } from '../circuit';
import { bitsOfValue, indent, literal, looseBitsOfNan, rangeOf, type Signal } from '../signal';
import { isOutside, type WrittenNetlist } from './write-netlist';

/** Enough for values to go round the delays of a filter several times. */
const PASSES = 8;

function randomValue({ id, type }: NamedNode, pass: number): Value {
  const random = seededRandom(checksum(new TextEncoder().encode(`${id} ${pass}`)));
  return asType(type.startsWith('f') ? 0.25 + random.next() : 1 + random.below(2 ** 12), type);
}

function expectation({ text, bits: width }: Signal, value: Value, type: string, what: string): string {
  const bits = Math.min(width, bitsOf(type));
  const care = BigInt.asUintN(bits, Number.isNaN(value) ? ~looseBitsOfNan(bits) : -1n);
  return `check(${text}, ${literal(bitsOfValue(value, type), bits).text}, ${literal(care, bits).text}, "${what.replace(/[^\w .+-]/g, '_').slice(0, 60)}");`;
}

/** One mode from reset on: what goes in and what must come out, cycle by cycle. */
function replay(
  netlist: Netlist,
  mode: Mode,
  { terminals }: WrittenNetlist,
): { statements: string[]; cycles: number } {
  const steps = mode.steps.filter(({ operation }) => isOutside(operation));
  const steady = new Set(
    steps.filter(({ unit }) => !terminals.get(unit)?.active).map(({ operation }) => operation),
  );
  const told = new Map<NamedNode, (readonly Value[])[]>();
  const results = simulateNetlist(
    netlist,
    mode,
    (operation, operands, pass) => {
      cached(told, operation, () => [])[pass] = operands;
      return randomValue(operation, steady.has(operation) ? 0 : pass);
    },
    PASSES,
  );
  const events = new Map<number, { drives: string[]; checks: string[] }>();
  const inCycle = (cycle: number): { drives: string[]; checks: string[] } =>
    cached(events, cycle, () => ({ drives: [], checks: [] }));
  for (const step of steps) {
    const { unit, operation } = step;
    const { active, operands = [], value: pin } = terminals.get(unit) ?? {};
    results
      .get(step)
      ?.slice(0, active ? PASSES : 1)
      .forEach((value, pass) => {
        const cycle = active ? step.cycle + pass * mode.interval : 0;
        const { opcode, type, id } = operation;
        if (pin && opcode !== 'store' && opcode !== 'output' && type !== 'void')
          inCycle(cycle + netlist.units[unit].latency).drives.push(
            `${pin.text} = ${literal(bitsOfValue(value, type), pin.bits).text};`,
          );
        if (!active) return;
        const sent = opcode === 'output' ? [value] : (told.get(operation)?.[pass] ?? []);
        const typeOf = (port: number): string => {
          const tap = netlist.units[unit].ports[port][step.selects[port]];
          if (opcode === 'output' || (opcode === 'store' && typeof sent[port] === 'number')) return type;
          return typeof sent[port] === 'number'
            ? (operation.operandType ?? `f${netlist.units[tap.unit].bits}`)
            : `i${operands[port].bits}`;
        };
        inCycle(cycle).checks.push(
          expectation(active, 1n, 'i1', `the strobe of ${id}`),
          ...sent.map((operand, port) => expectation(operands[port], operand, typeOf(port), id)),
        );
      });
  }
  let now = 0;
  const statements = [...events]
    .sort(([a], [b]) => a - b)
    .flatMap(([cycle, { drives, checks }]) => {
      const wait = cycle > now ? [`pass(${cycle - now});`] : [];
      now = cycle;
      return [...wait, ...drives, ...(checks.length > 0 ? ['#1;', ...checks] : [])];
    });
  return { statements: [...statements, 'pass(1);'], cycles: largest(events.keys(), Number) + 1 };
}

/** Tries each mode on random inputs, against the netlist's own simulator. */
export function netlistTestbench(netlist: Netlist, written: WrittenNetlist): string {
  const { circuit } = written;
  const pins = circuit.pins();
  const runs = netlist.modes.map((mode) => replay(netlist, mode, written));
  const script = [
    'enable = 1;',
    ...runs.flatMap(({ statements }, mode) => [
      `\n{reset, mode} = {1'b1, ${literal(mode, pins.find(({ text }) => text === 'mode')?.bits ?? 1).text}};`,
      '@(posedge clk) @(negedge clk) reset = 0;',
      ...statements,
    ]),
    `\n$display("PASS cycles=%0d estimated=${sum(runs, ({ cycles }) => cycles)}", cycles);`,
    '$finish;',
  ];
  return moduleOf(
    `tb_${circuit.name}`,
    `Runs ${PASSES} passes of each mode on random inputs, and checks every word that comes out in its cycle.`,
    [],
    [
      pins
        .map(({ text, bits, isInput }) =>
          isInput ? `reg ${rangeOf(bits)}${text} = 0;` : `wire ${rangeOf(bits)}${text};`,
        )
        .join('\n'),
      instanceOf(circuit.name, 'circuit', Object.fromEntries(pins.map(({ text }) => [text, text]))),
      'integer cycles = 0;\nalways #2 clk = !clk;',
      `task pass(input integer count);
  repeat (count) @(negedge clk) cycles = cycles + 1;
endtask

task check(input [63:0] found, input [63:0] wanted, input [63:0] care, input [479:0] what);
  if (((found ^ wanted) & care) !== 0) begin
    $display("FAIL mode %0d, cycle %0d: %0s is %h, and should be %h", mode, cycles, what, found & care, wanted);
    $finish;
  end
endtask`,
      `initial begin\n${indent(script.join('\n'))}\nend`,
    ],
  );
}
