import type { DataflowNode } from '../../../model/dataflow';
import { bitsOf } from '../../../model/opcode';
import { groupBy, range } from '../../../search/collections';
import { operatorFor } from '../../operators';
import type { Part } from '../circuit';
import {
  anyOf,
  literal,
  literalOf,
  multiplex,
  type Namer,
  resize,
  type Signal,
  signExtend,
  when,
} from '../signal';
import { floatToFloat, floatToInteger, integerToFloat } from './conversions';
import { floatDivider, integerDivider } from './dividers';
import { combinational } from './expressions';
import { floatAdder, floatMultiplier } from './floating';
import { defineOperator, type OperatorDesign, type OperatorTiming } from './stages';

/** One of the operations that take turns on a unit. */
export interface Use {
  node: DataflowNode;
  operands: Signal[];
  /** Its second operand is a constant of the graph. */
  hasConstant: boolean;
  /** Conditions: the multiplexers are set for it; it really starts; its result is due. */
  selected: string;
  starts: string;
  finishes: string;
}

/** The hardware for an operation. Those with one key can share it. */
interface Implementation {
  key: string;
  operands: Signal[];
  /** Absent for logic that is written as an expression. */
  design?: OperatorDesign;
  isFixed?: boolean;
}

function designFor(
  { opcode, type }: DataflowNode,
  [a, b]: Signal[],
  name: Namer,
): [OperatorDesign, ...Signal[]] | null {
  const bits = bitsOf(type);
  const flag = (isSet: boolean): Signal => literal(Number(isSet), 1);
  const word = (size: number): number => (size > 32 ? 64 : 32);
  switch (opcode) {
    case 'fadd':
      return [floatAdder(bits), a, b];
    case 'fsub':
      return [floatAdder(bits), a, combinational({ opcode: 'fneg', type }, [b], name)];
    case 'fmul':
      return [floatMultiplier(bits), a, b];
    case 'fdiv':
      return [floatDivider(bits), a, b, flag(false)];
    case 'sqrt':
      return [floatDivider(bits), a, literal(0, bits), flag(true)];
    case 'sitofp':
      return [integerToFloat(word(a.bits), bits), signExtend(name, a, word(a.bits)), flag(true)];
    case 'uitofp':
      return [integerToFloat(word(a.bits), bits), resize(name, a, word(a.bits)), flag(false)];
    case 'fptosi':
    case 'fptoui':
      return [floatToInteger(a.bits, word(bits)), a, flag(opcode === 'fptosi')];
    case 'fpext':
    case 'fptrunc':
      return [floatToFloat(a.bits, bits), a];
    default:
      return /^[su](div|rem)$/.test(opcode)
        ? [integerDivider(bits), a, b, flag(opcode[0] === 's'), flag(opcode.endsWith('rem'))]
        : null;
  }
}

function implement({ node, operands, hasConstant }: Use, name: Namer): Implementation {
  const { opcode, type, operandType } = node;
  const word = hasConstant && /^(mul|[su]div|[su]rem)$/.test(opcode) ? literalOf(operands[1]) : undefined;
  const constant = word === undefined ? undefined : Number(BigInt.asIntN(operands[1].bits, word));
  // As in the estimate, these are built around their constant unless they need a whole multiplier or divider.
  const isFixed =
    word !== undefined && operatorFor(node, constant)?.kind !== (opcode === 'mul' ? 'multiply' : 'divide');
  const [design, ...inputs] = (isFixed ? null : designFor(node, operands, name)) ?? [];
  if (design) return { key: design.name, design, operands: inputs };
  const widths = [type, operandType ?? type].map(bitsOf);
  return { key: `${opcode} ${widths.join()} ${node.name} ${isFixed && constant}`, operands, isFixed };
}

/** Writes an operator with the multiplexers before it, and returns its result. */
export function writeUnit(
  part: Part,
  title: string,
  uses: readonly Use[],
  timing: OperatorTiming,
  enable: string,
): Signal {
  const { name } = part;
  const implemented = uses.map((use) => ({ ...use, ...implement(use, name) }));
  const results = [...groupBy(implemented, ({ key }) => key).values()].map((group) => {
    const [{ node, design, operands, isFixed }] = group;
    const inputs = operands.map((_, port) =>
      multiplex(
        name,
        group.map((use) => ({ when: use.selected, value: use.operands[port] })),
        `${title}_${'abcd'[port]}`,
      ),
    );
    const finishes = anyOf(group.map((use) => use.finishes));
    if (!design)
      return {
        when: finishes,
        value: delayed(part, title, combinational(node, inputs, name, isFixed), timing.cycles - 1, enable),
      };
    const value = part.wire(`${title}_y`, design.stages(design.steps ?? 0, 1).at(-1)?.gives.y);
    part.instance(defineOperator(part.circuit.library, design, timing), `${title}_unit`, {
      ...{ clk: 'clk', reset: 'reset', enable, go: anyOf(group.map((use) => use.starts)) },
      ...Object.fromEntries(Object.keys(design.inputs).map((port, at) => [port, inputs[at].text])),
      y: value.text,
    });
    return { when: finishes, value };
  });
  return multiplex(name, results, `${title}_result`);
}

/** Registers after combinational logic, for synthesis to retime into it. */
function delayed(part: Part, title: string, value: Signal, cycles: number, enable: string): Signal {
  const line = [
    value,
    ...range(Math.max(0, cycles)).map((at) => part.reg(`${title}_stage${at + 1}`, value.bits)),
  ];
  const shifts = line.slice(1).map(({ text }, at) => `${text} <= ${line[at].text};`);
  if (shifts.length > 0) part.items.push(`always @(posedge clk) ${when(enable, shifts)}`);
  return line[line.length - 1];
}
