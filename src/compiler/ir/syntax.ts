/** Small helpers for LLVM's textual syntax. */

const OPENERS = '([{<';
const CLOSERS = ')]}>';

/** A local or global name without its sigil, quoted or not. */
export const NAME = String.raw`(?:"[^"]*"|[-\w$.]+)`;

/** The index just past the bracket that closes the one at `open`. */
export function skipBrackets(text: string, open: number): number {
  let depth = 0;
  for (let at = open; at < text.length; at++) {
    if (text[at] === '"') at = Math.max(at, text.indexOf('"', at + 1));
    else if (OPENERS.includes(text[at])) depth++;
    else if (CLOSERS.includes(text[at]) && --depth === 0) return at + 1;
  }
  return text.length;
}

/** Splits at the commas that stand outside all brackets and quotes. */
export function splitList(text: string): string[] {
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '"') at = Math.max(at, text.indexOf('"', at + 1));
    else if (OPENERS.includes(text[at])) at = skipBrackets(text, at) - 1;
    else if (text[at] === ',') {
      parts.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  const last = text.slice(start).trim();
  return last ? [...parts, last] : parts;
}

/** Splits "type rest" after the type. */
export function takeType(text: string): [type: string, rest: string] {
  const end = OPENERS.includes(text[0])
    ? skipBrackets(text, 0)
    : (/^(%"[^"]*"|\S+)/.exec(text)?.[0].length ?? 0);
  return [text.slice(0, end), text.slice(end).trim()];
}

/** Decodes the \XX escapes of a quoted string as UTF-8. */
export function unescapeString(text: string): string {
  return text.replace(/(\\[0-9A-F]{2})+|\\\\/g, (run) =>
    run === '\\\\'
      ? '\\'
      : new TextDecoder().decode(Uint8Array.from(run.slice(1).split('\\'), (hex) => parseInt(hex, 16))),
  );
}
