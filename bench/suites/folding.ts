import { folding } from '../../src/studies/folding/study';
import { measureDataflowStudy } from '../dataflow-study';
import type { Suite } from '../harness';

export const measure: Suite = () => measureDataflowStudy(folding, 'logic');
