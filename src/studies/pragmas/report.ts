// The constants of section 3, from a synthesis report.
import type { Logic } from '../../hardware/fpga-operators';
import type { ReportedLoop, SynthesisReport } from '../../model/fpga';
import { type Diagnostic, warning } from '../../model/input-error';
import { analyse, type LoopShape } from '../../model/kernel/analysis';
import type { Kernel, KernelCandidate } from '../../model/kernel/kernel';
import { sum } from '../../search/collections';
import type { Constants } from './constants';

const allIn = (loops: ReportedLoop[]): ReportedLoop[] =>
  loops.flatMap((loop) => [loop, ...allIn(loop.loops)]);

/** By its label; or as Vitis names a loop with none, after its line; or as Vivado does, after its position. Flattened loops join their names. */
function loopNamed(kernel: Kernel, { name }: ReportedLoop): LoopShape | undefined {
  const { loops } = analyse(kernel);
  const position = /^Loop ?([\d.]+)$/.exec(name)?.[1].split('.');
  const childOf = (parent: LoopShape | undefined, ordinal: string): LoopShape | undefined =>
    loops.filter(({ around }) => around.at(-1) === parent)[Number(ordinal) - 1];
  if (position) return position.reduce(childOf, undefined);
  const line = Number(/VITIS_LOOP_(\d+)_\d+$/.exec(name)?.[1]);
  return (
    loops.find(({ loop }) => loop.name === name) ??
    loops.findLast(({ loop }) => loop.line === line || name.endsWith(`_${loop.name}`))
  );
}

/** A report belongs to the function that it names. */
export const isReportOn = ({ top }: SynthesisReport, kernel: Kernel): boolean => !top || top === kernel.name;

export function warningsOn(report: SynthesisReport, candidates: KernelCandidate[]): Diagnostic[] {
  const kernel = candidates.find(
    (each) => each.kernel && !each.obstacle && isReportOn(report, each.kernel),
  )?.kernel;
  if (!kernel)
    return [
      warning(`this report is on ${report.top}, which is not a kernel here, so only its device is used`, {
        file: report.file,
      }),
    ];
  return allIn(report.loops).flatMap((loop) =>
    loopNamed(kernel, loop)
      ? []
      : warning(`${kernel.name} has no loop ${loop.name}, so its figures are not used`, loop.place),
  );
}

/** Takes each latency, interval and count that the report knows, and scales the logic to its totals. The rest stays as we scheduled it. */
export function reportedConstants(kernel: Kernel, ours: Constants, report: SynthesisReport): Constants {
  const reported = new Map(allIn(report.loops).map((loop) => [loopNamed(kernel, loop), loop]));
  const loops = ours.loops.map((loop) => {
    const found = reported.get(loop.shape);
    if (!found) return loop;
    const { iterationLatency, initiationInterval = 0, trips } = found;
    const inner = sum(found.loops, ({ latency }) => latency ?? NaN);
    // A loop whose inner loops were unrolled into it says nothing of its own statements.
    const isOwn =
      found.loops.length === loop.children.length &&
      iterationLatency !== undefined &&
      iterationLatency >= inner;
    const waits = loop.children.length === 0 && loop.carries !== 'nothing' && initiationInterval > 0;
    return {
      ...loop,
      ...(isOwn && { depth: Math.max(1, iterationLatency - inner) }),
      ...(waits && { recurrence: initiationInterval }),
      ...(loop.shape.trips === null && !loop.shape.loop.observed && trips !== undefined && { trips }),
    };
  });
  // Where the report lists loops, one that it leaves out was unrolled in full into a pipelined loop above it.
  const copiesOf = (index: number): number => {
    const { shape, parent } = loops[index];
    const above = shape.around.findLast((outer) => reported.has(outer));
    const isUnrolled = !reported.has(shape) && above && reported.get(above)?.initiationInterval !== undefined;
    return (parent < 0 ? 1 : copiesOf(parent)) * (isUnrolled ? (shape.trips ?? 1) : 1);
  };
  const scale = (logic: Logic): Logic => {
    const scaled = (key: keyof Logic): number => {
      const built = ({ shape, sequential, pipelined }: (typeof loops)[number], index: number): number =>
        copiesOf(index) * (reported.get(shape)?.initiationInterval ? pipelined : sequential)[key];
      const total = ours.logic[key] + sum(loops.map(built), Number);
      return total > 0 ? (logic[key] * report.used[key]) / total : 0;
    };
    return { lut: scaled('lut'), ff: scaled('ff'), dsp: scaled('dsp') };
  };
  return {
    depth: ours.depth,
    logic: scale(ours.logic),
    loops: loops.map((loop) => ({
      ...loop,
      sequential: scale(loop.sequential),
      pipelined: scale(loop.pipelined),
    })),
  };
}
