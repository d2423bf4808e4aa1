import { formatNumber } from '../../model/quantity';
import { isRecord } from '../../search/collections';

/** Numbers in a list are ids more often than quantities, so they keep all their digits. */
function inline(value: unknown): string {
  if (Array.isArray(value))
    return (
      value
        .map((item) =>
          Array.isArray(item) ? item.join('–') : isRecord(item) ? `(${inline(item)})` : String(item),
        )
        .join(', ') || 'none'
    );
  if (isRecord(value))
    return Object.entries(value)
      .map(([key, item]) => `${key} ${inline(item)}`)
      .join(', ');
  return typeof value === 'number' && !Number.isInteger(value) ? formatNumber(value) : String(value);
}

/**
 * Any study's design as labelled lines, so that two can be compared row by row. The members of a list are
 * matched by their first text field, such as a name, and otherwise by position.
 */
export function flattenDesign(design: unknown): Map<string, string> {
  const lines = new Map<string, string>();
  for (const [section, value] of Object.entries(isRecord(design) ? design : { design })) {
    if (!Array.isArray(value) || !value.every(isRecord)) {
      lines.set(section, inline(value));
      continue;
    }
    value.forEach((member, index) => {
      const naming = Object.keys(member).find(
        (key) => typeof member[key] === 'string' && !lines.has(`${section}: ${member[key]}`),
      );
      const rest = Object.entries(member).filter(([key]) => key !== naming);
      lines.set(
        `${section}: ${naming ? String(member[naming]) : index + 1}`,
        rest.map(([key, item]) => `${key}: ${inline(item)}`).join('\n'),
      );
    });
  }
  return lines;
}
