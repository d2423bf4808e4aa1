import { bitsOfType } from '../../model/kernel/arithmetic';
import { timeOf } from './cycles';
import { type Model, partitionsFor, type Setting } from './model';
import { resourcesOf, utilisationOf } from './resources';

/** A design whose banks follow from its unrolling: one for each copy, times `shares`. */
export interface Draft extends Omit<Setting, 'partitions'> {
  shares?: number[][];
}

export interface Trial {
  draft: Draft;
  setting: Setting;
  cycles: number;
  computing: number;
  utilisation: number;
  /** Tells apart designs whose scarcest resource is the same. */
  bulk: number;
}

export const plainDraft = ({ loops, buffers }: Model): Draft => ({
  unroll: loops.map(() => 1),
  pipeline: loops.map(() => false),
  block: 1,
  widths: buffers.map(({ array }) => bitsOfType(array.type)),
});

/** Puts drafts through the model, and counts the work. */
export class Trials {
  count = 0;

  constructor(readonly model: Model) {}

  of(draft: Draft): Trial {
    const { model } = this;
    const { unroll, block, widths } = draft;
    this.count++;
    // A loop that makes a single pass has nothing to overlap.
    const pipeline = draft.pipeline.map(
      (isOn, loop) => isOn && unroll[loop] !== model.loops[loop].shape.trips,
    );
    const setting = {
      unroll,
      pipeline,
      block,
      widths,
      partitions: partitionsFor(model, unroll, block, draft.shares),
    };
    const [{ cycles, computing }, resources] = [timeOf(model, setting), resourcesOf(model, setting)];
    const { bram, dsp, lut } = model.device;
    const bulk = resources.bram / (bram || 1) + resources.dsp / (dsp || 1) + resources.lut / (lut || 1);
    return {
      draft,
      setting,
      cycles: Math.round(cycles),
      computing,
      utilisation: utilisationOf(model, resources),
      bulk,
    };
  }
}
