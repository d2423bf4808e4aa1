export interface Place {
  file?: string;
  line?: number;
  column?: number;
}

/** Where in the files a part is written, so that the two can light each other. */
export interface Mark {
  part: string;
  place: Place;
}

export interface Diagnostic extends Place {
  severity: 'error' | 'warning';
  message: string;
  /** The offending line with a caret under it. */
  excerpt?: string;
}

export const warning = (message: string, place: Place): Diagnostic => ({
  severity: 'warning',
  message,
  ...place,
});

export function formatDiagnostic({ file, line, column, severity, message, excerpt }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return `${place ? `${place}: ` : ''}${severity}: ${message}${excerpt ? `\n${excerpt}` : ''}`;
}

/** Something wrong with what the user gave us, as opposed to a bug of ours. */
export class InputError extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(problem: string | Diagnostic[], place: Place = {}) {
    const diagnostics: Diagnostic[] =
      typeof problem === 'string' ? [{ severity: 'error', message: problem, ...place }] : problem;
    super(diagnostics.map(formatDiagnostic).join('\n'));
    this.name = 'InputError';
    this.diagnostics = diagnostics;
  }
}

export function diagnosticsOf(error: unknown): Diagnostic[] {
  if (error instanceof InputError) return error.diagnostics;
  return [{ severity: 'error', message: error instanceof Error ? error.message : String(error) }];
}

/** A result that can cross between threads, where an exception would lose its diagnostics. */
export type Outcome<Value> = { value: Value } | { diagnostics: Diagnostic[] };

export async function attempt<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { diagnostics: diagnosticsOf(error) };
  }
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if ('diagnostics' in outcome) throw new InputError(outcome.diagnostics);
  return outcome.value;
}
