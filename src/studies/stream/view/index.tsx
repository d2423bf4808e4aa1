import type { StudyView } from '../../../ui/view-contract';
import type { LoopGraphInput } from '../../loop-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { PipelineDetails } from './PipelineDetails';
import { PipelinePicture } from './PipelinePicture';
import './stream.css';

export const view: StudyView<LoopGraphInput, Knobs, Design, Detail> = {
  title: 'Accelerators and buffers',
  Picture: PipelinePicture,
  Details: PipelineDetails,
  partsOf: () => [],
  linesOf: ({ accelerators, buffers }) =>
    new Map([
      ...accelerators.flatMap((own, index) =>
        own.map(({ loop, interval }) => [loop, `A${index + 1}, interval ${interval}`] as const),
      ),
      ...buffers.map(({ array, count }) => [`Buffers of ${array}`, String(count)] as const),
    ]),
};
