import type { Program } from '../../../model/program';
import { regionAtLine, regionPart } from '../program/regions';

/** The key that lights a line of the source, and its loop, in every pane. */
export function partAtLine(program: Program, file: string, line: number): string {
  return regionPart(regionAtLine(program, file, line) ?? 0);
}
