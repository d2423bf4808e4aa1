import type { ReactElement } from 'react';
import { type KnobValues, newDocument, storeSources } from '../../model/design-document';
import { NO_BUILD_OPTIONS } from '../../model/source-file';
import type { HandOff } from '../../studies/contract';
import { findExample } from '../../studies/examples';
import { CATALOGUE, loadStudy } from '../../studies/lazy-registry';
import { explainer, jobOf } from '../clients/solver';
import { currentDerived } from '../store/derived';
import { currentDocument, openDocument } from '../store/document';
import { notifyError } from '../store/notices';
import { titleOf } from '../store/reading';

/** Opens a new design, so Back and Undo return to this one. */
async function carryOver(
  { export: id, knobs = {} }: HandOff,
  design: unknown,
  target: string,
): Promise<void> {
  const [{ study, result }, document] = [currentDerived(), currentDocument()];
  if (!result) return;
  const next = await loadStudy(target);
  const title = titleOf(document);
  let source = findExample(next, document.source) ? document.source : storeSources(result.sources, title);
  if (id) {
    const name = `${id}.${study.exports?.find((each) => each.id === id)?.extension}`;
    const files = [{ name, content: await explainer.exportDesign(jobOf(result), design, id) }];
    source = storeSources({ files, build: NO_BUILD_OPTIONS }, `${title}, ${id.replaceAll('-', ' ')}`);
  }
  const known = next.knobs().shape;
  const carried = Object.entries(knobs).filter(([key, value]) => key in known && value !== undefined);
  openDocument({ ...newDocument(target, source), knobs: Object.fromEntries(carried) as KnobValues });
}

export function HandOffs({
  handOffs,
  design,
}: {
  handOffs: readonly HandOff[];
  design: unknown;
}): ReactElement {
  return (
    <div className="hand-offs" role="group" aria-label="Carry over to another study">
      {handOffs.map((handOff) => (
        <p key={handOff.label}>
          {handOff.label} →{' '}
          {CATALOGUE.filter(({ id }) => handOff.studies.includes(id)).map(({ id, question }) => (
            <button
              key={id}
              type="button"
              className="chip"
              title={question}
              onClick={() => void carryOver(handOff, design, id).catch(notifyError)}
            >
              {id}
            </button>
          ))}
        </p>
      ))}
    </div>
  );
}
