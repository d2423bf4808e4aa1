import { create } from 'zustand';
import { diagnosticsOf, formatDiagnostic } from '../../model/input-error';

export interface Notice {
  tone: 'info' | 'warning' | 'error';
  text: string;
}

const INFO_MS = 4000;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

/** Warnings and errors stay until they are dismissed. */
export function notify(tone: Notice['tone'], text: string): void {
  const notice = { tone, text };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.text !== text).slice(-3), notice],
  }));
  if (tone === 'info') setTimeout(() => dismiss(notice), INFO_MS);
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function notifyError(error: unknown): void {
  const lines = diagnosticsOf(error).map((diagnostic) =>
    diagnostic.file ? formatDiagnostic(diagnostic) : `${capitalised(diagnostic.message)}.`,
  );
  notify('error', lines.join('\n'));
}
