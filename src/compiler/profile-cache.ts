import { digestOf } from '../model/digest';
import type { Program } from '../model/program';
import type { Sources } from '../model/source-file';

export const PROFILES_FOLDER = 'profiles';

/** File names by the digest of the sources. */
export type ProfileIndex = Record<string, string | undefined>;

/** The profile that the build made of exactly these sources, if it made one. */
export async function prebuiltProfile(
  sources: Sources,
  readAsset: (path: string) => Promise<Uint8Array>,
): Promise<Program | undefined> {
  const readJson = async (name: string): Promise<unknown> =>
    JSON.parse(new TextDecoder().decode(await readAsset(`${PROFILES_FOLDER}/${name}`)));
  try {
    const name = ((await readJson('index.json')) as ProfileIndex)[digestOf(sources)];
    return name === undefined ? undefined : ((await readJson(name)) as Program);
  } catch {
    // It is only a cache: without it the program is compiled.
    return undefined;
  }
}
