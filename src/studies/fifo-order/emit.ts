import type { Variable } from '../../model/kernel/kernel';
import {
  indent,
  printAsKernel,
  printBlock,
  printLocals,
  printLoopHead,
  printPreamble,
  printSizes,
  printStatements,
} from '../../model/kernel/print';
import { freshName } from '../../model/kernel/walk';
import { range } from '../../search/collections';
import type { IndexTable } from './compression';
import type { Plan } from './design';
import { type Network, type Side, SIDES, subscriptsOf } from './network';
import { type Segment, withTables } from './segments';

const suffixOf = (type: string): string => type.replaceAll(' ', '_');

function printDriver(types: string[], depth: number): string[] {
  return [
    '// A FIFO between two threads. On hardware, put its own calls in place of these.',
    '#include <stdatomic.h>',
    '#ifndef FIFO_WAIT',
    '#define FIFO_WAIT() // such as sched_yield()',
    '#endif',
    `#define FIFO_DEPTH ${depth}`,
    `static union { ${types.map((type) => `${type} as_${suffixOf(type)};`).join(' ')} } fifo_words[FIFO_DEPTH];`,
    'static atomic_int fifo_count;',
    'static int fifo_head, fifo_tail;',
    ...types.flatMap((type) => [
      '',
      ...printBlock(`static void fifo_write_${suffixOf(type)}(${type} value)`, [
        'while (fifo_count == FIFO_DEPTH) { FIFO_WAIT(); }',
        `fifo_words[fifo_head].as_${suffixOf(type)} = value;`,
        'fifo_head = (fifo_head + 1) % FIFO_DEPTH;',
        'fifo_count++;',
      ]),
      '',
      ...printBlock(`static ${type} fifo_read_${suffixOf(type)}(void)`, [
        'while (fifo_count == 0) { FIFO_WAIT(); }',
        `${type} value = fifo_words[fifo_tail].as_${suffixOf(type)};`,
        'fifo_tail = (fifo_tail + 1) % FIFO_DEPTH;',
        'fifo_count--;',
        'return value;',
      ]),
    ]),
    '',
  ];
}

function countersOf(shape: number[], position: string): string[] {
  return shape.map((length, axis) => {
    const inner = shape.slice(axis + 1).reduce((a, b) => a * b, 1);
    return position + (inner > 1 ? ` / ${inner}` : '') + (axis > 0 ? ` % ${length}` : '');
  });
}

function printAffine(coefficients: number[], counters: string[]): string {
  const terms = coefficients.flatMap((factor, axis) => {
    const [size, counter] = [Math.abs(factor), counters.at(axis)];
    const term = counter === undefined ? size : size === 1 ? counter : `${counter} * ${size}`;
    return factor === 0 ? [] : `${factor < 0 ? '-' : '+'} ${term}`;
  });
  return terms.join(' ').replace(/^\+ /, '').replace(/^- /, '0 - ') || '0';
}

const printRows = (rows: number[][]): string[] =>
  indent(
    range(Math.ceil(rows.length / 4)).map((line) =>
      rows
        .slice(4 * line, 4 * line + 4)
        .map((row) => `{${row.join(', ')}},`)
        .join(' '),
    ),
  );

/** Prints one process. */
class ProcessPrinter {
  /** Tables and their readers, which stand before the function. */
  private readonly ahead: string[] = [];
  private readonly step: string;
  private readonly moved: string;

  constructor(
    private readonly network: Network,
    private readonly plan: Plan,
    private readonly side: Side,
    private readonly taken: Set<string>,
  ) {
    [this.step, this.moved] = ['step', side === 'producer' ? 'sent' : 'received'].map((name) =>
      freshName(new Set(taken), name),
    );
  }

  /** A C expression for each column of the row at `position`. */
  private columnsOf(
    { rows, varying, shape, intervals }: IndexTable,
    purpose: string,
    position: string,
  ): string[] {
    const name =
      intervals?.length === 1 || varying.length === 0 ? '' : freshName(this.taken, `${this.side}_${purpose}`);
    const width = shape.length + 1;
    if (name && intervals) {
      const terms = [
        ...countersOf(shape, 'at').map((counter, axis) => `${counter} * m[${axis}]`),
        `m[${shape.length}]`,
      ];
      this.ahead.push(
        ...printBlock(`static int ${name}(int at, int column)`, [
          "// Each interval's start, then its matrix.",
          `static const int intervals[][${1 + varying.length * width}] = {`,
          ...indent(intervals.map(({ start, matrix }) => `{${[start, ...matrix.flat()].join(', ')}},`)),
          '};',
          `int n = ${intervals.length - 1};`,
          'while (intervals[n][0] > at) n--;',
          `const int *m = intervals[n] + 1 + ${width} * column;`,
          `return ${terms.join(' + ')};`,
        ]),
        '',
      );
    } else if (name)
      this.ahead.push(
        `static const int ${name}[][${varying.length}] = {`,
        ...printRows(rows.map((row) => varying.map((column) => row[column]))),
        '};',
        '',
      );
    return (rows.at(0) ?? []).map((value, column) => {
      const stored = varying.indexOf(column);
      if (stored < 0) return String(value);
      if (!intervals) return `${name}[${position}][${stored}]`;
      return name
        ? `${name}(${position}, ${stored})`
        : printAffine(intervals[0].matrix[stored], countersOf(shape, position));
    });
  }

