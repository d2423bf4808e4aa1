import type { Place } from '../model/input-error';

/** Turns offsets in a text into places. */
export function locator(file: string, text: string): (offset: number) => Required<Place> {
  const starts = [0];
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { file, line: low + 1, column: offset - starts[low] + 1 };
  };
}

export interface WordLine {
  words: string[];
  place: Place;
}

/** For formats of words and numbers: the lines that are neither blank nor `#` comments. */
export function wordLines(file: string, text: string): WordLine[] {
  const lines: WordLine[] = [];
  text.split('\n').forEach((written, index) => {
    const content = written.replace(/(^|\s)#.*/s, '');
    const words = content ? content.split(/\s+/).filter(Boolean) : [];
    if (words.length > 0) lines.push({ words, place: { file, line: index + 1 } });
  });
  return lines;
}
