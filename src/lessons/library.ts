const files = import.meta.glob<string>('./library/*.md', { query: '?raw', import: 'default', eager: true });

/** The lessons that ship, as Markdown, in the order of their file names. */
export const LIBRARY: string[] = Object.keys(files)
  .sort()
  .map((name) => files[name]);
