import { Composer, CST, type Document, isNode, isScalar, Lexer, Parser, visit } from 'yaml';
import type * as z from 'zod';
import { InputError, type Place } from '../model/input-error';
import { formatCount } from '../model/quantity';
import { requireSize } from './decode';
import { MOST_ALIASES, MOST_NESTING } from './limits';
import { locator } from './lines';
import { quoted } from './numbers';

export interface StructuredFile {
  data: unknown;
  /** Where a value stands, or failing that the nearest thing that holds it. */
  placeOf(path: readonly PropertyKey[]): Place;
  /** A plain value as it was written: `007` where `data` has 7. */
  spellingOf(path: readonly PropertyKey[]): string | undefined;
}

type PlaceAt = (offset: number) => Place;

/** The library's own parse, stopped at the first token that is past a limit. */
function* boundedTokens(text: string, placeAt: PlaceAt): Generator<CST.Token> {
  const parser = new Parser();
  let aliases = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and the value being read.
    if (parser.stack.length > MOST_NESTING + 2)
      throw new InputError(
        `values are nested deeper than the limit of ${MOST_NESTING}`,
        placeAt(parser.offset),
      );
    if (CST.tokenType(lexeme) === 'alias' && ++aliases > MOST_ALIASES)
      throw new InputError(
        `there are more aliases than the limit of ${formatCount(MOST_ALIASES)}`,
        placeAt(parser.offset),
      );
  }
  yield* parser.end();
}

/** The library's check for repeated keys takes quadratic time, and it lets a value contain itself. */
function checkKeysAndAliases(document: Document, placeAt: PlaceAt): void {
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<string>();
      for (const key of items.map((pair) => pair.key).filter(isScalar)) {
        const name = String(key.value);
        if (seen.has(name))
          throw new InputError(`the key ${quoted(name)} is given twice`, placeAt(key.range?.[0] ?? 0));
        seen.add(name);
      }
    },
    Alias(_, { source, range }, ancestors) {
      if (ancestors.some((node) => isNode(node) && 'anchor' in node && node.anchor === source))
        throw new InputError(`*${source} stands inside the value that it names`, placeAt(range?.[0] ?? 0));
    },
  });
}

/** Hand-written JSON often has lines of // comments. */
export const withYamlComments = (text: string): string =>
  /^[{/]/.test(text.trimStart()) ? text.replace(/^([ \t]*)\/\//gm, '$1# ') : text;

/** Reads YAML or JSON, keeping the lines for later complaints. */
export function parseStructured(file: string, written: string): StructuredFile {
  requireSize(written, { file });
  const text = withYamlComments(written);
  const placeAt = locator(file, text);
  let data: unknown;
  let document: Document;
  try {
    const composer = new Composer({ logLevel: 'silent', uniqueKeys: false, merge: true });
    const [first, second] = composer.compose(boundedTokens(text, placeAt), true, text.length);
    document = first;
    const [error] = document.errors;
    if (error) throw new InputError(error.message, placeAt(error.pos[0]));
    if (second?.contents && second.contents.range[1] > second.contents.range[0])
      throw new InputError('a second document starts here; give only one', placeAt(second.range[0]));
    checkKeysAndAliases(document, placeAt);
    data = document.toJS({ maxAliasCount: MOST_ALIASES + 1 });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`cannot be read as YAML or JSON (${(error as Error).message})`, { file });
  }
  const placeOf = (path: readonly PropertyKey[]): Place => {
    const node = path.length > 0 ? document.getIn(path, true) : document.contents;
    if (isNode(node) && node.range) return placeAt(node.range[0]);
    return path.length > 0 ? placeOf(path.slice(0, -1)) : { file };
  };
  const spellingOf = (path: readonly PropertyKey[]): string | undefined => {
    const node = document.getIn(path, true);
    return isScalar(node) ? node.source : undefined;
  };
  return { data, placeOf, spellingOf };
}

/** Checks a file against a schema, naming each fault's path and line. */
export function validate<Value>(schema: z.ZodType<Value>, { data, placeOf }: StructuredFile): Value {
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.slice(0, 10).map((issue) => ({
      severity: 'error',
      message: issue.path.length > 0 ? `${issue.path.join('.')}: ${issue.message}` : issue.message,
      ...placeOf(issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path),
    })),
  );
}
