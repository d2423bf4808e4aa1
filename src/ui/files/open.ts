import { looksLikeC, looksLikeCpp } from '../../compiler/project';
import { isDesignFile, isLessonFile, readDesignFile } from '../../formats/own-formats';
import { type DesignDocument, newDocument, storeSources } from '../../model/design-document';
import { InputError } from '../../model/input-error';
import { decodeLink, looksLikeLink } from '../../model/link';
import { baseName, NO_BUILD_OPTIONS, type SourceFile, type Sources } from '../../model/source-file';
import type { Study } from '../../studies/contract';
import { isTechnologyFile } from '../../studies/program-input';
import { loadAllStudies, loadedStudy, loadStudy } from '../../studies/lazy-registry';
import { showPlace } from '../editor/place';
import { showDialog } from '../store/dialogs';
import { currentDocument, openDocument } from '../store/document';
import { notify, notifyError } from '../store/notices';
import { editSources } from '../store/reading';
import { useSession } from '../store/session';
import { type Offered, readOffered } from './gather';

const MOST_QUESTIONS_TOLD = 2;

export async function openStored(document: DesignDocument): Promise<void> {
  await loadStudy(document.study);
  openDocument(document);
}

export function openInStudy(study: Study, sources: Sources, title: string): void {
  openDocument(newDocument(study.id, storeSources(sources, title)));
  showPlace({ file: sources.files.find(({ name }) => baseName(name) === title)?.name });
}

function titleFor(files: readonly SourceFile[]): string {
  const [folder, ...rest] = files[0].name.split('/');
  const isOneFolder =
    rest.length > 0 && files.length > 1 && files.every(({ name }) => name.startsWith(`${folder}/`));
  return isOneFolder ? folder : baseName((files.find(({ name }) => !name.endsWith('.h')) ?? files[0]).name);
}

/** A file replaces the one of the same name, and a technology file replaces the other technology file. */
function addToInput(files: SourceFile[]): void {
  const { sources } = useSession.getState();
  if (!sources) return;
  const isReplaced = (old: SourceFile): boolean =>
    files.some((file) => file.name === old.name || (isTechnologyFile(file) && isTechnologyFile(old)));
  editSources({ ...sources, files: [...sources.files.filter((old) => !isReplaced(old)), ...files] });
  notify('info', `Added ${files.map(({ name }) => name).join(', ')} to the input.`);
}

async function openFiles(given: SourceFile[], mode: 'open' | 'add'): Promise<void> {
  const files = await (await import('../../formats/archive')).expandArchives(given);
  if (files.length === 0) throw new InputError('there are no files in that');
  if (mode === 'add') return addToInput(files);
  if (files.length === 1 && isLessonFile(files[0]))
    return (await import('../lessons/navigate')).openLessonFile(files[0]);
  if (files.length === 1 && isDesignFile(files[0])) return openStored(readDesignFile(files[0]));
  const { isSweepFile, readSweep } = await import('../../formats/read-sweep');
  if (files.every(isSweepFile))
    return showDialog({ kind: 'sweep', title: titleFor(files), rows: files.flatMap(readSweep) });

  const all = await loadAllStudies();
  const verdicts = await Promise.all(all.map((study) => study.input.recognises(files)));
  const studies = all.filter((_, index) => verdicts[index]);
  const current = loadedStudy(currentDocument().study);
  const [sources, title] = [{ files, build: NO_BUILD_OPTIONS }, titleFor(files)];
  if (studies.length === 0) {
    const belongsToProgram = (file: SourceFile): boolean =>
      file.name.endsWith('.h') || isTechnologyFile(file);
    const isInProgram = (current.input.alsoReads ?? current.input).id === 'program';
    if (isInProgram && files.every(belongsToProgram)) return addToInput(files);
    throw new InputError(
      `no study can read this. The study ${current.id} takes ${current.input.description}. To give a program a data file, use Open, "Add files to this input"`,
      { file: title },
    );
  }
  if (!studies.includes(current) && studies.length > 1)
    return showDialog({ kind: 'choose-study', studies, sources, title });
  const study = studies.includes(current) ? current : studies[0];
  openInStudy(study, sources, title);
  const others = studies.filter((other) => other !== study);
  if (others.length > 0)
    notify(
      'info',
      others.length > MOST_QUESTIONS_TOLD
        ? `This also fits ${others.map(({ id }) => id).join(', ')}. Pick one in the list of studies.`
        : `This also fits: ${others.map(({ question }) => question).join(' ')} Pick it in the list of studies.`,
    );
}

/** Whatever goes wrong is told, and the design in hand stays. */
export function openOffered(offered: Offered[] | Promise<Offered[]>, mode: 'open' | 'add' = 'open'): void {
  Promise.resolve(offered)
    .then(readOffered)
    .then((files) => openFiles(files, mode))
    .catch(notifyError);
}

export function openPasted(text: string): void {
  const content = text.replace(/\r\n?/g, '\n');
  const open = async (): Promise<void> =>
    looksLikeLink(text)
      ? openStored(decodeLink(text))
      : openFiles(
          [{ name: `pasted.${!looksLikeC(content) ? 'txt' : looksLikeCpp(content) ? 'cpp' : 'c'}`, content }],
          'open',
        );
  open().catch(notifyError);
}
