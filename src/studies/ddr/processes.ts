// Figures 5 and 6: the three processes of one nest, and their tokens.
import { type Affine, expressionOf, fixed, plus, symbol } from '../../model/kernel/affine';
import { refer } from '../../model/kernel/build';
import type { Expression, Reference } from '../../model/kernel/kernel';
import { mentions, outline } from '../../model/kernel/outline';
import {
  printBlock,
  printCall,
  printDeclaration,
  printFunction,
  printStatements,
} from '../../model/kernel/print';
import { printExpression } from '../../model/kernel/print-expression';
import { elementsOf, freshName } from '../../model/kernel/walk';
import { cached, range } from '../../search/collections';
import type { Axis } from './nests';
import { factorOf, type LocalArray, type Plan } from './plan';
import { type Names, tileCode } from './tile-code';

const text = (form: Affine): string => printExpression(expressionOf(form));

export class Processes implements Names {
  readonly counter: string;
  private readonly tile: string;
  private readonly sets: number;
  private readonly names = new Map<unknown, string>();

  constructor(
    private readonly plan: Plan,
    private readonly taken: Set<string>,
    /** Makes the name of a variable inside a process, which other nests may use too. */
    private readonly local: (wanted: string) => string,
  ) {
    [this.counter, this.tile, this.sets] = [local('n'), local('tile'), plan.isDoubleBuffered ? 2 : 1];
  }

  firstOf(axis: Axis): Affine {
    return this.isCut(axis) ? symbol(this.local(`${axis.counter}_first`)) : fixed(axis.first);
  }

  endOf(axis: Axis): Affine {
    return this.isCut(axis) ? symbol(this.local(`${axis.counter}_end`)) : fixed(axis.first + axis.length);
  }

  cornerOf({ group }: LocalArray): Affine[] {
    return group.extents.map((extent) =>
      this.plan.nest.axes.reduce((corner, axis) => {
        const factor = factorOf(extent, axis);
        return plus(corner, factor < 0 ? plus(this.endOf(axis), fixed(-1)) : this.firstOf(axis), factor);
      }, fixed(extent.low)),
    );
  }

  localOf(local: LocalArray, subscripts: Expression[]): Reference {
    const set = local.sets > 1 ? [refer({ name: this.local(`${this.nameOf(local)}_set`), type: 'int' })] : [];
    return refer({ name: this.nameOf(local), type: local.group.array.type }, [...set, ...subscripts]);
  }

  expansionOf(name: string): string {
    return this.shared(name, `${name}_local`);
  }

  /** What goes ahead of the kernel, and the lines that take the nest's place in it. */
  write(): { definitions: string[]; calls: string[] } {
    const { plan, tile, sets } = this;
    const { nest, tiles } = plan;
    const [free, loaded, requested, computed] = ['free', 'loaded', 'requested', 'computed'].map((name) =>
      this.shared(`fifo ${name}`, `${nest.loop.name}_${name}`),
    );
    const slot = (fifo: string, at: string): string => `${fifo}[${sets > 1 ? `${at} % 2` : 0}]`;
    const [take, give] = ['fifo_read', 'fifo_write'].map(
      (call) =>
        (fifo: string, at = tile): string =>
          `${call}(&${slot(fifo, at)});`,
    );
    const handOver =
      sets > 1
        ? [
            `if (${tile} > 0) ${give(requested, `(${tile} - 1)`)}`,
            `if (${tile} == ${tiles - 1}) ${give(requested)}`,
          ]
        : [give(requested)];
    const load = this.mover('load', [take(free)], [...handOver, give(loaded)]);
    const store = this.mover('store', [take(requested), take(computed)], [give(free)]);

    const statements = tileCode(plan, this);
    const kernel = {
      ...nest.kernel,
      variables: [
        ...nest.kernel.variables,
        { name: this.counter, type: 'int' as const, dimensions: [], scope: 'local' as const },
      ],
    };
    const compute = outline(kernel, this.taken, {
      name: freshName(this.taken, `compute_${nest.loop.name}`),
      statements,
      replaces: [nest.loop],
      extraParameter: `int ${tile}`,
      lines: this.withTile([take(loaded), ...printStatements(statements), give(computed)]),
    });

    const memories = [
      ...plan.arrays.map((each) => ({
        name: this.nameOf(each),
        type: each.group.array.type,
        dimensions: [...(each.sets > 1 ? [2] : []), ...each.lengths],
      })),
      ...plan.expansions.map(({ variable: { name, type }, lengths }) => ({
        name: this.expansionOf(name),
        type,
        dimensions: lengths,
      })),
    ];
    const [loads, computes, stores] = ['loads', 'computes', 'stores'].map(this.local);
    const when = (head: string, next: string, fifos: string[], call: string[]): string[] =>
      printBlock(
        `${head} (${fifos.map((fifo) => slot(fifo, next)).join(' && ')}${next === loads ? ` && ${loads} < ${tiles}` : ''})`,
        call,
      );
    return {
      definitions: [
        ...memories.map((memory) => `static ${printDeclaration(memory)};`),
        `static fifo ${free}[${sets}] = {${range(sets).fill(1).join(', ')}}, ${[loaded, requested, computed].map((fifo) => `${fifo}[${sets}]`).join(', ')};`,
        '',
        ...load.definition,
        ...compute.definition,
        ...store.definition,
      ],
      calls: printBlock(`for (int ${loads} = 0, ${computes} = 0, ${stores} = 0; ${stores} < ${tiles};)`, [
        ...when('while', loads, [free], load.call(`${loads}++`)),
        ...when('while', computes, [loaded], compute.call(String, `${computes}++`)),
        ...when('if', stores, [requested, computed], store.call(`${stores}++`)),
      ]),
    };
  }

