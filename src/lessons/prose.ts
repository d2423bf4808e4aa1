// Lesson text is untrusted. It becomes this tree, which can say nothing but the tags and addresses below.
import type { Token } from 'markdown-it';

const TAGS = [
  'p',
  'em',
  'strong',
  's',
  'code',
  'pre',
  'blockquote',
  'ul',
  'ol',
  'li',
  'table',
  'thead',
  'tbody',
  'tr',
  'th',
  'td',
  'h4',
  'br',
  'hr',
] as const;

export type Prose =
  | string
  | { tag: (typeof TAGS)[number]; children: Prose[]; start?: number }
  | { tag: 'a'; href: string; children: Prose[] }
  | { tag: 'img'; src: string; alt: string };

/** A web page, a mail address, or a design of this same page. */
const SAFE_LINK = /^(https?:\/\/|mailto:|#v\d+\.)/i;
/** It travels inside the lesson, so showing it asks nothing of any server. SVG can hold scripts and links. */
const SAFE_IMAGE = /^data:image\/(png|jpeg|gif|webp);base64,[a-z\d+/=]+$/i;
/** Emphasis can nest without end, and drawing it would overflow the stack. */
const MOST_DEPTH = 24;

export const plainText = (tokens: readonly Token[]): string =>
  tokens.map(({ content, children }) => (children ? plainText(children) : content)).join('');

type Warn = (message: string, token: Token) => void;

/** The element that a token opens, or null if only its content is kept. */
function opened(token: Token, warn: Warn): Extract<Prose, { children: unknown }> | null {
  if (token.type === 'link_open') {
    const href = String(token.attrGet('href') ?? '');
    if (SAFE_LINK.test(href)) return { tag: 'a', href, children: [] };
    warn(
      'this link is shown as plain text; a link must start with https://, http://, mailto: or a design’s #',
      token,
    );
    return null;
  }
  const tag = token.type === 'heading_open' ? 'h4' : TAGS.find((known) => known === token.tag);
  if (!tag || token.hidden) return null;
  const start = Number(token.attrGet('start') ?? NaN);
  return { tag, children: [], ...(Number.isInteger(start) ? { start } : {}) };
}

function leaf(token: Token, warn: Warn): Prose[] {
  const { type, content, children } = token;
  switch (type) {
    case 'inline':
      return proseOf(children ?? [], (message) => warn(message, token));
    case 'fence':
    case 'code_block':
      return [{ tag: 'pre', children: [content] }];
    case 'code_inline':
      return [{ tag: 'code', children: [content] }];
    case 'softbreak':
      return [' '];
    case 'hardbreak':
    case 'hr':
      return [{ tag: type === 'hr' ? 'hr' : 'br', children: [] }];
    case 'image': {
      const [src, alt] = [String(token.attrGet('src') ?? ''), plainText(children ?? [])];
      if (SAFE_IMAGE.test(src)) return [{ tag: 'img', src, alt }];
      warn('this image is not loaded; only a PNG, JPEG, GIF or WebP in a data: address is shown', token);
      return [`[image: ${alt}]`];
    }
    default:
      if (/<(\/?[a-z][a-z\d]*[\s/>]|!--)/i.test(content)) warn('HTML is shown as plain text', token);
      return [content];
  }
}

export function proseOf(tokens: readonly Token[], warn: Warn): Prose[] {
  const open: Prose[][] = [[]];
  for (const token of tokens) {
    const siblings = open[open.length - 1];
    if (token.nesting === 1) {
      const element = open.length < MOST_DEPTH ? opened(token, warn) : null;
      if (element) siblings.push(element);
      open.push(element?.children ?? siblings);
    } else if (token.nesting === -1) open.pop();
    else for (const piece of leaf(token, warn)) siblings.push(piece);
  }
  return open[0];
}
