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
import type { IndexTable } from './compression';
import type { Plan } from './design';
import { printDriver, suffixOf } from './emit-driver';
import { printTable } from './emit-table';
import { type Network, type Side, SIDES, subscriptsOf } from './network';
import { type Segment, withTables } from './segments';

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

  private columnsOf(table: IndexTable, purpose: string, position: string): string[] {
    const { ahead, columns } = printTable(table, position, () =>
      freshName(this.taken, `${this.side}_${purpose}`),
    );
    this.ahead.push(...ahead);
    return columns;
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