  private isCut(axis: Axis): boolean {
    return this.plan.counts[this.plan.nest.axes.indexOf(axis)] > 1;
  }

  private shared(key: unknown, wanted: string): string {
    return cached(this.names, key, () => freshName(this.taken, wanted));
  }

  private nameOf(local: LocalArray): string {
    return this.shared(local, `${local.group.array.name}_local`);
  }

  /** Puts ahead of these lines whatever they need to know about the tile. */
  private withTile(lines: string[]): string[] {
    const { tile, plan } = this;
    const { nest, order, sizes, counts, arrays } = plan;
    const every = (span: number): string => (span > 1 ? `${tile} / ${span}` : tile);
    const bounds = order.flatMap((index, position) => {
      const axis = nest.axes[index];
      const [first, end, limit] = [
        text(this.firstOf(axis)),
        text(this.endOf(axis)),
        axis.first + axis.length,
      ];
      if (!this.isCut(axis) || !(mentions(lines, first) || mentions(lines, end))) return [];
      const span = order.slice(position + 1).reduce((product, inner) => product * counts[inner], 1);
      const last =
        axis.length % sizes[index] === 0
          ? `${first} + ${sizes[index]}`
          : `${first} + ${sizes[index]} < ${limit} ? ${first} + ${sizes[index]} : ${limit}`;
      return [
        `int ${first} = ${axis.first ? `${axis.first} + ` : ''}${every(span)} % ${counts[index]} * ${sizes[index]};`,
        ...(mentions(lines, end) ? [`int ${end} = ${last};`] : []),
      ];
    });
    const sets = arrays
      .map((each) => [this.local(`${this.nameOf(each)}_set`), every(each.span)])
      .filter(([name]) => mentions(lines, name));
    return [...bounds, ...sets.map(([name, filling]) => `int ${name} = ${filling} % 2;`), ...lines];
  }

  /** One loop scans the boxes of all the arrays, row by row, with counters in place of inner loops. */
  private mover(
    process: 'load' | 'store',
    before: string[],
    after: string[],
  ): { definition: string[]; call(tile: string): string[] } {
    const { plan, tile, counter } = this;
    const moved = plan.arrays.filter((each) => (process === 'load' ? each.isLoaded : each.group.isWritten));
    const indices = range(Math.max(0, ...moved.map(({ lengths }) => lengths.length))).map((dimension) =>
      this.local(`x${dimension}`),
    );
    const [at, ends] = [this.local('at'), moved.map((each) => this.local(`${this.nameOf(each)}_done`))];
    const boxes = moved.map((each, position) => {
      const { array, extents } = each.group;
      const lengths = extents.map((extent) =>
        plan.nest.axes.reduce(
          (length, axis) =>
            plus(
              length,
              plus(plus(this.endOf(axis), this.firstOf(axis), -1), fixed(-1)),
              Math.abs(factorOf(extent, axis)),
            ),
          fixed(extent.high - extent.low + 1),
        ),
      );
      const volume = lengths
        .map((length) => printExpression(expressionOf(length), Infinity))
        .join(' * ')
        .replace(/\((\d+)\)/g, '$1');
      const count =
        each.span > 1
          ? `(${tile} % ${each.span} == ${process === 'load' ? 0 : each.span - 1} ? ${volume} : 0)`
          : volume;
      const address = this.cornerOf(each).reduce(
        (total, corner, dimension) =>
          plus(total, plus(corner, symbol(indices[dimension])), extents[dimension].pitch),
        fixed(0),
      );
      const outside =
        array.dimensions.length > 1
          ? `((${process === 'load' ? 'const ' : ''}${array.type} *)${array.name})[${at}]`
          : `${array.name}[${at}]`;
      const sides = [
        printExpression(
          this.localOf(
            each,
            extents.map((_, dimension) => refer({ name: indices[dimension], type: 'int' })),
          ),
        ),
        outside,
      ];
      const advance = lengths.reduce<string[]>(
        (carry, length, dimension) =>
          printBlock(`if (++${indices[dimension]} == ${text(length)})`, [
            `${indices[dimension]} = 0;`,
            ...carry,
          ]),
        [],
      );
      return {
        end: `int ${ends[position]} = ${position > 0 ? `${ends[position - 1]} + ` : ''}${count};`,
        step: [
          `int ${at} = ${text(address)};`,
          `if (${at} >= 0 && ${at} < ${elementsOf(array)}) ${(process === 'load' ? sides : sides.toReversed()).join(' = ')};`,
          ...advance,
        ],
      };
    });
    const choice = boxes.flatMap(({ step }, position) => {
      const test = position < boxes.length - 1 ? `if (${counter} < ${ends[position]})` : '';
      return boxes.length === 1
        ? step
        : printBlock(position > 0 ? `} else ${test}`.trim() : test, step).slice(0, test ? -1 : undefined);
    });
    const scan = printBlock(
      `for (int ${[counter, ...indices].map((name) => `${name} = 0`).join(', ')}; ${counter} < ${ends.at(-1)}; ${counter}++)`,
      choice,
    );
    const [name, arrays] = [
      freshName(this.taken, `${process}_${plan.nest.loop.name}`),
      [...new Set(moved.map(({ group }) => group.array))],
    ];
    const lines = this.withTile([
      ...before,
      ...boxes.map(({ end }) => end),
      ...(moved.length > 0 ? scan : []),
      ...after,
    ]);
    return {
      definition: [
        ...printFunction(`static void ${name}`, [...arrays.map(printDeclaration), `int ${tile}`], lines),
        '',
      ],
      call: (next) => printCall(name, [...arrays.map((array) => array.name), next], ';'),
    };
  }
}
