import { deflateSync, Inflate } from 'fflate';
import { fromBase64, toBase64Url } from './base64';
import {
  DESIGN_FORMAT,
  DESIGN_VERSION,
  type DesignDocument,
  newerVersionError,
  readDocument,
} from './design-document';
import { checksum } from './digest';
import { InputError } from './input-error';

/** Chat and mail programs mangle longer links, so past this the page offers the design as a file. */
export const SAFE_LINK_CHARACTERS = 8000;
/** Browsers refuse addresses much longer than this. */
export const MOST_LINK_CHARACTERS = 1_000_000;
const MOST_INFLATED_BYTES = 64 * 2 ** 20;
/** Deflate expands at most a thousandfold, so a bomb is caught within a few MiB of the limit. */
const SLICE_BYTES = 4096;

/** `v`, the version, then the payload's length and checksum in base 36, then the deflated JSON. */
const FRAGMENT = /^v(\d+)(?:\.([0-9a-z]+)\.([0-9a-z]+)\.([\w-]*))?/;

/** The fragment of a link, without its `#`. */
export function encodeLink({ format, version, ...content }: DesignDocument): string {
  const packed = deflateSync(new TextEncoder().encode(JSON.stringify(content)), { level: 6 });
  const payload = toBase64Url(packed);
  return `v${version}.${payload.length.toString(36)}.${checksum(packed).toString(36)}.${payload}`;
}

export function looksLikeLink(text: string): boolean {
  return /^<?[a-z][a-z\d+.-]*:\/\/|(^|#)v\d+\.[0-9a-z]+\.[0-9a-z]+\./.test(text.trim());
}

function inflate(packed: Uint8Array): string {
  const decoder = new TextDecoder();
  let text = '';
  let bytes = 0;
  const inflater = new Inflate((chunk) => {
    bytes += chunk.length;
    if (bytes > MOST_INFLATED_BYTES)
      throw new InputError(
        `this link unpacks to more than the limit of ${MOST_INFLATED_BYTES / 2 ** 20} MiB`,
      );
    text += decoder.decode(chunk, { stream: true });
  });
  for (let at = 0; at < packed.length; at += SLICE_BYTES)
    inflater.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
  return text;
}

/** Takes a whole link or its fragment. Line breaks within it, and punctuation after it, are passed over. */
export function decodeLink(link: string): DesignDocument {
  const fragment = link.slice(link.indexOf('#') + 1).replace(/\s|%0[AD]|%20/gi, '');
  const [, version, length, sum, rest] = FRAGMENT.exec(fragment) ?? [];
  if (version === undefined)
    throw new InputError('this link holds no design: the part after # is missing, or was cut short');
  if (Number(version) > DESIGN_VERSION) throw newerVersionError(Number(version));
  const expected = parseInt(length, 36);
  if (rest === undefined || rest.length < expected) {
    const missing = rest === undefined ? 'most of it is' : `${expected - rest.length} of its characters are`;
    throw new InputError(
      `this link was cut short, perhaps by a mail program: ${missing} missing. Ask for it again, or for the design file`,
    );
  }
  let content: unknown;
  try {
    const packed = fromBase64(rest.slice(0, expected));
    if (checksum(packed).toString(36) !== sum) throw new Error('checksum');
    content = JSON.parse(inflate(packed));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('this link is damaged: some of its characters were changed on the way');
  }
  return readDocument({ ...(content as object), format: DESIGN_FORMAT, version: Number(version) });
}
