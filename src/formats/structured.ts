import { isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import type * as z from 'zod';
import { InputError, type Place } from '../model/input-error';

export interface StructuredFile {
  data: unknown;
  /** Where a value stands, or failing that the nearest thing that holds it. */
  placeOf(path: readonly PropertyKey[]): Place;
  /** A plain value as it was written: `007` where `data` has 7. */
  spellingOf(path: readonly PropertyKey[]): string | undefined;
}

/** Reads YAML or JSON, keeping the lines for later complaints. */
export function parseStructured(file: string, text: string): StructuredFile {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  let data: unknown;
  let document: ReturnType<typeof parseDocument>;
  try {
    document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'silent' });
    const [error] = document.errors;
    if (error) throw new InputError(error.message, placeAt(error.pos[0]));
    data = document.toJS();
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`cannot be read as YAML or JSON (${String(error)})`, { file });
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
