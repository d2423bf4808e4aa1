import { range, sum } from '../../../search/collections';
import { instanceOf, moduleOf } from '../circuit';
import { bitsFor, indent, rangeOf, when } from '../signal';

/** Widths by name. */
export type Fields = Record<string, number>;

/** A function from the fields that the stage before it gives. The last stage gives only `y`. */
export interface Stage {
  name: string;
  gives: Fields;
  locals?: Fields;
  body: string;
}

export interface OperatorDesign {
  name: string;
  summary: string;
  inputs: Fields;
  /** For a digit recurrence: the least number of steps. */
  steps?: number;
  /** A recurrence has three stages; its middle one makes `each` of `total` steps and gives what it takes. */
  stages(total: number, each: number): Stage[];
}

export interface OperatorTiming {
  /** The result is there by the end of this many cycles, the one that starts it included. */
  cycles: number;
  /** How many copies take turns, each busy until its result is there; 0 for a pipeline. */
  copies: number;
}

const widthOf = (fields: Fields): number => sum(Object.values(fields), Number);
const listed = (kind: string, fields: Fields, prefix = ''): string[] =>
  Object.entries(fields).map(([name, bits]) => `${kind} ${rangeOf(bits)}${prefix}${name}`);
const declared = (kind: string, fields: Fields, prefix = ''): string[] =>
  listed(kind, fields, prefix).map((line) => `${line};`);
const namesOf = (fields: Fields, prefix = ''): string =>
  Object.keys(fields)
    .map((name) => prefix + name)
    .join(', ');

function functionOf({ name, gives, locals, body }: Stage, takes: Fields): string {
  const fresh = Object.entries({ ...locals, ...gives }).filter(([field]) => !(field in takes));
  const statements = `${body.trim().replace(/\n\s*\n/g, '\n')}\n${name} = {${namesOf(gives)}};`;
  const lines = [...declared('input', takes), ...declared('reg', Object.fromEntries(fresh))];
  return `function ${rangeOf(widthOf(gives))}${name};\n${indent(`${lines.join('\n')}\nbegin\n${indent(statements)}\nend`)}\nendfunction`;
}

const functionsOf = (stages: Stage[], inputs: Fields): string[] =>
  stages.map((stage, at) => functionOf(stage, at > 0 ? stages[at - 1].gives : inputs));

const portsOf = (inputs: Fields, outputs: Fields): string[] => [
  ...listed('input wire', { clk: 1, reset: 1, enable: 1, go: 1, ...inputs }),
  ...listed('output wire', outputs),
];

/** Registers go between the stages first. Any that are left follow the last, for synthesis to retime. */
function pipeline(name: string, design: OperatorDesign, cycles: number): string {
  const stages = design.stages(design.steps ?? 0, design.steps ?? 0);
  const { y } = stages[stages.length - 1].gives;
  const [declarations, clocked]: string[][] = [[], []];
  let [operands, starts] = [namesOf(design.inputs), 'go'];
  for (const at of range(Math.max(stages.length, cycles - 1))) {
    const { name: step = `delay${at}`, gives = { y } } = stages.at(at) ?? {};
    const value = at < stages.length ? `${step}(${operands})` : operands;
    operands = namesOf(gives, `${step}_`);
    declarations.push(...declared(at < cycles - 1 ? 'reg' : 'wire', gives, `${step}_`));
    if (at >= cycles - 1) declarations.push(`assign {${operands}} = ${value};`);
    else clocked.push(`if (${starts}) {${operands}} <= ${value};`);
    if (at >= cycles - 2) continue;
    declarations.push(`reg ${step}_done;`);
    clocked.push(`${step}_done <= ${starts};`);
    starts = `${step}_done`;
  }
  return moduleOf(
    name,
    `${design.summary}\nIt takes ${cycles} cycles, and can start in each.`,
    portsOf(design.inputs, { y }),
    [
      ...functionsOf(stages, design.inputs),
      declarations.join('\n'),
      clocked.length > 0 ? `always @(posedge clk) ${when('enable', clocked)}` : '',
      `assign y = ${operands};`,
    ],
  );
}

function recurrence(name: string, design: OperatorDesign, cycles: number): string {
  const each = Math.ceil((design.steps ?? 1) / cycles);
  const rounds = Math.ceil((design.steps ?? 1) / each);
  const stages = design.stages(rounds * each, each);
  const [first, middle, last] = stages;
  const [state, current, next] = ['state_', 'current_', 'next_'].map((prefix) =>
    namesOf(first.gives, prefix),
  );
  const summary = `${design.summary}\nIt is busy for ${cycles} cycles, and makes ${each} steps in one.`;
  return moduleOf(name, summary, portsOf(design.inputs, { finishing: 1, ...last.gives }), [
    ...functionsOf(stages, design.inputs),
    [
      `reg ${rangeOf(bitsFor(cycles))}cycles_left;`,
      ...declared('reg', first.gives, 'state_'),
      ...declared('wire', first.gives, 'current_'),
      ...declared('wire', first.gives, 'next_'),
    ].join('\n'),
    `assign {${current}} = go ? ${first.name}(${namesOf(design.inputs)}) : {${state}};
assign {${next}} = ${middle.name}(${current});
assign finishing = cycles_left == 1;
assign y = ${last.name}(${rounds === cycles ? next : state});`,
    `always @(posedge clk)
  if (reset) cycles_left <= 0;
  else if (enable && (go || cycles_left != 0)) begin
    cycles_left <= go ? ${cycles - 1} : cycles_left - 1;
    if (go || cycles_left > ${cycles - rounds}) {${state}} <= {${next}};
  end`,
  ]);
}

function inTurns(name: string, single: string, design: OperatorDesign, copies: number): string {
  const { y } = design.stages(design.steps ?? 0, 1)[2].gives;
  const shared = Object.fromEntries(
    ['clk', 'reset', 'enable', ...Object.keys(design.inputs)].map((port) => [port, port]),
  );
  return moduleOf(name, `${copies} of ${single}, which take turns.`, portsOf(design.inputs, { y }), [
    `reg [${copies - 1}:0] turn;\nwire [${copies - 1}:0] finishing;\nwire ${rangeOf(y)}${range(copies)
      .map((copy) => `y${copy}`)
      .join(', ')};`,
    ...range(copies).map((copy) =>
      instanceOf(single, `copy${copy}`, {
        ...shared,
        go: `go && turn[${copy}]`,
        finishing: `finishing[${copy}]`,
        y: `y${copy}`,
      }),
    ),
    `assign y = ${range(copies - 1)
      .map((copy) => `finishing[${copy}] ? y${copy} : `)
      .join('')}y${copies - 1};`,
    `always @(posedge clk)
  if (reset) turn <= 1;
  else if (enable && go) turn <= {turn[${copies - 2}:0], turn[${copies - 1}]};`,
  ]);
}

/** Adds an operator's module to the library, and returns its name. */
export function defineOperator(
  library: Map<string, string>,
  design: OperatorDesign,
  { cycles, copies }: OperatorTiming,
): string {
  const define = (name: string, write: (name: string) => string): string => {
    if (!library.has(name)) library.set(name, write(name));
    return name;
  };
  if (copies === 0 || cycles === 1 || design.steps === undefined)
    return define(`ps_${design.name}_in${cycles}`, (name) => pipeline(name, design, cycles));
  const single = define(`ps_${design.name}_busy${cycles}`, (name) => recurrence(name, design, cycles));
  return copies === 1
    ? single
    : define(`${single}_x${copies}`, (name) => inTurns(name, single, design, copies));
}
