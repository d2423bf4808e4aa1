import type { StudyView } from '../../../ui/view-contract';
import { describeUnit, type Design } from '../design';
import type { Detail } from '../explain';
import type { WorkloadInput } from '../input';
import type { Knobs } from '../knobs';
import { InstructionStream } from './InstructionStream';
import { MergedNest } from './MergedNest';
import './stream.css';

export const view: StudyView<WorkloadInput, Knobs, Design, Detail> = {
  title: 'Instruction stream',
  Picture: InstructionStream,
  Details: MergedNest,
  partsOf: () => [],
  linesOf: ({ units, steps }) =>
    new Map([
      ...units.map((unit, index): [string, string] => [`Unit ${index}`, describeUnit(unit)]),
      ['Steps', String(steps?.length ?? 'dedicated')],
    ]),
};