  private printMove({ name, type, dimensions }: Variable, subscripts: (string | number)[]): string {
    const element = name + dimensions.map((_, axis) => `[${subscripts[axis]}]`).join('');
    return this.side === 'producer'
      ? `fifo_write_${suffixOf(type)}(${element});`
      : `${element} = fifo_read_${suffixOf(type)}();`;
  }

  /** The lines for the value in a table's first column. */
  private printChoice(
    { rows }: IndexTable,
    selector: string,
    linesFor: (value: number) => string[],
  ): string[] {
    const values = [...new Set(rows.map(([value]) => value))];
    if (values.length === 1) return linesFor(values[0]);
    return printBlock(
      `switch (${selector})`,
      values.flatMap((value) => [`case ${value}:`, ...indent([...linesFor(value), 'break;'])]),
    );
  }

  private printSegment({ steps, moved, from, tables }: Segment): string[] {
    const { network, plan, side, step } = this;
    const { nests, steps: all } = network[side];
    const first = nests[all[steps[0]].nest];
    const total = moved[moved.length - 1];
    const inOrder = (work: string[], moves: string[]): string[] =>
      side === 'producer' ? [...work, ...moves] : [...moves, ...work];
    if (!tables) {
      const moves = plan.order.slice(from, total).map((transfer) => {
        const { channel, element } = network.transfers[transfer];
        const variable = network.channels[channel][side];
        return this.printMove(variable, subscriptsOf(variable, element));
      });
      return inOrder(printStatements(first.body), moves);
    }
    const [channel, ...subscripts] = this.columnsOf(tables.transfers, 'transfers', this.moved);
    const moveUpTo = (count: string): string[] =>
      total === from
        ? []
        : printBlock(
            `for (; ${this.moved} < ${count}; ${this.moved}++)`,
            this.printChoice(tables.transfers, channel, (value) => [
              this.printMove(network.channels[value][side], subscripts),
            ]),
          );
    const isInterleaved = plan[side].interleaves && total > from;
    const inside = isInterleaved ? moveUpTo(this.columnsOf(tables.counts, 'counts', step)[0]) : [];
    let loop: string[];
    if (tables.steps) {
      const [nest, ...indices] = this.columnsOf(tables.steps, 'steps', step);
      const work = this.printChoice(tables.steps, nest, (value) => [
        ...nests[value].loops.map(({ iterator }, depth) => `${iterator} = ${indices[depth]};`),
        ...printStatements(nests[value].body),
      ]);
      loop = printBlock(`for (int ${step} = 0; ${step} < ${steps.length}; ${step}++)`, inOrder(work, inside));
    } else {
      const body = [
        ...inOrder(printStatements(first.body), inside),
        ...(isInterleaved ? [`${step}++;`] : []),
      ];
      loop = first.loops.reduceRight((lines, each) => printBlock(printLoopHead(each), lines), body);
    }
    if (total === from) return loop;
    const counters = [`${this.moved} = 0`, ...(isInterleaved && !tables.steps ? [`${step} = 0`] : [])];
    return [
      '{',
      ...indent([
        `int ${counters.join(', ')};`,
        ...inOrder(loop, isInterleaved ? [] : moveUpTo(String(total - from))),
      ]),
      '}',
    ];
  }

  print(): string[] {
    const { network, plan, side } = this;
    const received = new Set(
      side === 'consumer' ? network.channels.map(({ consumer }) => consumer.name) : [],
    );
    const { kernel: original } = network[side];
    const variables = original.variables.map((each) =>
      received.has(each.name) ? { ...each, isReadOnly: undefined } : each,
    );
    const kernel = { ...original, variables };
    const body = withTables(network, plan, side).flatMap((segment) => this.printSegment(segment));
    // Constant tables stand inside the function, where the other process's cannot clash with them.
    const constants = variables.filter(({ scope }) => scope === 'constant');
    const tables = printPreamble({ ...kernel, variables: constants, body: [] });
    return [
      ...printPreamble({
        ...kernel,
        variables: variables.filter((variable) => !constants.includes(variable)),
      }),
      ...this.ahead,
      ...printSizes(kernel),
      ...printAsKernel(kernel, [...tables, ...printLocals(kernel), ...body]),
      '',
    ];
  }
}

/** Section 3.2: both processes under their own names and signatures, with the FIFO's driver. */
export function emitC(network: Network, plan: Plan, depth: number): string {
  const taken = new Set(
    SIDES.flatMap((side) =>
      [network[side].kernel, ...network[side].kernel.variables].map(({ name }) => name),
    ),
  );
  const types = [...new Set(network.channels.map(({ producer }) => producer.type))];
  return [
    ...printDriver(types, depth),
    ...SIDES.flatMap((side) => new ProcessPrinter(network, plan, side, taken).print()),
  ].join('\n');
}
