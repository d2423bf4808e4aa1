import type { Liberty } from '../../../formats/liberty';
import { InputError } from '../../../model/input-error';
import {
  DEFAULT_TECHNOLOGY,
  OPERATOR_KINDS,
  type OperatorKind,
  type Technology,
  technologySchema,
} from '../../../model/technology';
import { largest, sum } from '../../../search/collections';
import { nonDominated } from '../../../search/pareto';
import { floatToInteger, integerToFloat } from '../operators/conversions';
import { floatDivider, integerDivider } from '../operators/dividers';
import { floatAdder, floatMultiplier } from '../operators/floating';
import { defineOperator, type OperatorDesign } from '../operators/stages';
import { type Mapping, synthesise, type Synthesised, type Yosys } from './yosys';

type Operator = Technology['operators'][OperatorKind];

/** The operators that the writer leaves to Verilog's own. Where a kind has several, it is their mean. */
const EXPRESSIONS: Partial<Record<OperatorKind, string[]>> = {
  add: ['a + b'],
  compare: ['$signed(a) < $signed(b)'],
  logic: ['a & b', 'a ^ b'],
  select: ['choice ? a : b'],
  shift: ['a << b[4:0]', '$signed(a) >>> b[4:0]'],
  multiply: ['a * b'],
};

function designsOf(kind: OperatorKind): OperatorDesign[] {
  const bits = kind.endsWith('64') ? 64 : 32;
  if (kind === 'divide') return [integerDivider(32)];
  if (kind.startsWith('floatAdd')) return [floatAdder(bits)];
  if (kind.startsWith('floatMultiply')) return [floatMultiplier(bits)];
  if (kind.startsWith('floatDivide')) return [floatDivider(bits)];
  return kind.startsWith('floatConvert') ? [integerToFloat(32, bits), floatToInteger(bits, 32)] : [];
}

const REGISTER = `module register (input wire clk, enable, input wire [31:0] a, output reg [31:0] y);
  always @(posedge clk) if (enable) y <= a;
endmodule
`;

/** Adds the modules that stand for a kind of operator to the library, and returns their names. */
function specimensOf(kind: OperatorKind, library: Map<string, string>): string[] {
  const { stages, pipelined } = DEFAULT_TECHNOLOGY.operators[kind];
  const plain = (EXPRESSIONS[kind] ?? []).map((expression, at) => {
    const ports = 'input wire choice, input wire [31:0] a, b, output wire [31:0] y';
    library.set(
      `${kind}_${at}`,
      `module ${kind}_${at} (${ports});\n  assign y = ${expression};\nendmodule\n`,
    );
    return `${kind}_${at}`;
  });
  return [
    ...plain,
    ...designsOf(kind).map((design) =>
      defineOperator(library, design, { cycles: stages, copies: Number(!pipelined) }),
    ),
  ];
}

const rounded = (value: number): number => Number(value.toPrecision(4));

/** There is no Verilog for these, so they stay a polynomial of multipliers and adders, as in the built-in file. */
function elementary(bits: 32 | 64, operators: Technology['operators']): Operator {
  const parts = [operators[`floatAdd${bits}`], operators[`floatMultiply${bits}`]].map(
    ({ variants }) => variants[0],
  );
  const total = (key: 'areaUm2' | 'energyPj'): number =>
    rounded((bits / 8) * sum(parts, (part) => part[key]));
  const variant = {
    delayNs: largest(parts, ({ delayNs }) => delayNs),
    areaUm2: total('areaUm2'),
    energyPj: total('energyPj'),
  };
  return { ...DEFAULT_TECHNOLOGY.operators[`elementary${bits}`], variants: [variant] };
}

export interface Characterisation {
  /** Any others keep the built-in figures, scaled. */
  kinds?: readonly OperatorKind[];
  mappings?: readonly Mapping[];
}

/** A technology file whose operators and registers are ours, as Yosys maps them to a library's cells. */
export async function characterize(
  yosys: Yosys,
  liberty: Liberty,
  { kinds = OPERATOR_KINDS, mappings = ['small', 'fast'] }: Characterisation = {},
): Promise<Technology> {
  const library = new Map([['register', REGISTER]]);
  const specimens = new Map(kinds.map((kind) => [kind, specimensOf(kind, library)]));
  const results = await synthesise(
    yosys,
    liberty,
    { verilog: [...library.values()].join('\n'), tops: [...library.keys()] },
    mappings,
  );
  const registerUm2PerBit = (results[0].get('register')?.areaUm2 ?? 0) / 32;
  // What a cell library says nothing about grows as a register does.
  const scale = registerUm2PerBit / DEFAULT_TECHNOLOGY.registerUm2PerBit;
  const technology = structuredClone(DEFAULT_TECHNOLOGY);
  const { operators } = technology;
  for (const part of [
    ...technology.sram,
    technology.cpu,
    ...Object.values(operators).flatMap(({ variants }) => variants),
  ])
    part.areaUm2 = rounded(part.areaUm2 * scale);

  for (const [kind, modules] of specimens) {
    if (modules.length === 0) continue;
    const {
      stages,
      pipelined,
      variants: [{ energyPj }],
    } = operators[kind];
    const variants = results.map((result) => {
      const found = modules.map((module): Synthesised => result.get(module) ?? { areaUm2: 0, delayNs: 0 });
      const areaUm2 = rounded(sum(found, (each) => each.areaUm2) / found.length);
      return { delayNs: rounded(largest(found, ({ delayNs }) => delayNs)), areaUm2, energyPj };
    });
    const front = nonDominated(variants, ({ areaUm2, delayNs }) => [areaUm2, delayNs]);
    operators[kind] = { stages, pipelined, variants: front.sort((a, b) => a.areaUm2 - b.areaUm2) };
  }
  for (const bits of [32, 64] as const) operators[`elementary${bits}`] = elementary(bits, operators);
  const parsed = technologySchema.safeParse({
    ...technology,
    name: liberty.name,
    credits: [
      `Operators and registers: Paretoscope's Verilog, mapped by Yosys and abc to ${liberty.name}. The library's unit of area is taken to be µm².`,
      `SRAM and CPU areas: the built-in ones times ${rounded(scale)}, as a register is. Their times, and all energies, are the built-in ones.`,
    ],
    registerUm2PerBit: rounded(registerUm2PerBit),
  });
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(
    `the library gives no usable ${path.join('.')} (${message}); its cells need areas and timing tables`,
    { file: liberty.file },
  );
}
