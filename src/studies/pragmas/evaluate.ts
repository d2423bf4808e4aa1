import { bitsOfType } from '../../model/kernel/arithmetic';
import { formatQuantity } from '../../model/quantity';
import type { Evaluation } from '../contract';
import { timeOf } from './cycles';
import { type Design, settingOf } from './design';
import { fewestBanks, isFlat, lengthsOf, modelOf, type PragmasProblem } from './model';
import { resourcesOf, utilisationOf } from './resources';

export function evaluate(problem: PragmasProblem, design: Design): Evaluation {
  const model = modelOf(problem);
  const setting = settingOf(model, design);
  const { unroll, pipeline, block, widths, partitions } = setting;
  const fewest = fewestBanks(model, unroll, block);
  const faults = [
    ...Object.keys(design.loops).map(
      (name) => !model.loops.some((loop) => loop.name === name) && `There is no loop ${name}.`,
    ),
    ...Object.keys(design.buffers).map(
      (name) => !model.buffers.some(({ array }) => array.name === name) && `There is no array ${name}.`,
    ),
    ...model.loops.flatMap(({ name, mostUnroll, carries, shape }, index) => [
      unroll[index] > mostUnroll && `${name} can be unrolled at most ${mostUnroll} times.`,
      model.isBlocked[index] &&
        unroll[index] > block &&
        `${name} has more copies than a block has iterations.`,
      pipeline[index] &&
        !isFlat(model, unroll, index) &&
        `${name} can be pipelined only if the loops inside it are unrolled in full.`,
      unroll[index] > 1 &&
        carries !== 'nothing' &&
        !isFlat(model, unroll, index) &&
        `The iterations of ${name}, at line ${shape.loop.line}, depend on each other, so copies of it cannot run side by side.`,
    ]),
    ...model.buffers.flatMap((buffer, index) => [
      widths[index] % bitsOfType(buffer.array.type) !== 0 &&
        `The width of ${buffer.array.name} is not a whole number of its elements.`,
      lengthsOf(buffer, block).some((length, dimension) => partitions[index][dimension] > length) &&
        `${buffer.array.name} has more banks than elements.`,
      fewest[index].some((banks, dimension) => partitions[index][dimension] < banks) &&
        `${buffer.array.name} needs ${fewest[index].join('×')} banks, so that each engine has its own.`,
    ]),
  ].filter((text) => text !== false);
  if (faults.length > 0) return { violations: faults };
  const resources = resourcesOf(model, setting);
  const metrics = {
    utilisation: utilisationOf(model, resources),
    cycles: Math.round(timeOf(model, setting).cycles),
    ...resources,
  };
  return metrics.utilisation > 100
    ? { violations: [`It needs ${formatQuantity(metrics.utilisation, '%')} of the FPGA.`], metrics }
    : { metrics };
}
