import type { StudyView } from '../../../ui/view-contract';
import type { AccessGraphInput } from '../../access-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { PartitionDetails } from './PartitionDetails';
import { PartsPicture } from './PartsPicture';
import './partition.css';

export const view: StudyView<AccessGraphInput, Knobs, Design, Detail> = {
  title: 'Parts',
  Picture: PartsPicture,
  Details: PartitionDetails,
  partsOf: ({ parts }) =>
    parts.flatMap(({ component, objects }) =>
      component.startsWith('asic') ? objects.map((name) => `object:${name}`) : [],
    ),
  linesOf: ({ parts }) =>
    new Map(parts.flatMap(({ component, objects }) => objects.map((name) => [name, component]))),
};
