import { InputError } from '../model/input-error';
import type { SourceFile } from '../model/source-file';
import { requireText } from './decode';
import { locator } from './lines';

/** A standard-cell library that is fit to hand to Yosys. */
export interface Liberty {
  file: string;
  name: string;
  /** With plain line ends and no comments, line for line as in the file. */
  text: string;
}

interface Group {
  kind: string;
  name: string;
  offset: number;
  attributes: Map<string, { value: string; offset: number }>;
  groups: Group[];
}

interface Token {
  text: string;
  offset: number;
}

const COMMENT_OR_STRING = /"(?:[^"\\\n]|\\[^])*"|\/\*[^]*?\*\/|\/\/.*/g;
const TOKEN = /\\[ \t]*\n|"(?:[^"\\\n]|\\[^])*"|\/\*|[(){}:;,"\n]|(?:\[[^\]\n]*\]|[^\s(){}:;,"\\])+/g;

const unquoted = (text: string): string => text.replace(/^"|"$/g, '');
const isWord = ({ text }: Token): boolean => !/^[(){}:;,\n]?$/.test(text);

function parse(text: string, fail: (message: string, offset: number) => never): Group {
  const scanner = text.matchAll(TOKEN);
  const scan = (): Token => {
    const { 0: found = '', index: offset = text.trimEnd().length } = scanner.next().value ?? {};
    if (found === '"') fail('this string is never closed', offset);
    if (found === '/*') fail('this comment is never closed', offset);
    return found.startsWith('\\') ? scan() : { text: found, offset };
  };
  let token = scan();
  const take = (): Token => ([token] = [scan(), token])[1];
  const skip = (...texts: string[]): void => {
    while (isAt(...texts)) take();
  };
  const isAt = (...texts: string[]): boolean => texts.includes(token.text);
  const shown = (): string => (token.text ? JSON.stringify(token.text.slice(0, 40)) : 'the end of the file');
  const open: Group[] = [{ kind: '', name: '', offset: 0, attributes: new Map(), groups: [] }];

  for (skip('\n', ';'); token.text !== ''; skip('\n', ';')) {
    const parent = open[open.length - 1];
    if (token.text === '}') {
      if (open.length === 1) fail('this } closes nothing', token.offset);
      open.pop();
      take();
      continue;
    }
    if (!isWord(token)) fail(`expected a name, and found ${shown()}`, token.offset);
    const { text: kind, offset } = take();
    if (!isAt(':', '(')) fail(`expected : or ( after ${kind.slice(0, 40)}`, offset);
    const words: string[] = [];
    if (take().text === ':') {
      for (skip('\n'); !isAt(';', '\n', '}', '{', ':', '');) words.push(unquoted(take().text));
      if (words.length === 0 || token.text === ':')
        fail(`${kind} needs one value, and then a semicolon`, offset);
      parent.attributes.set(kind, { value: words.join(' '), offset });
      continue;
    }
    for (skip('\n', ',', ':'); isWord(token); skip('\n', ',', ':')) words.push(unquoted(take().text));
    if (!isAt(')')) fail(`the ( after ${kind} is not closed before ${shown()}`, offset);
    take();
    skip('\n');
    if (!isAt('{')) continue;
    take();
    open.push({ kind, name: words.join(' '), offset, attributes: new Map(), groups: [] });
    // Nothing in a pin's tables is needed here, and they are most of a file.
    if (open.length <= 4) parent.groups.push(open[open.length - 1]);
  }
  const last = open[open.length - 1];
  if (open.length > 1)
    fail(`${last.kind} (${last.name}) is never closed; is the file cut short?`, last.offset);
  return last;
}

/** Checks a Liberty file's syntax, and that it has the cells that synthesis needs. */
export function readLiberty(source: SourceFile): Liberty {
  const text = requireText(source)
    .replace(/\r\n?/g, '\n')
    .replace(COMMENT_OR_STRING, (found) => (found[0] === '"' ? found : found.replace(/[^\n]/g, ' ')));
  const fail = (message: string, offset: number): never => {
    throw new InputError(message, locator(source.name, text)(offset));
  };
  const library =
    parse(text, fail).groups.find(({ kind }) => kind === 'library') ??
    fail('this is no Liberty file: it has no library (…) { … } group', Math.max(0, text.search(/\S/)));
  const cells = library.groups.filter(({ kind }) => kind === 'cell');
  for (const { name, attributes } of cells) {
    const area = attributes.get('area');
    if (area && !(Number(area.value) >= 0))
      fail(`the area of ${name} is ${area.value}, which is no size`, area.offset);
  }
  const lacks = (what: string): never => fail(`the library ${library.name} has no ${what}`, library.offset);
  if (!cells.some(({ attributes }) => Number(attributes.get('area')?.value) > 0)) lacks('cell with an area');
  if (!cells.some(({ groups }) => groups.some(({ kind }) => kind === 'ff')))
    lacks('flip-flop: no cell has an ff group');
  return { file: source.name, name: library.name, text };
}
