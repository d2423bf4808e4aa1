import type { Diagnostic } from '../model/input-error';

const HEADLINE = /^(?:(.+?):(\d+):(\d+): |[\w-]+: )?(?:fatal )?(error|warning|note): (.*)$/;
const EXCERPT = /^ *\d* \|/;

/** Reads what Clang or its linker wrote to standard error. Notes are left out. */
export function parseDiagnostics(output: string, displayName: (path: string) => string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let current: Diagnostic | undefined;
  for (const text of output.split('\n')) {
    const [, file, line, column, severity, message] = HEADLINE.exec(text) ?? [];
    if (severity === 'error' || severity === 'warning') {
      const place = file ? { file: displayName(file), line: Number(line), column: Number(column) } : {};
      current = { severity, message: message.replace(/^\/tmp\/\S+\.o: /, ''), ...place };
      diagnostics.push(current);
    } else if (severity) {
      current = undefined;
    } else if (current && EXCERPT.test(text)) {
      current.excerpt = current.excerpt ? `${current.excerpt}\n${text}` : text;
    }
  }
  return diagnostics;
}
