import type { SourceFile } from '../model/source-file';
import { DEFAULT_TECHNOLOGY, type Technology, technologySchema } from '../model/technology';
import { isRecord } from '../search/collections';
import { requireText } from './decode';
import { parseStructured, validate } from './structured';

function overlay(base: unknown, changes: unknown): unknown {
  if (!isRecord(base) || !isRecord(changes)) return changes;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(changes).map(([key, value]) => [key, overlay(base[key], value)])),
  };
}

/** A technology file need only give what differs from the built-in one. A list is replaced whole. */
export function readTechnology(file: SourceFile): Technology {
  const parsed = parseStructured(file.name, requireText(file));
  return validate(technologySchema, {
    ...parsed,
    data: overlay({ ...DEFAULT_TECHNOLOGY, name: file.name, credits: [] }, parsed.data),
  });
}
