import type { Diagnostic } from '../model/input-error';
import { baseName } from '../model/source-file';
import { explainHeader } from './headers';

const HEADLINE = /^(?:(.+?):(\d+):(\d+): |[\w-]+: )?(?:fatal )?(error|warning|note): (.*)$/;
const INCLUDED_FROM = /^In file included from (.+):(\d+):$/;
const EXCERPT = /^ *\d* \|/;

/** Reads what Clang or its linker wrote to standard error. Notes are left out. */
export function parseDiagnostics(output: string, displayName: (path: string) => string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let current: Diagnostic | undefined;
  let inclusion: { file: string; line: number } | undefined;
  const isSystem = (path: string): boolean => path.startsWith('/usr/');
  for (const text of output.split('\n')) {
    const [, file, line, column, severity, message] = HEADLINE.exec(text) ?? [];
    const [, includer, includerLine] = INCLUDED_FROM.exec(text) ?? [];
    if (includer && !isSystem(includer))
      inclusion = { file: displayName(includer), line: Number(includerLine) };
    if (severity === 'error' && file && isSystem(file) && inclusion) {
      // The user cannot open a system header, so the error is shown where it is included.
      const inside = `${message} (in ${baseName(file)})`;
      const diagnostic = explainHeader({ severity, message: inside, ...inclusion }, file);
      if (diagnostic.message !== diagnostics.at(-1)?.message) diagnostics.push(diagnostic);
      current = undefined;
    } else if (severity === 'error' || severity === 'warning') {
      const place = file ? { file: displayName(file), line: Number(line), column: Number(column) } : {};
      current = explainHeader({ severity, message: message.replace(/^\/tmp\/\S+\.o: /, ''), ...place });
      diagnostics.push(current);
    } else if (severity) {
      current = undefined;
    } else if (current && EXCERPT.test(text)) {
      current.excerpt = current.excerpt ? `${current.excerpt}\n${text}` : text;
    }
  }
  return diagnostics;
}
