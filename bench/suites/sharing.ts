import { sharing } from '../../src/studies/sharing/study';
import { measureDataflowStudy } from '../dataflow-study';
import type { Suite } from '../harness';

export const measure: Suite = () => measureDataflowStudy(sharing, 'area');
