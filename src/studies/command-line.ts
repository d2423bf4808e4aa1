import type { DesignDocument } from '../model/design-document';
import { encodeLink, SAFE_LINK_CHARACTERS } from '../model/link';
import type { Study } from './contract';
import { findExample } from './examples';
import { formatKnobText } from './knobs';

/** For a POSIX shell. Inside single quotes nothing is special but the quote itself. */
export function shellWord(word: string): string {
  return /^[\w=.,:+/@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/**
 * The command that prints what the page shows. An example is named with its knobs; anything else travels
 * as a link, or past a link's safe length as the design file, which the user then has to save.
 */
export function commandFor(
  study: Study,
  document: DesignDocument,
  designFile: string,
): { command: string; needsFile: boolean } {
  const example = findExample(study, document.source);
  const line = (words: string[]): string => ['paretoscope', 'run', ...words].map(shellWord).join(' ');
  if (example && !example.retired && !document.point && document.edited === undefined) {
    const settings = Object.entries(document.knobs).flatMap(([key, value]) => [
      '--set',
      `${key}=${formatKnobText(value)}`,
    ]);
    const choices = [
      ...(document.forced ?? []).map((key) => `--force=${key}`),
      ...(document.forbidden ?? []).map((key) => `--forbid=${key}`),
    ];
    return { command: line([study.id, '--example', example.id, ...settings, ...choices]), needsFile: false };
  }
  const link = `#${encodeLink(document)}`;
  const needsFile = link.length > SAFE_LINK_CHARACTERS;
  return { command: line([needsFile ? designFile : link]), needsFile };
}
