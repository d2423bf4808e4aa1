import { InputError } from '../model/input-error';
import type { Example, Study } from './contract';

/** What the page shows of a study that it has not loaded. */
export interface StudyListing extends Pick<Study, 'id' | 'group' | 'question' | 'paper'> {
  opensOn: Pick<Example, 'id' | 'revision'>;
}

export const unknownStudy = (id: string): InputError =>
  new InputError(`there is no study ${id}; the design may come from a newer Paretoscope`);
