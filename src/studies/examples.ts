import { sourceFileOf } from '../formats/decode';
import {
  type DesignDocument,
  type DesignSource,
  type DesignState,
  newDocument,
  restoreSources,
} from '../model/design-document';
import { InputError } from '../model/input-error';
import { NO_BUILD_OPTIONS, type Sources } from '../model/source-file';
import type { Choices, Example, Study } from './contract';

/** Reads a file that ships with the app, by its path under public/. */
export type AssetReader = (path: string) => Promise<Uint8Array>;

export const currentExamples = (study: Study): Example[] => study.examples.filter(({ retired }) => !retired);

export function exampleDocument(study: Study, { id, revision }: Example): DesignDocument {
  return newDocument(study.id, { example: id, revision });
}

export function findExample(study: Study, source: DesignSource): Example | undefined {
  return 'example' in source
    ? study.examples.find(({ id, revision }) => id === source.example && revision === source.revision)
    : undefined;
}

export async function readExample(
  { folder, files, build }: Example,
  readAsset: AssetReader,
): Promise<Sources> {
  const read = files.map(async (name) => sourceFileOf(name, await readAsset(`examples/${folder}/${name}`)));
  return { files: await Promise.all(read), build: build ?? NO_BUILD_OPTIONS };
}

export async function sourcesOf(
  study: Study,
  source: DesignSource,
  readAsset: AssetReader,
): Promise<Sources> {
  if (!('example' in source)) return restoreSources(source);
  const example = findExample(study, source);
  if (!example) {
    throw new InputError(
      `${study.id} has no example ${source.example} at revision ${source.revision}; it may come from a newer Paretoscope`,
    );
  }
  return readExample(example, readAsset);
}

export const choicesOf = ({ forced = [], forbidden = [] }: DesignState): Choices => ({
  forced,
  forbidden,
});
