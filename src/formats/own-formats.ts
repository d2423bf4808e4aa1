import { DESIGN_FORMAT, type DesignDocument, readDocument } from '../model/design-document';
import { InputError } from '../model/input-error';
import type { SourceFile } from '../model/source-file';
import { textOf } from './decode';

/** Our own formats say what they are in a `format` key, so a file is known whatever its name. */
export function declaresFormat(file: SourceFile, format: string): boolean {
  return new RegExp(`(^|[{,])[ \\t]*["']?format["']?\\s*:\\s*["']?${format}\\b`, 'm').test(
    textOf(file) ?? '',
  );
}

export const isDesignFile = (file: SourceFile): boolean => declaresFormat(file, DESIGN_FORMAT);

export const LESSON_FORMAT = 'paretoscope-lesson';

/** A saved lesson holds a design, so ask this first. */
export const isLessonFile = (file: SourceFile): boolean =>
  !textOf(file)?.trimStart().startsWith('{') &&
  (declaresFormat(file, LESSON_FORMAT) || /^(```|~~~)+ *(goal|predict|design)\s*$/m.test(textOf(file) ?? ''));

export function readDesignFile(file: SourceFile): DesignDocument {
  try {
    return readDocument(JSON.parse(textOf(file) ?? ''));
  } catch (error) {
    const cause =
      error instanceof InputError
        ? error.diagnostics[0].message
        : `the design file is damaged or cut short (${String(error)})`;
    throw new InputError(cause, { file: file.name });
  }
}

export const writeDesignFile = (document: DesignDocument): string => `${JSON.stringify(document, null, 2)}\n`;
