import { type ReactElement, useEffect, useRef } from 'react';
import { newDocument } from '../../model/design-document';
import { type Study, STUDY_GROUPS } from '../../studies/contract';
import { currentExamples, exampleDocument, findExample } from '../../studies/examples';
import { CATALOGUE, loadedStudy, loadStudy } from '../../studies/lazy-registry';
import { useStudy } from '../store/derived';
import { showDialog } from '../store/dialogs';
import { currentDocument, openDocument } from '../store/document';
import { notifyError } from '../store/notices';
import { useSession } from '../store/session';
import { Icon } from '../widgets/Icon';

function takesFilesOf({ input: to }: Study, { input: from }: Study): boolean {
  // Going to the narrower kind, it depends on what the files turned out to be.
  const { sources } = useSession.getState();
  const shared = from.alsoReads === (to.alsoReads ?? to) ? from.alsoReads : undefined;
  const isOfKind = sources !== null && shared?.recognises(sources.files) === true;
  return to === from || to.alsoReads === from || isOfKind;
}

/** The input comes along if the other study can read it, unless it is just the example that this study opens on. */
function switchTo(study: Study): void {
  const { study: from, source } = currentDocument();
  if (study.id === from) return;
  const previous = loadedStudy(from);
  const fits =
    'example' in source
      ? source.example !== currentExamples(previous)[0].id && findExample(study, source) !== undefined
      : takesFilesOf(study, previous);
  openDocument(fits ? newDocument(study.id, source) : exampleDocument(study, currentExamples(study)[0]));
}

let wanted = '';

export function switchStudy(id: string): void {
  wanted = id;
  loadStudy(id).then((study) => wanted === id && switchTo(study), notifyError);
}

export function StudyList(): ReactElement {
  const current = useStudy();
  const list = useRef<HTMLElement>(null);
  useEffect(
    () => void list.current?.querySelector('[aria-current=true]')?.scrollIntoView({ block: 'nearest' }),
    [current],
  );
  const groups = STUDY_GROUPS.map((group) => ({
    group,
    studies: CATALOGUE.filter((study) => study.group === group),
  })).filter(({ studies }) => studies.length > 0);
  return (
    <nav ref={list} className="study-list" aria-label="Studies">
      <div className="study-choice">
        <span aria-hidden="true">{current.question}</span>
        <Icon name="down" />
        <select aria-label="Study" value={current.id} onChange={({ target }) => switchStudy(target.value)}>
          {groups.map(({ group, studies }) => (
            <optgroup key={group} label={group}>
              {studies.map(({ id, question }) => (
                <option key={id} value={id}>
                  {question}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </div>
      {groups.map(({ group, studies }) => (
        <div key={group}>
          <h2 className="eyebrow">{group}</h2>
          {studies.map((study) => (
            <button
              key={study.id}
              type="button"
              aria-current={study.id === current.id}
              title={`${study.paper.authors}: ${study.paper.title}`}
              onPointerEnter={() => void loadStudy(study.id).catch(() => undefined)}
              onClick={() => switchStudy(study.id)}
            >
              {study.question}
              <small>{study.paper.name}</small>
            </button>
          ))}
        </div>
      ))}
      <button type="button" className="lessons-entry" onClick={() => showDialog({ kind: 'lessons' })}>
        Lessons
        <small>Learn, or teach</small>
      </button>
    </nav>
  );
}
