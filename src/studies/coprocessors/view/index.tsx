import { configurationPart } from '../../../model/jobs';
import type { StudyView } from '../../../ui/view-contract';
import type { JobsInput } from '../../jobs-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { JobTable } from './JobTable';
import { SchedulePicture } from './SchedulePicture';

export const view: StudyView<JobsInput, Knobs, Design, Detail> = {
  title: 'Schedule and FPGA',
  Picture: SchedulePicture,
  Details: JobTable,
  partsOf: ({ processors }) =>
    processors
      .flat()
      .flatMap(({ job, configuration }) => (configuration ? configurationPart(job, configuration) : [])),
  linesOf: ({ processors }) =>
    new Map(
      processors.flatMap((slots, index) =>
        slots.map(({ job, configuration }) => [
          job,
          `P${index + 1}, ${configuration ? `configuration ${configuration}` : 'software'}`,
        ]),
      ),
    ),
};
