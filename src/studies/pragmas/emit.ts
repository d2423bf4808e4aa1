import { expressionOf, fixed, plus, symbol } from '../../model/kernel/affine';
import { bitsOfType } from '../../model/kernel/arithmetic';
import type { CountedLoop, Kernel, KernelLoop, Statement, Variable } from '../../model/kernel/kernel';
import {
  printAsKernel,
  printBlock,
  printDeclaration,
  printFunction,
  printLoopHead,
  printPreamble,
  printSizes,
  printStatements,
} from '../../model/kernel/print';
import { printExpression } from '../../model/kernel/print-expression';
import { allLoops, elementsOf, freshName, isArray, jumpsOut, pitchesOf } from '../../model/kernel/walk';
import { range } from '../../search/collections';
import { type Design, settingOf } from './design';
import { isFlat, type Model, modelOf, type PragmasProblem, setsOf, type Setting } from './model';
import { type OnChip, onChip } from './on-chip';
import { mentions, outline, type Outlined } from '../../model/kernel/outline';
import { rowsIn } from './template';

const text = (constant: number, name: string, coefficient: number): string =>
  printExpression(expressionOf(plus(fixed(constant), symbol(name), coefficient)));

/** Writes a kernel in the template of section 2.2. */
class Writer {
  readonly functions: string[] = [];
  private readonly taken: Set<string>;
  private readonly chip: OnChip;
  private readonly movers = new Map<string, string>();
  private readonly declared = new Set<Variable>();

  constructor(
    private readonly original: Kernel,
    private readonly model: Model,
    private readonly setting: Setting,
  ) {
    this.taken = new Set([original.name, ...original.variables.map(({ name }) => name)]);
    this.chip = onChip(original, model, setting.block, this.taken);
  }

  top(): string[] {
    const { chip, model, setting } = this;
    const body = chip.kernel.body.flatMap((statement) => {
      const index = 'name' in statement ? this.indexOf(statement) : -1;
      return statement.kind === 'for' && model.isBlocked[index]
        ? this.blocked(statement, index)
        : this.print([statement]);
    });
    const whole = (direction: 'load' | 'store'): string[] =>
      model.buffers.flatMap(({ array, slices, isLoaded, isStored }, index) =>
        slices.length === 0 && (direction === 'load' ? isLoaded : isStored)
          ? this.move(direction, index, chip.arrays[index].name, '0', `${elementsOf(array)}`)
          : [],
      );
    const ports = model.buffers.flatMap(({ array }, index) =>
      array.scope === 'parameter'
        ? `#pragma HLS interface m_axi port=${array.name} bundle=${array.name} depth=${elementsOf(array)} max_widen_bitwidth=${setting.widths[index]}`
        : [],
    );
    const scalars = this.original.variables.filter(
      (each) =>
        each.scope === 'local' &&
        !isArray(each) &&
        mentions([...body, this.original.result ?? ''], each.name),
    );
    const buffers = chip.arrays.flatMap((array, index) =>
      this.declared.has(array)
        ? []
        : range(setsOf(model.buffers[index], setting.block)).flatMap((set) =>
            this.declare(array, this.nameOf(index, set), true),
          ),
    );
    return [
      ...ports,
      ...scalars.map((each) => `${printDeclaration(each)} = 0;`),
      ...buffers,
      ...whole('load'),
      ...body,
      ...whole('store'),
    ];
  }

  private indexOf({ name }: KernelLoop): number {
    return this.model.loops.findIndex((loop) => loop.name === name);
  }

  private nameOf(buffer: number, set: number): string {
    return (
      this.chip.arrays[buffer].name +
      (set > 0 && setsOf(this.model.buffers[buffer], this.setting.block) > 1 ? '_pong' : '')
    );
  }

