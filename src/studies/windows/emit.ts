import { type Affine, expressionOf, fixed, plus, symbol } from '../../model/kernel/affine';
import type { LoopShape } from '../../model/kernel/analysis';
import { refer } from '../../model/kernel/build';
import type { Kernel, Statement } from '../../model/kernel/kernel';
import {
  printBlock,
  printDeclaration,
  printKernel,
  printLoopHead,
  printSizes,
  printStatements,
} from '../../model/kernel/print';
import { printExpression } from '../../model/kernel/print-expression';
import { elementsOf, freshName, rewriteStatements } from '../../model/kernel/walk';
import type { Design } from './design';
import { windowIn } from './find-window';
import { sweepOf } from './sweep';

const text = (form: Affine): string => printExpression(expressionOf(form));
const count = (name: string, limit: number, body: string[], pragma = 'unroll'): string[] =>
  limit > 0
    ? printBlock(`for (int ${name} = 0; ${name} < ${limit}; ${name}++)`, [
        ...(pragma ? [`#pragma HLS ${pragma}`] : []),
        ...body,
      ])
    : [];

/** The kernel with its window's nest replaced by one that reads each frame through the design's buffer. */
export function emit(kernel: Kernel, design: Design): string {
  const window = windowIn(kernel);
  const { height, strideDown, strideAcross, rows, columns, outer, inner } = window;
  const { frameHeight, frameWidth, bufferWidth, freshWidth, groups, lag } = sweepOf(window, design);
  const { buffer, datapaths } = design;
  const taken = new Set(kernel.variables.map(({ name }) => name));
  const [row, group, lane, r, c, at, place] = ['row', 'group', 'lane', 'r', 'c', 'at', 'place'].map((name) =>
    freshName(taken, name),
  );
  const frames = window.frames.map((frame) => ({
    ...frame,
    registers: freshName(taken, `${frame.array.name}_window`),
    lines: freshName(taken, `${frame.array.name}_lines`),
  }));
  const hasLines = buffer === 'lines' && height > 1;

  const declarations = frames.flatMap(({ array: { type }, registers, lines }) => [
    `${printDeclaration({ name: registers, type, dimensions: [height, bufferWidth] })} = {{0}};`,
    `#pragma HLS array_partition variable=${registers} complete dim=0`,
    ...(hasLines
      ? [
          `static ${printDeclaration({ name: lines, type, dimensions: [height - 1, groups, freshWidth] })};`,
          ...[1, 3].map(
            (dimension) => `#pragma HLS array_partition variable=${lines} complete dim=${dimension}`,
          ),
        ]
      : []),
  ]);

  const column = plus(symbol(c), symbol(group), datapaths * strideAcross);
  const fresh = text(plus(symbol(c), fixed(bufferWidth - freshWidth)));
  const shifts = frames.flatMap(({ array, origin, pitch, registers, lines }) => {
    const address = plus(plus(origin, symbol(row), window.down ? pitch : 0), column);
    const isInside = `${text(column)} < ${frameWidth} && ${at} >= 0 && ${at} < ${elementsOf(array)}`;
    const element =
      array.dimensions.length > 1 ? `((const ${array.type} *)${array.name})[${at}]` : `${array.name}[${at}]`;
    const read = [
      `int ${at} = ${text(address)};`,
      `${registers}[${height - 1}][${fresh}] = ${isInside} ? ${element} : 0;`,
    ];
    if (buffer !== 'lines')
      return count(c, bufferWidth, [
        ...count(r, height - 1, [`${registers}[${r}][${c}] = ${registers}[${r} + 1][${c}];`]),
        ...read,
      ]);
    return [
      ...count(
        c,
        bufferWidth - freshWidth,
        count(r, height, [`${registers}[${r}][${c}] = ${registers}[${r}][${c} + ${freshWidth}];`]),
      ),
      ...count(c, freshWidth, [
        ...count(r, height - 1, [`${registers}[${r}][${fresh}] = ${lines}[${r}][${group}][${c}];`]),
        ...read,
        ...count(r, height - 1, [`${lines}[${r}][${group}][${c}] = ${registers}[${r} + 1][${fresh}];`]),
      ]),
    ];
  });

  const body = rewriteStatements(inner.loop.body, (reference, original) => {
    const frame = frames.find(({ taps }) => taps.has(original));
    const tap = frame?.taps.get(original);
    if (!frame || !tap) return reference;
    return refer(
      { name: frame.registers, type: reference.type },
      [tap.row, plus(tap.column, symbol(lane), strideAcross)].map(expressionOf),
    );
  });
  const across = plus(plus(symbol(lane), symbol(group), datapaths), fixed(-lag));
  const setIterator = (loop: LoopShape): string =>
    `${loop.iterator} = ${text(plus(loop.from ?? fixed(0), loop === window.across ? across : symbol(place), loop.step))};`;
  const isPlace = [...(lag > 0 ? [`${text(across)} >= 0`] : []), `${text(across)} < ${columns}`].join(' && ');
  const counters =
    outer === inner
      ? [setIterator(inner)]
      : [setIterator(outer), ...printStatements(window.setUp), setIterator(inner)];
  const lanes = count(
    lane,
    datapaths,
    printBlock(`if (${isPlace})`, [...counters, ...printStatements(body)]),
  );

  const top = text(plus(symbol(row), fixed(1 - height)));
  const isDue = `${row} >= ${height - 1}${strideDown > 1 ? ` && (${top}) % ${strideDown} == 0` : ''}`;
  const due = printBlock(`if (${isDue})`, [
    ...(window.down ? [`int ${place} = ${strideDown > 1 ? `(${top}) / ${strideDown}` : top};`] : []),
    ...lanes,
  ]);
  const step = [
    ...(strideDown > height ? [`if (${row} % ${strideDown} >= ${height}) continue;`] : []),
    ...shifts,
    ...due,
  ];
  const first = plus(fixed(0), symbol(place), strideDown);
  const nests = {
    shift: () => count(group, groups, count(row, frameHeight, step, 'pipeline'), ''),
    lines: () => count(row, frameHeight, count(group, groups, step, 'pipeline'), ''),
    none: () => {
      const gather = printBlock(
        `for (int ${row} = ${text(first)}; ${row} < ${text(plus(first, fixed(height)))}; ${row}++)`,
        shifts,
      );
      return count(place, rows, count(group, groups, [...gather, ...lanes], 'pipeline'), '');
    },
  };
  const apart = (statements: Statement[]): string[] =>
    statements.length > 0 ? printBlock(printLoopHead(outer.loop), printStatements(statements)) : [];
  const after = window.after.length > 0 ? [...window.setUp, ...window.after] : [];
  const code = printKernel(kernel, (loop) =>
    loop === outer.loop
      ? [...declarations, ...apart(window.before), ...nests[buffer](), ...apart(after)]
      : undefined,
  );
  return [`// ${kernel.name}, with ${describe(design)}.`, ...printSizes(kernel), code].join('\n');
}

const BUFFERS = { none: 'no reuse', shift: 'a shift register', lines: 'line buffers' };

export const describe = ({ buffer, datapaths, inputWidth }: Design): string =>
  `${BUFFERS[buffer]}, ${datapaths} ${datapaths > 1 ? 'datapaths' : 'datapath'} and an input ${inputWidth} wide`;
