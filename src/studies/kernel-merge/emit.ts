// Section 3.3: every call's domain is extended to the deepest, and all statements stand in one perfect nest.
import { indent, printBlock } from '../../model/kernel/print';
import { printNumber } from '../../model/kernel/print-expression';
import { elementsOf } from '../../model/kernel/walk';
import { groupBy, largest, range } from '../../search/collections';
import { workloadOf } from './costs';
import { describeUnit, type Design, type Instruction, type MergeProblem } from './design';
import { callsByName } from './evaluate';
import type { Call, Form, Workload } from './workload/workload';

const counterName = (depth: number): string => `c${depth}`;

/** The workload's arrays lie end to end in one buffer, and so do the problems of a batch. */
export function layOut({ arrays }: Workload): { offsets: Map<string, number>; words: number } {
  let words = 0;
  const offsets = new Map(
    arrays.map((array) => [array.name, (words += elementsOf(array)) - elementsOf(array)]),
  );
  return { offsets, words };
}

/** The distinct statements, each with the calls that it serves. */
export function bodiesOf({ calls, arrays }: Workload): {
  word: string;
  bodies: [text: string, calls: Call[]][];
} {
  const types = new Map(arrays.map(({ name, type }) => [name, type]));
  const [first, second] = new Set(types.values());
  const textOf = ({ body, operands }: Call): string =>
    `${body.replace(/\$(\d+)/g, (_, written: string) => {
      const [index, { array }] = [Number(written), operands[Number(written)]];
      if (!array) return `AT(${index})`;
      return second && index > 0 ? `(${types.get(array)})M(${index})` : `M(${index})`;
    })};`;
  return { word: second ? 'double' : first, bodies: [...groupBy(calls, textOf)] };
}

export function mergedNest(workload: Workload, { units, steps }: Design): string[] {
  const { bodies } = bodiesOf(workload);
  const depth = largest(workload.calls, ({ loops }) => loops.length, 1);
  const runBy = groupBy((steps ?? []).flat(), ({ unit }) => unit);
  const statements = units.flatMap((operators, unit) => {
    const names = new Set(runBy.get(unit)?.map(({ call }) => call));
    return [
      `// Unit ${unit}: ${describeUnit(operators)}`,
      `op = &step[${unit}];`,
      ...bodies.flatMap(([text, calls], body) =>
        calls.some(({ name }) => names.has(name)) ? `if (RUNS(${body + 1})) ${text}` : [],
      ),
    ];
  });
  return range(depth).reduceRight(
    (inner, loop) =>
      printBlock(
        `for (int ${counterName(loop)} = 0; ${counterName(loop)} < trips[${loop}]; ${counterName(loop)}++)`,
        inner,
      ),
    statements,
  );
}

export function emitAccelerator(problem: MergeProblem, design: Design): string {
  const workload = workloadOf(problem);
  if (!design.steps) return '// A dedicated circuit is only a baseline, and has no instruction stream.\n';
  const { calls, arrays } = workload;
  const [{ offsets, words }, { word, bodies }, named] = [
    layOut(workload),
    bodiesOf(workload),
    callsByName(workload),
  ];
  const depth = largest(calls, ({ loops }) => loops.length, 1);
  const counters = range(depth).map(counterName);
  const list = (items: readonly (string | number)[]): string =>
    `{${items.length > 0 ? items.join(', ') : 0}}`;
  const bodyOf = new Map(bodies.flatMap(([, served], body) => served.map((call) => [call, body + 1])));

  const encode = ({ unit, problem: copy, call: name, rows }: Instruction): string => {
    const call = named.get(name) as Call;
    const shifted = ([constant, ...factors]: Form, base = 0): string =>
      list([base + constant + (rows?.[0] ?? 0) * (factors[0] ?? 0), ...factors]);
    const trips = range(depth).map((loop) =>
      loop === 0 && rows ? rows[1] - rows[0] : (call.loops[loop]?.trips ?? 1),
    );
    const operands = call.operands.map(({ array, form }) =>
      shifted(form, array ? copy * words + (offsets.get(array) ?? 0) : 0),
    );
    const guards = call.guards.length > 0 ? `, ${list(call.guards.map((guard) => shifted(guard)))}` : '';
    return `[${unit}] = {${bodyOf.get(call)}, ${list(trips)}, ${list(operands)}${guards}}, // ${name} := ${call.kernel}, problem ${copy}`;
  };
  const mostGuards = largest(calls, ({ guards }) => guards.length);
  const formAt = `(f[0] + ${counters.map((counter, loop) => `f[${loop + 1}] * ${counter}`).join(' + ')})`;
  const tests = [
    ...counters.map((counter, loop) => `${counter} < op->trips[${loop}]`),
    ...range(mostGuards).map((guard) => `VALUE(op->guards[${guard}]) >= 0`),
  ];
  const constants = arrays.flatMap(({ name, type, values = [] }) =>
    values.map(
      (value, at) =>
        `buffer[problem * WORDS + ${(offsets.get(name) ?? 0) + at}] = ${printNumber(type === 'float' ? Math.fround(value) : value, type)};`,
    ),
  );
  return [
    `// The merged accelerator for ${workload.name}. The buffer holds BATCH problems of WORDS words, and starts`,
    '// at zero but for the inputs. Within a problem the arrays start at these words:',
    ...arrays.map(
      ({ name, dimensions }) =>
        `//   ${offsets.get(name)}: ${name}${dimensions.map((size) => `[${size}]`).join('')}`,
    ),
    '#include <math.h>',
    '#include <stdlib.h>',
    '',
    `enum { BATCH = ${problem.knobs.batch}, WORDS = ${words}, UNITS = ${design.units.length}, STEPS = ${design.steps.length}, DEPTH = ${depth} };`,
    `typedef ${word} word;`,
    '',
    '// A constant, and a factor for each counter.',
    'typedef int Form[DEPTH + 1];',
    ...printBlock('typedef struct', [
      'int statement; // 0 is no operation',
      'int trips[DEPTH];',
      `Form operands[${largest(calls, ({ operands }) => operands.length)}];`,
      ...(mostGuards ? [`Form guards[${mostGuards}];`] : []),
    ]).with(-1, '} Instruction;'),
    '',
    ...printBlock(
      'static const Instruction stream[STEPS][UNITS] =',
      design.steps.flatMap((step) => ['{', ...indent(step.length > 0 ? step.map(encode) : ['{0}']), '},']),
    ).with(-1, '};'),
    '',
    `#define VALUE(f) ${formAt}`,
    '#define AT(n) VALUE(op->operands[n])',
    '#define M(n) buffer[AT(n)]',
    `#define RUNS(n) (op->statement == n && ${tests.join(' && ')})`,
    '',
    ...printBlock('void accelerator(word buffer[BATCH * WORDS])', [
      ...(constants.length > 0
        ? printBlock('for (int problem = 0; problem < BATCH; problem++)', constants)
        : []),
      ...printBlock('for (int at = 0; at < STEPS; at++)', [
        'const Instruction *step = stream[at], *op;',
        'int trips[DEPTH] = {0};',
        'for (op = step; op < step + UNITS; op++)',
        '  for (int loop = 0; loop < DEPTH; loop++)',
        '    if (op->trips[loop] > trips[loop]) trips[loop] = op->trips[loop];',
        ...mergedNest(workload, design),
      ]),
    ]),
    '',
  ].join('\n');
}
