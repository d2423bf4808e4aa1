import { lattice } from '../../src/studies/lattice/study';
import { measureDataflowStudy } from '../dataflow-study';
import type { Suite } from '../harness';

export const measure: Suite = () => measureDataflowStudy(lattice, 'area');
