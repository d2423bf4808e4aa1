/** Far above real use, and low enough that a file past them is refused at once. See docs/formats.md. */
export const MOST_FILE_BYTES = 64 * 2 ** 20;
export const MOST_ARCHIVE_BYTES = 128 * 2 ** 20;
export const MOST_ARCHIVE_FILES = 10_000;
export const MOST_ARCHIVE_NESTING = 3;
/** For tables, YAML, JSON, DOT and other text that is parsed. */
export const MOST_TEXT_CHARACTERS = 8 * 2 ** 20;
export const MOST_WORKBOOK_BYTES = 16 * 2 ** 20;
export const MOST_NESTING = 64;
export const MOST_ALIASES = 1000;
export const MOST_DOT_EDGES = 200_000;
export const MOST_TABLE_CELLS = 2_000_000;
export const MOST_CORES = 2000;
export const MOST_LINKS = 50_000;
export const MOST_CANDIDATES = 20_000;
export const MOST_CONFLICTS = 5_000_000;

export const formatMebibytes = (bytes: number): string => `${bytes / 2 ** 20} MiB`;

export const MOST_DATAFLOW_NODES = 20_000;
export const MOST_FORMULA_TOKENS = 4000;

export const MOST_TASKS = 20_000;
export const MOST_TASK_EDGES = 200_000;
