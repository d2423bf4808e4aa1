import { type Diagnostic, InputError, type Place, warning } from '../model/input-error';
import { bytesOf, type SourceFile } from '../model/source-file';
import { formatMebibytes, MOST_TEXT_CHARACTERS } from './limits';

const MARKS: [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];

/** Without a mark, UTF-16 shows as a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  const mostly = (count: number): boolean => count > 0.4 * sample.length;
  if (bytes.length % 2 === 1 || mostly(zeros[0]) === mostly(zeros[1])) return undefined;
  return mostly(zeros[1]) ? 'utf-16le' : 'utf-16be';
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}

// eslint-disable-next-line no-control-regex -- control characters are what sets binary data apart
const CONTROL = /[\x00-\x08\x0e-\x19]/;

function decodeUnicode(bytes: Uint8Array): string | null {
  const marked = MARKS.find(([mark]) => mark.every((byte, at) => bytes[at] === byte))?.[1];
  return decodeStrictly(bytes, marked ?? unmarkedUtf16(bytes) ?? 'utf-8');
}

/** The text of a file, however it was encoded, with \n line ends; null if it is not text. */
export function decodeText(bytes: Uint8Array): string | null {
  // Streaming, because some versions of Node otherwise decode this code page as Latin-1.
  const text = decodeUnicode(bytes) ?? new TextDecoder('windows-1252').decode(bytes, { stream: true });
  return CONTROL.test(text) ? null : text.replace(/\r\n?/g, '\n');
}

/** Text that is not Unicode does not say which code page it is in, so its reading is a guess. */
export function encodingWarnings(file: SourceFile): Diagnostic[] {
  if (typeof file.content === 'string' || decodeUnicode(file.content) !== null || textOf(file) === null)
    return [];
  return [
    warning('this is not UTF-8, so Windows-1252 is assumed; if names look wrong, save it as UTF-8', {
      file: file.name,
    }),
  ];
}

export function textOf({ content }: SourceFile): string | null {
  return typeof content === 'string' ? content : decodeText(content);
}

/**
 * Makes a file of the user's bytes without losing any: the content is a string only where that string is
 * those bytes in UTF-8. A C program may read its input files byte by byte, so readers decode with `textOf`.
 */
export function sourceFileOf(name: string, bytes: Uint8Array): SourceFile {
  const hasMark = MARKS[0][0].every((byte, at) => bytes[at] === byte);
  const text = hasMark || bytes.includes(0x0d) ? null : decodeStrictly(bytes, 'utf-8');
  return { name, content: text === null || CONTROL.test(text) ? bytes : text };
}

/** The text of a file that is about to be parsed. */
export function requireText(file: SourceFile): string {
  const text = textOf(file);
  const place = { file: file.name };
  if (text === null) {
    const bytes = bytesOf(file);
    const line =
      bytes
        .subarray(
          0,
          bytes.findIndex((byte) => CONTROL.test(String.fromCharCode(byte))),
        )
        .filter((byte) => byte === 0x0a).length + 1;
    throw new InputError('this is not plain text: it holds a NUL or another control character', {
      ...place,
      line,
    });
  }
  requireSize(text, place);
  return withoutWrapping(text);
}

/** Drops what pasting leaves around a text, a byte-order mark, a Markdown fence or a terminal's colour codes, and DOS's closing Ctrl-Z. Lines keep their numbers. */
export function withoutWrapping(text: string): string {
  // eslint-disable-next-line no-control-regex -- Ctrl-Z and Escape
  const plain = text.replace(/^\uFEFF+|\x1a$|\x1b\[[\d;]*[mK]/g, '').replace(/\r\n?/g, '\n');
  return plain.trimStart().startsWith('```') ? plain.replace(/^```.*$/gm, '') : plain;
}

export function requireSize(text: string, place: Place): void {
  if (text.length > MOST_TEXT_CHARACTERS)
    throw new InputError(
      `the text is longer than the limit of ${formatMebibytes(MOST_TEXT_CHARACTERS)}`,
      place,
    );
}
