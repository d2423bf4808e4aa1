import { rateLaws } from '../../src/studies/rate-laws/study';
import { measureDataflowStudy } from '../dataflow-study';
import type { Suite } from '../harness';

export const measure: Suite = () => measureDataflowStudy(rateLaws, 'slices');
