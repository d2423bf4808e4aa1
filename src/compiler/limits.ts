/** What a profiled program may use before it is stopped. docs/c-programs.md lists these for users. */
export interface RunLimits {
  /** Loop iterations plus function calls. */
  steps: number;
  /** Written to standard output, standard error and files together. */
  outputBytes: number;
  memoryBytes: number;
}

export const MEBIBYTE = 2 ** 20;

export const DEFAULT_LIMITS: RunLimits = {
  steps: 2e9,
  outputBytes: 16 * MEBIBYTE,
  memoryBytes: 1024 * MEBIBYTE,
};

export const STACK_BYTES = 8 * MEBIBYTE;

/** Past this many distinct call paths, further ones share counters. */
export const MOST_CONTEXTS = 20_000;
export const COUNTER_ARENA_BYTES = 48 * MEBIBYTE;

/** Backstops for time that steps do not count, such as time inside the C library or inside Clang. */
export const RUN_SECONDS = 30;
export const COMPILE_SECONDS = 120;
