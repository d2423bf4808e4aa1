import { currentDocument } from '../store/document';
import { titleOf } from '../store/reading';

const REVOKE_MS = 60_000;

/** Named after the design, in characters that every file system takes. */
export function fileName(what: string, extension: string): string {
  const words = `${titleOf(currentDocument()).replace(/\.\w{1,5}$/, '')} ${what}`
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ['design'];
  return `${words.join('-').slice(0, 80)}.${extension}`;
}

export function download(name: string, content: Blob | string, type = 'text/plain'): void {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(typeof content === 'string' ? new Blob([content], { type }) : content);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_MS);
}
