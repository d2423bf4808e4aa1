import { stringify } from 'yaml';
import {
  type DesignDocument,
  type DesignState,
  designStateSchema,
  newDocument,
  type StoredLesson,
} from '../model/design-document';
import { largest } from '../search/collections';
import { readLesson } from './read-lesson';
import { changed, stageOf } from './stages';

export const documentOf = (design: DesignState, lesson?: StoredLesson): DesignDocument => ({
  ...newDocument(design.study, design.source),
  ...designStateSchema.parse(design),
  lesson,
});

/** As a student first sees it. */
export function freshLesson({ text, start }: Pick<StoredLesson, 'text' | 'start'>): DesignDocument {
  return documentOf(stageOf(readLesson(text), start, 0).design, { text, start, step: 0 });
}

/** Around the design that the file carries or names, or failing that the one in hand. */
export function lessonFromMarkdown(markdown: string, inHand: DesignState): DesignDocument {
  const text = markdown
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .trim();
  const { carried, frontMatter } = readLesson(text);
  if (carried) {
    const [from, to] = carried.lines;
    return freshLesson({
      text: `${text
        .split('\n')
        .toSpliced(from, to - from)
        .join('\n')
        .trim()}\n`,
      start: carried.design,
    });
  }
  const { study, example, revision } = frontMatter ?? {};
  const named =
    study && example && changed({ study, source: { files: [] }, knobs: {} }, { example, revision });
  return freshLesson({ text: `${text}\n`, start: designStateSchema.parse(named || inHand) });
}

/** The text, with the design that it is written around, so that the file stands alone. */
export function lessonAsMarkdown({ text, start }: StoredLesson): string {
  if (readLesson(text).carried) return text;
  const design = stringify(documentOf(start), { lineWidth: 0, aliasDuplicateObjects: false });
  const fence = '`'.repeat(largest(design.matchAll(/`+/g), ([run]) => run.length + 1, 3));
  return `${text.trimEnd()}\n\n${fence}design\n${design}${fence}\n`;
}
