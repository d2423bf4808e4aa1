import type { DesignSource } from '../model/design-document';
import type { BuildOptions, Sources } from '../model/source-file';
import type { Study } from '../studies/contract';
import { currentExamples, sourcesOf } from '../studies/examples';
import { type Invocation, UsageError } from './arguments';
import { readAsset } from './assets';
import { readSources } from './read-files';

/** A stored source, with the command line's build options added to its own. */
export async function storedSources(
  study: Study,
  source: DesignSource,
  extra: BuildOptions,
): Promise<Sources> {
  const { files, build } = await sourcesOf(study, source, readAsset);
  const added = await readSources([], extra);
  return {
    files: [...files, ...added.files],
    build: {
      ...build,
      ...added.build,
      includeDirectories: [...build.includeDirectories, ...extra.includeDirectories],
      defines: [...build.defines, ...extra.defines],
      arguments: extra.arguments.length > 0 ? extra.arguments : build.arguments,
    },
  };
}

/** The files on the command line, after those of its example if it names one. */
export async function namedSources(
  study: Study,
  paths: string[],
  { example: id, build }: Pick<Invocation, 'example' | 'build'>,
): Promise<Sources> {
  const examples = currentExamples(study);
  const known = `the examples are ${examples.map((example) => example.id).join(', ')}`;
  if (id === undefined) {
    if (paths.length === 0)
      throw new UsageError(`give ${study.input.description}, or --example ID; ${known}`);
    return readSources(paths, build);
  }
  const example = examples.find((candidate) => candidate.id === id);
  if (!example) throw new UsageError(`${study.id} has no example ${id}; ${known}`);
  const sources = await storedSources(study, { example: id, revision: example.revision }, build);
  return {
    ...sources,
    files: [...sources.files, ...(await readSources(paths, { ...build, stdin: undefined })).files],
  };
}
