import type { StudyView } from '../../../ui/view-contract';
import type { CoreGraphInput } from '../../core-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { BusDetails } from './BusDetails';
import { FloorplanPicture } from './FloorplanPicture';
import './floorplan.css';
import './tables.css';

export const view: StudyView<CoreGraphInput, Knobs, Design, Detail> = {
  title: 'Floorplan',
  Picture: FloorplanPicture,
  Details: BusDetails,
  // Every design has every core and carries every link, so no part of the input sets one apart.
  partsOf: () => [],
};
