import { expect, it } from 'vitest';
import { readAsset } from '../cli/assets';
import { digestOf } from '../model/digest';
import { encodeLink } from '../model/link';
import { exampleDocument, readExample } from './examples';
import { STUDIES } from './registry';

const examples = STUDIES.flatMap((study) => study.examples.map((example) => ({ study, example })));

it('links to an example in under 200 characters, with room for the host and a setting', () => {
  for (const { study, example } of examples) {
    const document = { ...exampleDocument(study, example), knobs: { [study.constraint.knob]: 123_456 } };
    expect(`https://university.example.org/paretoscope/#${encodeLink(document)}`.length).toBeLessThan(200);
  }
});

// Links name examples by revision. Lines may be added to this record, but a released one never changes.
it.each(STUDIES)('$id has not changed or dropped any revision of an example', async (study) => {
  const lines = study.examples.map(
    async (example) =>
      `${example.id} ${example.revision} ${digestOf(await readExample(example, readAsset))}\n`,
  );
  await expect((await Promise.all(lines)).sort().join('')).toMatchFileSnapshot(
    `fixtures/example-revisions/${study.id}.txt`,
  );
});