  private declare(array: Variable, name: string, isStatic: boolean): string[] {
    const index = this.chip.arrays.indexOf(array);
    const [partition, last] = [this.setting.partitions[index], array.dimensions.length];
    const packed = Math.min(
      array.dimensions[last - 1],
      Math.floor(this.setting.widths[index] / bitsOfType(array.type) / partition[last - 1]),
    );
    const form = (factor: number, dimension: number): string =>
      `${factor === array.dimensions[dimension - 1] ? 'complete' : `cyclic factor=${factor}`} dim=${dimension}`;
    return [
      ...(array.scope === 'constant'
        ? []
        : [`${isStatic ? 'static ' : ''}${printDeclaration({ ...array, name })};`]),
      ...partition.flatMap((factor, dimension) =>
        factor > 1 ? `#pragma HLS array_partition variable=${name} ${form(factor, dimension + 1)}` : [],
      ),
      ...(packed > 1 ? [`#pragma HLS array_reshape variable=${name} ${form(packed, last)}`] : []),
    ];
  }

  /** A burst between an array and its buffer. Rows that lie outside the array are left out. */
  private move(
    direction: 'load' | 'store',
    index: number,
    buffer: string,
    start: string,
    count: string,
  ): string {
    const { array } = this.model.buffers[index];
    const key = `${direction}_${array.name}`;
    if (!this.movers.has(key)) {
      const name = freshName(this.taken, key);
      const own = this.chip.arrays[index];
      const subscripts = pitchesOf(own).map(
        (pitch, dimension) =>
          `[n${pitch > 1 ? ` / ${pitch}` : ''}${dimension > 0 ? ` % ${own.dimensions[dimension]}` : ''}]`,
      );
      const sides = [`buffer${subscripts.join('')}`, 'memory[start + n]'];
      const lanes = this.setting.widths[index] / bitsOfType(array.type);
      const copy = [
        '#pragma HLS pipeline II=1',
        ...(lanes > 1 ? [`#pragma HLS unroll factor=${lanes}`] : []),
        `if (start + n >= 0 && start + n < ${elementsOf(array)}) ${(direction === 'load' ? sides : sides.toReversed()).join(' = ')};`,
      ];
      const parameters = [
        `${direction === 'load' ? 'const ' : ''}${array.type} *memory`,
        printDeclaration({ ...own, name: 'buffer' }),
        'int start',
        'int count',
      ];
      this.functions.push(
        ...printFunction(`static void ${name}`, parameters, [
          '#pragma HLS inline off',
          ...printBlock('for (int n = 0; n < count; n++)', copy),
        ]),
        '',
      );
      this.movers.set(key, name);
    }
    return `${this.movers.get(key)}(&${array.name}${'[0]'.repeat(array.dimensions.length)}, ${buffer}, ${start}, ${count});`;
  }

  private outline(name: string, loop: KernelLoop, statements: Statement[], lines: string[]): Outlined {
    const owners = new Set([loop.name, ...allLoops(statements).map((inner) => inner.name)]);
    const declareOwn = (array: Variable): string[] | undefined => {
      if (!owners.has(array.within ?? '')) return undefined;
      return this.declared.has(array) ? [] : this.declare(array, array.name, false);
    };
    const outlined = outline(this.chip.kernel, this.taken, {
      name: freshName(this.taken, name),
      statements,
      lines,
      pragmas: ['#pragma HLS inline off'],
      declareOwn,
    });
    for (const array of this.chip.arrays) if (declareOwn(array)) this.declared.add(array);
    this.functions.push(...outlined.definition);
    return outlined;
  }

  /** Copies of a loop that holds loops run side by side only as calls of one function. */
  private loop(
    loop: KernelLoop,
    printed: string[],
    head = printLoopHead(loop),
    guard: string[] = [],
  ): string[] {
    const index = this.indexOf(loop);
    const [factor, { shape }] = [this.setting.unroll[index], this.model.loops[index]];
    const isEngine = factor > 1 && !isFlat(this.model, this.setting.unroll, index);
    const lines = jumpsOut(loop.body) ? printBlock('do', printed).with(-1, '} while (0);') : printed;
    const pragmas = [
      ...(this.setting.pipeline[index]
        ? ['#pragma HLS pipeline']
        : factor === shape.trips
          ? []
          : ['#pragma HLS pipeline off']),
      ...(factor > 1 ? [`#pragma HLS unroll${factor === shape.trips ? '' : ` factor=${factor}`}`] : []),
      ...(shape.trips === null && loop.observed
        ? [`#pragma HLS loop_tripcount max=${loop.observed.most} avg=${Math.round(loop.observed.mean)}`]
        : []),
    ];
    return printBlock(`${loop.name}: ${head}`, [
      ...pragmas,
      ...guard,
      ...(isEngine ? this.outline(`engine_${loop.name}`, loop, loop.body, lines).call() : printed),
    ]);
  }

