/** For SVG text, which cannot shorten itself. The ellipsis counts among the characters. */
export function clipped(text: string, room: number): string {
  const most = Math.max(2, Math.floor(room));
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
