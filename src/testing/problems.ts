import { readAsset } from '../cli/assets';
import { prebuiltProfile } from '../compiler/profile-cache';
import { profileProgram } from '../compiler/profile-program';
import type { KnobValues } from '../model/design-document';
import { NO_BUILD_OPTIONS, type Sources } from '../model/source-file';
import type { Choices, Services, Study, StudyInput } from '../studies/contract';
import { currentExamples, readExample } from '../studies/examples';
import { type AnyProblem, finalFront } from '../studies/front';
import { resolveKnobs } from '../studies/knobs';

/** Compiles in this thread, which keeps Clang loaded from one program to the next. */
export const services: Services = {
  profile: async (sources) => (await prebuiltProfile(sources, readAsset)) ?? profileProgram(sources),
};

export function sourcesOfText(
  files: Record<string, string | Uint8Array>,
  build: Partial<Sources['build']> = {},
): Sources {
  return {
    files: Object.entries(files).map(([name, content]) => ({ name, content })),
    build: { ...NO_BUILD_OPTIONS, ...build },
  };
}

export function exampleSources(study: Study, id: string) {
  return readExample(
    currentExamples(study).find((example) => example.id === id)!,
    readAsset,
  );
}

export async function exampleInput(study: Study, id: string) {
  return study.input.read(await exampleSources(study, id), services);
}

export function problemOf(
  study: Study,
  input: StudyInput,
  given: KnobValues = {},
  choices: Partial<Choices> = {},
): AnyProblem {
  const { knobs, faults } = resolveKnobs(study.knobs(input), given);
  if (faults.length > 0) throw new Error(faults[0]);
  return { input, knobs, choices: { forced: [], forbidden: [], ...choices } };
}

export async function solved(
  study: Study,
  input: StudyInput,
  given: KnobValues = {},
  choices: Partial<Choices> = {},
) {
  return finalFront(study, await study.load(), problemOf(study, input, given, choices));
}
