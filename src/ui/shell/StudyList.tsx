import type { ReactElement } from 'react';
import { newDocument } from '../../model/design-document';
import { type Study, STUDY_GROUPS } from '../../studies/contract';
import { currentExamples, exampleDocument, findExample } from '../../studies/examples';
import { requireStudy, STUDIES } from '../../studies/registry';
import { useStudy } from '../store/derived';
import { currentDocument, openDocument } from '../store/document';
import { useSession } from '../store/session';

function takesFilesOf({ input: to }: Study, { input: from }: Study): boolean {
  // Going to the narrower kind, it depends on what the files turned out to be.
  const { sources } = useSession.getState();
  const isOfKind = from.alsoReads === to && sources !== null && to.recognises(sources.files) === true;
  return to === from || to.alsoReads === from || isOfKind;
}

/** The input comes along if the other study can read it, unless it is just the example that this study opens on. */
export function switchStudy(study: Study): void {
  const { study: from, source } = currentDocument();
  if (study.id === from) return;
  const previous = requireStudy(from);
  const fits =
    'example' in source
      ? source.example !== currentExamples(previous)[0].id && findExample(study, source) !== undefined
      : takesFilesOf(study, previous);
  openDocument(fits ? newDocument(study.id, source) : exampleDocument(study, currentExamples(study)[0]));
}

export function StudyList(): ReactElement {
  const current = useStudy();
  const groups = STUDY_GROUPS.map((group) => ({
    group,
    studies: STUDIES.filter((study) => study.group === group),
  }));
  return (
    <nav className="study-list" aria-label="Studies">
      {groups
        .filter(({ studies }) => studies.length > 0)
        .map(({ group, studies }) => (
          <div key={group}>
            <h2 className="eyebrow">{group}</h2>
            {studies.map((study) => (
              <button
                key={study.id}
                type="button"
                aria-current={study === current}
                title={`${study.paper.authors}: ${study.paper.title}`}
                onClick={() => switchStudy(study)}
              >
                {study.question}
                <small>{study.paper.name}</small>
              </button>
            ))}
          </div>
        ))}
    </nav>
  );
}