  private print(statements: Statement[]): string[] {
    return printStatements(statements, (loop, body) => this.loop(loop, body));
  }

  /** While one set of buffers is computed on, the other is stored and then loaded again. */
  private blocked(loop: CountedLoop, index: number): string[] {
    const { model, chip } = this;
    const { shape, trips } = model.loops[index];
    const size = Math.min(this.setting.block, trips);
    const [blocks, n, step] = [
      Math.ceil(trips / size),
      freshName(this.taken, 'n'),
      freshName(this.taken, 'step'),
    ];
    const position = plus(symbol(n), symbol(chip.counter), blocks > 1 ? size : 0);
    const guard = [
      ...(trips % size === 0
        ? []
        : [`if (${printExpression(expressionOf(position))} >= ${trips}) continue;`]),
      `${loop.iterator} = ${printExpression(expressionOf(plus(shape.from ?? fixed(0), position, loop.step)))};`,
    ];
    const compute = this.outline(
      `compute_${loop.name}`,
      loop,
      [loop],
      this.loop(loop, this.print(loop.body), `for (int ${n} = 0; ${n} < ${size}; ${n}++)`, guard),
    );
    const transfers = (direction: 'load' | 'store', set: number, block: string): string[] =>
      model.buffers.flatMap(({ array, slices }, buffer) => {
        const slice = slices.find(({ nest }) => nest === shape);
        if (!slice || !(direction === 'load' ? slice.isLoaded : slice.isStored)) return [];
        const [pitch] = pitchesOf(array);
        const [usual, last] = [size, trips - (blocks - 1) * size].map(
          (iterations) => rowsIn(slice, iterations) * pitch,
        );
        const start =
          blocks === 1
            ? `${slice.start * pitch}`
            : text(slice.start * pitch, block, size * slice.advance * pitch);
        return this.move(
          direction,
          buffer,
          this.nameOf(buffer, set),
          start,
          usual === last ? `${usual}` : `${block} < ${blocks - 1} ? ${usual} : ${last}`,
        );
      });
    const computeOn = (set: number, block: string): string[] =>
      compute.call((name) =>
        name === chip.counter
          ? block
          : chip.arrays.reduce(
              (found, array, buffer) => (array.name === name ? this.nameOf(buffer, set) : found),
              name,
            ),
      );
    if (blocks === 1)
      return [...transfers('load', 0, '0'), ...computeOn(0, '0'), ...transfers('store', 0, '0')];
    const when = (condition: string, lines: string[]): string[] =>
      lines.length > 0 ? printBlock(`if (${condition})`, lines) : [];
    const turn = (set: number): string[] => [
      ...when(`${step} >= 2`, transfers('store', set, `(${step} - 2)`)),
      ...when(`${step} < ${blocks}`, transfers('load', set, step)),
      ...when(`${step} >= 1 && ${step} <= ${blocks}`, computeOn(1 - set, `${step} - 1`)),
    ];
    return printBlock(`for (int ${step} = 0; ${step} < ${blocks + 2}; ${step}++)`, [
      ...printBlock(`if (${step} % 2 == 0)`, turn(0)).slice(0, -1),
      ...printBlock('} else', turn(1)),
    ]);
  }
}

export function emit(problem: PragmasProblem, design: Design): string {
  const [{ kernel }, model] = [problem.input, modelOf(problem)];
  const writer = new Writer(kernel, model, settingOf(model, design));
  const top = printAsKernel(kernel, writer.top());
  const unsafe = problem.knobs.unsafeMath
    ? ['// Synthesise it with config_compile -unsafe_math_optimizations.']
    : [];
  const heading = `// ${kernel.name} as load, compute and store stages, for Vitis HLS.`;
  return [
    heading,
    ...printSizes(kernel),
    ...unsafe,
    ...printPreamble(kernel),
    ...writer.functions,
    ...top,
    '',
  ].join('\n');
}
