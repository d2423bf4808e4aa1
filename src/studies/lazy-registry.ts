// The registry as the page and its workers see it: a definition is fetched when it is first needed.
import catalogue from 'virtual:study-catalogue';
import { InputError } from '../model/input-error';
import type { Study } from './contract';
import { type StudyListing, unknownStudy } from './listing';

export const CATALOGUE: readonly StudyListing[] = catalogue;

const modules = import.meta.glob<Record<string, Partial<Study> | undefined>>('./*/study.ts');
const loaded = new Map<string, Study>();

export async function loadStudy(id: string): Promise<Study> {
  const known = loaded.get(id);
  if (known) return known;
  if (!CATALOGUE.some((listing) => listing.id === id)) throw unknownStudy(id);
  const exported = await modules[`./${id}/study.ts`]().catch(() => {
    throw new InputError(`the study ${id} could not be loaded; check the connection and reload`);
  });
  const study = Object.values(exported).find((value) => value?.id === id && value.load) as Study;
  loaded.set(id, study);
  return study;
}

export const loadAllStudies = (): Promise<Study[]> => Promise.all(CATALOGUE.map(({ id }) => loadStudy(id)));

/** For the study of a design that has been opened. */
export function loadedStudy(id: string): Study {
  const study = loaded.get(id);
  if (!study) throw new Error(`The study ${id} was used before it was loaded`);
  return study;
}
