import type { StudyView } from '../../../ui/view-contract';
import type { CoreGraphInput } from '../../core-graph-input';
import type { Design } from '../design';
import type { Detail } from '../explain';
import type { Knobs } from '../knobs';
import { Matrix } from './Matrix';
import { MatrixTables } from './MatrixTables';
import { coreParts } from './props';
import './matrix.css';

export const view: StudyView<CoreGraphInput, Knobs, Design, Detail> = {
  title: 'Bus matrix',
  Picture: Matrix,
  Details: MatrixTables,
  partsOf: ({ clusters }) => coreParts(clusters.flatMap(({ slaves }) => slaves)),
};
