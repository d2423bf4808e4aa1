// Section 3.2: equations 8 to 11.
import type { FpgaResources } from '../../model/fpga';
import { bitsOfType } from '../../model/kernel/arithmetic';
import { lengthsOf, type Model, setsOf, type Setting } from './model';

/** Round figures for a loop's counter and states, for a BRAM's control and data signals, and for an AXI port. */
const LOOP = { lut: 40, ff: 30 };
const BRAM_LUTS = 24;
const PORT = { lut: 600, ff: 500, lutPerBit: 2, ffPerBit: 3 };

/** The widths that a BRAM can take, with its depth at each. */
const SHAPES = [
  [1, 16_384],
  [2, 8192],
  [4, 4096],
  [9, 2048],
  [18, 1024],
  [36, 512],
];

/** V(s, bw) of equation 9. */
export function bramsOfBank(bits: number, width: number): number {
  const words = Math.ceil(bits / width);
  let least = Infinity;
  for (const shape of SHAPES)
    least = Math.min(least, Math.ceil(width / shape[0]) * Math.ceil(words / shape[1]));
  return least;
}

function copiesOf(model: Model, setting: Setting, loop: number): number {
  return loop < 0 ? 1 : setting.unroll[loop] * copiesOf(model, setting, model.loops[loop].parent);
}

/** Equations 9 and 11, times the duplication factor of equation 8. */
export function bufferResources(
  model: Model,
  setting: Setting,
  index: number,
): Pick<FpgaResources, 'bram' | 'lut'> {
  const [buffer, partition] = [model.buffers[index], setting.partitions[index]];
  const lengths = lengthsOf(buffer, setting.block);
  const elementBits = bitsOfType(buffer.array.type);
  let [banks, bankBits] = [1, elementBits];
  for (let dimension = 0; dimension < lengths.length; dimension++) {
    banks *= partition[dimension];
    bankBits *= Math.ceil(lengths[dimension] / partition[dimension]);
  }
  // A word from the port spreads over the banks of the last dimension.
  const width = Math.max(elementBits, Math.ceil(setting.widths[index] / partition[lengths.length - 1]));
  const copies = setsOf(buffer, setting.block) * copiesOf(model, setting, model.owners[index]);
  const bram = banks * bramsOfBank(bankBits, width);
  // A six-input LUT selects one of four.
  return { bram: copies * bram, lut: copies * (bram * BRAM_LUTS + Math.ceil((banks - 1) / 3) * width) };
}

/** Equation 10, and the same for flip-flops and DSPs. */
function addLoop(
  total: FpgaResources,
  model: Model,
  setting: Setting,
  index: number,
  around: number,
  isInPipeline: boolean,
): void {
  const loop = model.loops[index];
  const isPipelined = isInPipeline || setting.pipeline[index];
  const [logic, copies] = [isPipelined ? loop.pipelined : loop.sequential, around * setting.unroll[index]];
  const counters = isInPipeline ? 0 : around;
  total.lut += copies * logic.lut + counters * LOOP.lut;
  total.ff += copies * logic.ff + counters * LOOP.ff;
  total.dsp += copies * logic.dsp;
  for (const child of loop.children) addLoop(total, model, setting, child, copies, isPipelined);
}

export function resourcesOf(model: Model, setting: Setting): FpgaResources {
  const total = { bram: 0, dsp: model.logic.dsp, ff: model.logic.ff, lut: model.logic.lut };
  model.loops.forEach(({ parent }, index) => parent < 0 && addLoop(total, model, setting, index, 1, false));
  model.buffers.forEach(({ isLoaded, isStored }, index) => {
    const { bram, lut } = bufferResources(model, setting, index);
    const ports = Number(isLoaded || isStored);
    total.bram += bram;
    total.lut += lut + ports * (PORT.lut + PORT.lutPerBit * setting.widths[index]);
    total.ff += ports * (PORT.ff + PORT.ffPerBit * setting.widths[index]);
  });
  return { bram: total.bram, dsp: Math.ceil(total.dsp), ff: Math.ceil(total.ff), lut: Math.ceil(total.lut) };
}

/** The share of the device, in percent, of whichever resource is scarcest. */
export function utilisationOf({ device }: Model, { bram, dsp, ff, lut }: FpgaResources): number {
  const share = (used: number, available: number): number =>
    used === 0 ? 0 : (100 * used) / Math.max(1e-3, available);
  return Math.max(
    share(bram, device.bram),
    share(dsp, device.dsp),
    share(ff, device.ff),
    share(lut, device.lut),
  );
}
