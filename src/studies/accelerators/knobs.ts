import * as z from 'zod';
import { INTERFACES } from '../../hardware/accelerator/configuration';
import { baselineKnob, flagKnob, methodKnob, numberKnob, setKnob } from '../knobs';
import type { ProgramInput } from '../program-input';
import { areaBudgetKnob, maxUnrollKnob, platformKnobs, topKnob } from '../program-knobs';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the knobs' type is inferred from this
export const knobSchema = (input?: ProgramInput) =>
  z.object({
    budget: areaBudgetKnob(input),
    method: methodKnob(
      'Algorithm 1, with its β rule for interfaces and its α filter.',
      'the exact front over more configurations, then a search for selections that fit only once merged.',
    ),
    merge: flagKnob({
      label: 'Merge datapaths',
      help: 'Blocks with common operations share a reconfigurable datapath, and the budget applies to the merged area. Without it the front is proved.',
      default: true,
    }),
    top: topKnob(input),
    interfaces: setKnob({
      label: 'Interfaces',
      help: 'Coupled accesses wait for memory, decoupled ones stream through a FIFO, and a scratchpad holds a copy of the array.',
      options: INTERFACES.map((value) => ({ value, label: value })),
      default: [...INTERFACES],
    }),
    maxUnroll: maxUnrollKnob(),
    ...platformKnobs(),
    alpha: numberKnob({
      label: 'Filter α',
      help: 'A solution is kept only if its area is more than α times that of the one before.',
      unit: '',
      min: 1,
      max: 4,
      default: 1.1,
      advanced: true,
      onlyFor: 'paper',
    }),
    beta: numberKnob({
      label: 'Reuse threshold β',
      help: 'An array gets a scratchpad when it is accessed at least β times as often as it has elements.',
      unit: '',
      min: 0,
      max: 1000,
      scale: 'log',
      default: 4,
      advanced: true,
      onlyFor: 'paper',
    }),
    prune: numberKnob({
      label: 'Prune below',
      help: 'Regions with less than this share of the time are not considered. The front is then no longer proved.',
      unit: '%',
      min: 0,
      max: 100,
      scale: 'log',
      default: 0,
      advanced: true,
    }),
    baseline: baselineKnob([
      { value: 'dataflow', label: 'Dataflow only (as NOVIA)' },
      { value: 'sequential', label: 'Sequential (as QsCores)' },
      { value: 'coupled', label: 'Coupled only' },
    ]),
  });

export type Knobs = z.infer<ReturnType<typeof knobSchema>>;
