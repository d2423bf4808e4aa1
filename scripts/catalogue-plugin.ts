import { type Plugin, runnerImport } from 'vite';
import type { Study } from '../src/studies/contract';
import type { StudyListing } from '../src/studies/listing';

const MODULE = 'virtual:study-catalogue';

async function listStudies(): Promise<StudyListing[]> {
  const { module } = await runnerImport<{ STUDIES: Study[] }>('./src/studies/registry.ts');
  return module.STUDIES.map(({ id, group, question, paper, examples }) => {
    const [first] = examples.filter(({ retired }) => !retired);
    return { id, group, question, paper, opensOn: { id: first.id, revision: first.revision } };
  });
}

let listings: Promise<StudyListing[]> | undefined;

/** Lists the registry's studies at build time, so that the first screen need load only one of them. */
export function cataloguePlugin(): Plugin {
  return {
    name: 'study-catalogue',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    load: async (id) =>
      id === `\0${MODULE}` ? `export default ${JSON.stringify(await (listings ??= listStudies()))}` : null,
  };
}
