import { fixed } from '../../model/distribution';
import { InputError, type Place, warning } from '../../model/input-error';
import { readAmount } from '../amounts';
import type { Draft } from './draft';

interface Row {
  words: string[];
  /** The words of the comment above, which is the only place where TGFF names its columns. */
  columns: string[];
  place: Place;
}

interface Block {
  label: string;
  rows: Row[];
  place: Place;
}

function blocksOf(file: string, text: string): Block[] {
  const blocks: Block[] = [];
  let open: Block | null = null;
  let columns: string[] = [];
  for (const [index, written] of text.split('\n').entries()) {
    const [line, place] = [written.trim(), { file, line: index + 1 }];
    const words = line.replace(/#.*/, '').split(/\s+/).filter(Boolean);
    if (line.startsWith('#')) {
      const named = line.toLowerCase().match(/\w+/g);
      if (named?.[0] === 'type') columns = named;
    } else if (line.startsWith('@') && line.includes('{')) {
      if (open) break;
      open = { label: line.slice(1, line.indexOf('{')).trim(), rows: [], place };
      columns = [];
      blocks.push(open);
    } else if (words[0] === '}') open = null;
    else if (words.length > 0) open?.rows.push({ words, columns, place });
  }
  if (open) throw new InputError(`@${open.label} is never closed`, open.place);
  return blocks;
}

const keyword = ({ words }: Row): string => words[0].toUpperCase();

function after({ words, place }: Row, word: string): string {
  const at = words.findIndex((each, position) => position > 1 && each.toUpperCase() === word);
  if (at < 0 || at + 1 === words.length)
    throw new InputError(`${words[0]} ${words[1] ?? ''} lacks ${word} and its value`, place);
  return words[at + 1];
}

/** A table's values by type, from the first column whose name fits. Rows marked as not valid are left out. */
function valuesIn({ rows }: Block, pattern: RegExp): Map<string, number> {
  const values = new Map<string, number>();
  for (const { words, columns, place } of rows) {
    const column = columns.findIndex((name) => pattern.test(name));
    if (column < 0 || values.has(words[0]) || words[columns.indexOf('valid')] === '0') continue;
    values.set(
      words[0],
      readAmount(words[column] ?? '', `the ${columns[column]} of type ${words[0]}`, place),
    );
  }
  return values;
}

function volumesIn(tables: Block[]): Map<string, number> {
  const table = tables.find(({ label }) => /^(commun|comm_|trans|arc)/i.test(label));
  const named = table && valuesIn(table, /quant|size|volume|data|bits|bytes/);
  // In the E3S files this table has two columns and no names.
  const pairs = named?.size ? [] : (table?.rows.filter(({ words }) => words.length === 2) ?? []);
  return new Map([
    ...(named ?? []),
    ...pairs.map(
      ({ words, place }) =>
        [words[0], readAmount(words[1], `the volume of type ${words[0]}`, place)] as const,
    ),
  ]);
}

/** Block labels are the user's own, so a graph is known by its TASK lines and a processor by its column of times. */
export function draftOfTgff(file: string, text: string): Draft {
  const blocks = blocksOf(file, text);
  const graphs = blocks.filter(({ rows }) => rows.some((row) => keyword(row) === 'TASK'));
  const tables = blocks.filter((block) => !graphs.includes(block));
  const rowsOf = (word: string): { row: Row; prefix: string }[] =>
    graphs.flatMap(({ rows }, graph) =>
      rows
        .filter((row) => keyword(row) === word)
        .map((row) => ({ row, prefix: graphs.length > 1 ? `g${graph}.` : '' })),
    );
  const tasks = rowsOf('TASK');
  const timed = tables
    .map((table) => ({
      table,
      times: valuesIn(table, /^(exec|task_?time|time|wcet|run_?time|latency|delay)/),
    }))
    .filter(({ times }) => times.size > 0);
  const processor =
    timed.find(({ times }) => tasks.every(({ row }) => times.has(after(row, 'TYPE')))) ?? timed.at(0);
  const volumes = volumesIn(tables);
  const notes = [
    processor &&
      timed.length > 1 &&
      `times are those of @${processor.table.label}, the first table that has every task's type`,
    graphs.length > 1 && `the ${graphs.length} graphs are taken as one, at one rate`,
    volumes.size === 0 && 'there is no table of volumes, so edges carry no data',
  ];
  return {
    tasks: tasks.map(({ row, prefix }) => {
      const time = processor?.times.get(after(row, 'TYPE'));
      if (processor && time === undefined)
        throw new InputError(
          `@${processor.table.label} has no time for type ${after(row, 'TYPE')}`,
          row.place,
        );
      return {
        name: prefix + row.words[1],
        time: time === undefined ? undefined : fixed(time),
        place: row.place,
      };
    }),
    edges: rowsOf('ARC').map(({ row, prefix }) => ({
      source: prefix + after(row, 'FROM'),
      target: prefix + after(row, 'TO'),
      volume: volumes.get(after(row, 'TYPE')) ?? 0,
      distance: 0,
      place: row.place,
    })),
    warnings: notes.flatMap((note) => (note ? warning(note, { file }) : [])),
  };
}
