import { FPGA_RESOURCES, type FpgaResources } from '../../model/fpga';
import { entriesOf } from '../../model/kernel/counts';
import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import type { Explanation } from '../contract';
import { loopTime, timeOf } from './cycles';
import { type Design, settingOf } from './design';
import { emit } from './emit';
import { isFlat, lengthsOf, modelOf, type PragmasProblem, setsOf } from './model';
import { type PruningStep, pruningSteps } from './pruning';
import { bufferResources, resourcesOf } from './resources';
import { plainDraft, Trials } from './trial';

export interface LoopRow {
  name: string;
  file: string;
  line: number;
  depth: number;
  trips: number;
  unroll: number;
  isUnrolledInFull: boolean;
  initiationInterval?: number;
  /** Of one entry; absent inside a loop that holds only straight code. */
  cycles?: number;
}

export interface BufferRow {
  name: string;
  lengths: number[];
  banks: number;
  width: number;
  sets: number;
  bram: number;
  isLoaded: boolean;
  isStored: boolean;
}

export interface Detail {
  loops: LoopRow[];
  buffers: BufferRow[];
  used: FpgaResources;
  device: FpgaResources;
  computing: number;
  transferring: number;
  pruning: PruningStep[];
  code: string;
}

export function explain(problem: PragmasProblem, design: Design): Explanation<Detail> {
  const { kernel, report } = problem.input;
  const model = modelOf(problem);
  const setting = settingOf(model, design);
  const [{ cycles, computing, transferring }, used] = [timeOf(model, setting), resourcesOf(model, setting)];
  const times = model.loops.map(({ parent }, index) =>
    parent >= 0 && isFlat(model, setting.unroll, parent) ? undefined : loopTime(model, setting, index),
  );
  const loops = model.loops.map(({ name, shape, trips }, index): LoopRow => ({
    name,
    file: shape.loop.file ?? kernel.file,
    line: shape.loop.line,
    depth: shape.around.length,
    trips,
    unroll: setting.unroll[index],
    isUnrolledInFull: setting.unroll[index] === shape.trips,
    initiationInterval: times[index]?.initiationInterval,
    cycles: times[index]?.cycles,
  }));
  const buffers = model.buffers.map((buffer, index): BufferRow => ({
    name: buffer.array.name,
    lengths: lengthsOf(buffer, setting.block),
    banks: setting.partitions[index].reduce((a, b) => a * b),
    width: setting.widths[index],
    sets: setsOf(buffer, setting.block),
    bram: bufferResources(model, setting, index).bram,
    isLoaded: buffer.slices.length > 0 ? buffer.slices.some(({ isLoaded }) => isLoaded) : buffer.isLoaded,
    isStored: buffer.isStored,
  }));

  const shareOf = (key: keyof FpgaResources): number => used[key] / (model.device[key] || 1);
  const [scarcest] = FPGA_RESOURCES.toSorted((a, b) => shareOf(b) - shareOf(a));
  const weightOf = (index: number): number => {
    const { shape, parent } = model.loops[index];
    const copies = (loop: number): number =>
      loop < 0 ? 1 : setting.unroll[loop] * copies(model.loops[loop].parent);
    return isFlat(model, setting.unroll, index)
      ? (entriesOf(shape) * (times[index]?.cycles ?? 0)) / copies(parent)
      : 0;
  };
  const [busiest] = [...model.loops.keys()].sort((a, b) => weightOf(b) - weightOf(a));
  const { initiationInterval, busiestBuffer = -1 } = times[busiest] ?? {};
  const hint = model.loops[busiest].carries === 'sums' ? ', which reordering real sums would avoid' : '';
  const cause =
    busiestBuffer >= 0
      ? `the ports of ${buffers[busiestBuffer].name} allow no more`
      : `each iteration waits for the one before${hint}`;
  const pace = !initiationInterval
    ? 'is not pipelined'
    : initiationInterval === 1
      ? 'starts a pass in every cycle'
      : `starts a pass every ${formatCount(initiationInterval, 'cycle')}, since ${cause}`;
  const plain = new Trials(model).of(plainDraft(model));
  const { bram, dsp, ff, lut } = model.device;
  return {
    reasons: [
      `It is an estimated ${formatQuantity(plain.cycles / Math.max(1, cycles), '×')} as fast as with no pragmas. Its scarcest resource is ${scarcest.toUpperCase()}.`,
      `${computing >= transferring ? 'Computing' : 'Transferring'} takes longer: ${formatQuantity(Math.max(computing, transferring), 'cycles')} against ${formatQuantity(Math.min(computing, transferring))}.`,
      `The busiest loop, ${loops[busiest].name}, ${pace}.`,
      ...(model.isReported && report
        ? [
            `The model's constants come from ${report.file}, whose own latency is ${report.latency === undefined ? 'not known' : formatQuantity(report.latency, 'cycles')}.`,
          ]
        : []),
    ],
    figures: FPGA_RESOURCES.map((key) => ({
      label: key.toUpperCase(),
      value: `${formatQuantity(used[key])} (${formatPercent(shareOf(key))})`,
    })),
    detail: {
      loops,
      buffers,
      used,
      device: { bram, dsp, ff, lut },
      computing,
      transferring,
      pruning: pruningSteps(model),
      code: emit(problem, design),
    },
  };
}
