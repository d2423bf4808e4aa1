import { range } from '../../search/collections';
import type { Proposal } from '../contract';
import type { Design, WindowProblem } from './design';
import { laneOf } from './evaluate';
import { windowIn } from './find-window';
import { type Geometry, keepsOrder, sweepOf } from './sweep';

const upTo = (most: number): number[] => range(most).map((index) => index + 1);

/** Section 2.1.3: an input of W elements feeds W − w + 1 datapaths at stride 1. */
function paperDesigns({ width, strideAcross, columns }: Geometry, mostWidth: number): Design[] {
  return upTo(mostWidth)
    .filter((inputWidth) => inputWidth >= Math.min(width, mostWidth))
    .map((inputWidth) => {
      const datapaths = 1 + Math.floor(Math.max(0, inputWidth - width) / strideAcross);
      return { buffer: 'shift', datapaths: Math.min(columns, datapaths), inputWidth };
    });
}

/** Every buffer and number of datapaths, with each input that is the narrowest for its speed. */
function allDesigns(window: Geometry, mostWidth: number, streamed: number): Design[] {
  return (['none', 'shift', 'lines'] as const).flatMap((buffer) =>
    upTo(buffer === 'none' ? 1 : mostWidth).flatMap((datapaths) => {
      const loads = [sweepOf(window, { buffer, datapaths, inputWidth: 1 }).freshWidth, datapaths * streamed];
      const isFaster = (inputWidth: number): boolean =>
        loads.some((load) => Math.ceil(load / inputWidth) < Math.ceil(load / (inputWidth - 1)));
      return upTo(mostWidth)
        .filter((inputWidth) => inputWidth === datapaths || (inputWidth > datapaths && isFaster(inputWidth)))
        .map((inputWidth) => ({ buffer, datapaths, inputWidth }));
    }),
  );
}

export function* solve(problem: WindowProblem): Generator<Proposal<Design>> {
  const { method, baseline, inputWidth } = problem.knobs;
  const window = windowIn(problem.input.kernel);
  const isLegal = (design: Design): boolean => !window.order || keepsOrder(window, design);
  const all = (): Design[] => allDesigns(window, inputWidth, laneOf(problem).streamed).filter(isLegal);
  const strips = paperDesigns(window, inputWidth).filter(isLegal);
  if (baseline === 'no-reuse')
    yield { designs: all().filter(({ buffer }) => buffer === 'none'), status: 'heuristic' };
  else if (method === 'best')
    yield {
      designs: all(),
      status: 'optimal',
      notes: ['Every buffer, input width and number of datapaths was tried.'],
    };
  else if (strips.length > 0 || !window.order) yield { designs: strips, status: 'heuristic' };
  else {
    const { file = problem.input.kernel.file, line, message } = window.order;
    yield {
      designs: [],
      status: 'infeasible',
      reason: `${file}:${line}: ${message}, which strips would change. The line buffers of the method best keep it.`,
    };
  }
}
