import { allLoops } from '../../model/kernel/walk';
import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import type { Explanation } from '../contract';
import type { Design, WindowProblem } from './design';
import { emit } from './emit';
import { estimate, laneOf } from './evaluate';
import { windowIn } from './find-window';
import { type Geometry, sweepOf } from './sweep';

export interface Detail {
  geometry: Geometry;
  frames: string[];
  file: string;
  /** Of the loop that moves the window, and of its body. */
  nestLine: number;
  bodyLine: number;
  code: string;
}

const LIMITS = {
  input: 'The input sets the pace',
  output: 'The output sets the pace, so a wider input would buy nothing',
  datapath: 'What each window hands to the next sets the pace',
};

export function explain(problem: WindowProblem, design: Design): Explanation<Detail> {
  const { kernel } = problem.input;
  const window = windowIn(kernel);
  const { height, width, strideDown, strideAcross, rows, columns, outer, inner } = window;
  const { frameHeight, frameWidth, bufferWidth, groups } = sweepOf(window, design);
  const { cycles, reads, reuse, limit, areas } = estimate(problem, design);
  const plain = estimate(problem, { buffer: 'none', datapaths: 1, inputWidth: design.inputWidth });
  const frames = [...new Set(window.frames.map(({ array }) => array.name))];
  const datapaths = formatCount(design.datapaths, 'datapath');
  const how = {
    none: 'Each window is read afresh.',
    shift: `A ${height}×${bufferWidth} shift register feeds ${datapaths}, and slides down the frame in ${formatCount(groups, 'strip')}, which share ${formatCount(Math.max(0, width - strideAcross), 'column')}.`,
    lines: `${formatCount(height - 1, 'line buffer')} and ${height}×${bufferWidth} registers feed ${datapaths}, so each element is read once.`,
  };
  const isWhole = allLoops(kernel.body).every(
    (loop) => allLoops([outer.loop]).includes(loop) || outer.around.some((shape) => shape.loop === loop),
  );
  const area = (value: number): string => formatQuantity(value, 'µm²');
  return {
    reasons: [
      `A ${height}×${width} window slides over ${frameHeight}×${frameWidth} elements of ${frames.join(' and ')}, by ${strideDown} down and ${strideAcross} across.`,
      how[design.buffer],
      `${LIMITS[limit]}. With no reuse, the same input would take an estimated ${formatQuantity(plain.cycles, 'cycles')}, ${formatQuantity(plain.cycles / Math.max(1, cycles), '×')} as many.`,
      ...(isWhole
        ? []
        : [
            `The figures are those of the nest at line ${outer.loop.line}; the kernel's other loops are left as they are.`,
          ]),
    ],
    figures: [
      {
        label: 'Datapaths',
        value: `${design.datapaths}, ${formatCount(laneOf(problem).depth, 'stage')} deep`,
      },
      { label: 'Input width', value: formatCount(design.inputWidth, 'element') },
      { label: 'Window reused', value: formatPercent(reuse) },
      { label: 'Elements read', value: `${formatQuantity(reads)}, of ${formatQuantity(plain.reads)}` },
      { label: 'Datapath area', value: area(areas.datapaths) },
      { label: 'Buffer area', value: area(areas.registers + areas.lines) },
    ],
    detail: {
      geometry: { height, width, strideDown, strideAcross, rows, columns },
      frames,
      file: outer.loop.file ?? kernel.file,
      nestLine: outer.loop.line,
      bodyLine: inner.loop.line,
      code: emit(kernel, design),
    },
  };
}
