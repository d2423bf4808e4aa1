import { newDocument } from '../../model/design-document';

export const FIVE_REGIONS = newDocument('regions', { example: 'five-regions', revision: 1 }, { budget: 10 });

export const block = (kind: string, ...lines: string[]) => ['```' + kind, ...lines, '```'].join('\n');

/** Its first part starts at line 3. */
export const oneStep = (...parts: string[]) => ['# Title', '## Step', ...parts].join('\n');
