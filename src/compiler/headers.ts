import type { Diagnostic } from '../model/input-error';
import { baseName } from '../model/source-file';

/** Searched after the user's folders and Clang's own. */
export const STAND_IN_FOLDER = 'paretoscope-headers';

const OPENMP = `#pragma once
#include <time.h>
typedef int omp_lock_t;
typedef int omp_nest_lock_t;
#define omp_get_wtime() ((double)clock() / CLOCKS_PER_SEC)
#define omp_get_wtick() 1e-3
${[
  ...['get_num_threads', 'get_max_threads', 'get_num_procs', 'get_thread_limit', 'get_num_teams'].map(
    (name) => `${name}() 1`,
  ),
  ...[
    'get_thread_num',
    'get_team_num',
    'get_num_devices',
    'get_level',
    'get_dynamic',
    'get_nested',
    'in_parallel',
  ].map((name) => `${name}() 0`),
  ...['set_num_threads', 'set_dynamic', 'set_nested', 'set_max_active_levels'].map(
    (name) => `${name}(value) ((void)(value))`,
  ),
  ...['init', 'destroy', 'set', 'unset']
    .flatMap((verb) => [`${verb}_lock`, `${verb}_nest_lock`])
    .map((name) => `${name}(lock) ((void)(lock))`),
  'test_lock(lock) ((void)(lock), 1)',
]
  .map((macro) => `#define omp_${macro}`)
  .join('\n')}
`;

/** OpenMP's pragmas are ignored, so its functions answer as they would on one thread. */
export const STAND_IN_HEADERS: [path: string, text: string][] = [[`${STAND_IN_FOLDER}/omp.h`, OPENMP]];

const UNAVAILABLE: [RegExp, string][] = [
  [
    /^(ap_\w+|ac_\w+)\.h$/,
    "it belongs to an HLS tool; use the types of <stdint.h>, or add the tool's headers to the input",
  ],
  [
    /^hls_\w+\.h$/,
    "it belongs to an HLS tool; use arrays and <math.h>, or add the tool's headers to the input",
  ],
  [/^(setjmp\.h|csetjmp)$/, 'the profiler cannot follow a jump out of a function; return an error code'],
  [/^(\w*intrin|arm_neon)\.h$/, 'the modelled CPU has no vector instructions; use the scalar code'],
  [/^(mpi|cuda\w*)\.h$/, 'a program runs as one thread on one CPU'],
];

/** Names a header that cannot be had, in place of what Clang says about or inside it. */
export function explainHeader(diagnostic: Diagnostic, insideOf?: string): Diagnostic {
  const header = baseName(/^'(.+)' file not found/.exec(diagnostic.message)?.[1] ?? insideOf ?? '');
  const reason = UNAVAILABLE.find(([pattern]) => pattern.test(header))?.[1];
  return reason ? { ...diagnostic, message: `${header} is not available: ${reason}` } : diagnostic;
}
