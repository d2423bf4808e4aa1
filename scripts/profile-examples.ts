// Profiles the example programs ahead of time, so that opening one needs no Clang.
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { profileProgram } from '../src/compiler/profile-program';
import { type ProfileIndex, PROFILES_FOLDER } from '../src/compiler/profile-cache';
import { readAsset } from '../src/cli/assets';
import { checksum, digestOf } from '../src/model/digest';
import type { Program } from '../src/model/program';
import type { Sources } from '../src/model/source-file';
import { currentExamples, readExample } from '../src/studies/examples';
import { STUDIES } from '../src/studies/registry';

const folder = `public/${PROFILES_FOLDER}`;
await mkdir(folder, { recursive: true });
const present = await readdir(folder);
const index: ProfileIndex = {};

async function profile(sources: Sources): Promise<Program> {
  const digest = digestOf(sources);
  index[digest] ??= present.find((name) => name.startsWith(digest));
  if (!index[digest]) {
    console.error(`Profiling ${sources.files.map(({ name }) => name).join(', ')}…`);
    const json = new TextEncoder().encode(JSON.stringify(await profileProgram(sources)));
    // The name changes with the content, so that no browser keeps an old profile.
    index[digest] = `${digest}-${checksum(json).toString(16)}.json`;
    await writeFile(`${folder}/${index[digest]}`, json);
  }
  return JSON.parse(
    new TextDecoder().decode(await readAsset(`${PROFILES_FOLDER}/${index[digest]}`)),
  ) as Program;
}

for (const study of STUDIES) {
  for (const example of currentExamples(study))
    await study.input.read(await readExample(example, readAsset), { profile });
}
const used = Object.values(index);
await Promise.all(present.filter((name) => !used.includes(name)).map((name) => rm(`${folder}/${name}`)));
await writeFile(`${folder}/index.json`, JSON.stringify(index));
