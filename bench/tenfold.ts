// An example of each kind of input, beside one of ten times its size.
import { textOf } from '../src/formats/decode';
import { type DotAttributes, parseDot } from '../src/formats/dot';
import type { SourceFile, Sources } from '../src/model/source-file';
import { range } from '../src/search/collections';
import type { Study, StudyInput } from '../src/studies/contract';
import type { CoreGraphInput } from '../src/studies/core-graph-input';
import type { DataflowInput } from '../src/studies/dataflow-input';
import { currentExamples } from '../src/studies/examples';
import type { ProgramInput } from '../src/studies/program-input';
import { exampleSources, services } from '../src/testing/problems';

const COPIES = range(10);

/** Limits that cover the whole graph grow with it. */
const TOTALS = ['budget', 'processorBytes', 'pins', 'deadline'];
const NAME_COLUMNS = ['name', 'parent', 'job', 'sender', 'receiver', 'id'];

function copiesOfDot(name: string, text: string): string {
  const { attributes, nodes, edges } = parseDot(name, text);
  const list = (own: DotAttributes, copy: number): string =>
    [...own]
      .map(([key, value]) => `${key}="${['array', 'module'].includes(key) ? `${value}_${copy}` : value}"`)
      .join(', ');
  const lines = COPIES.flatMap((copy) => [
    ...nodes.map(({ id, attributes: own }) => `"${id}_${copy}" [${list(own, copy)}]`),
    ...edges.map(
      ({ source, target, attributes: own }) =>
        `"${source}_${copy}" -> "${target}_${copy}" [${list(own, copy)}]`,
    ),
  ]);
  const settings = [...attributes].map(
    ([key, value]) => `${key}="${TOTALS.includes(key) ? COPIES.length * Number(value) : value}"`,
  );
  return `digraph {\n${[...settings, ...lines].join('\n')}\n}`;
}

function copiesOfTable(text: string): string {
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .filter((line) => !line.startsWith('#'))
    .map((line) => line.split(','));
  const renamed = (copy: number): string[][] =>
    rows.map((row) =>
      row.map((cell, at) => (cell && NAME_COLUMNS.includes(header[at]) ? `${cell}_${copy}` : cell)),
    );
  return [header, ...COPIES.flatMap(renamed)].join('\n');
}

/** Each copy has its own functions and globals, and one main calls them all. */
function copiesOfProgram(text: string, { program }: ProgramInput): SourceFile[] {
  const globals = program.operations.flatMap(({ operands }) =>
    operands.flatMap((each) => (typeof each === 'object' && 'global' in each ? each.global : [])),
  );
  const names = [...new Set([...program.functions.map(({ name }) => name), ...globals])].filter((name) =>
    /^\w+$/.test(name),
  );
  const copyOf = (copy: number): string =>
    text.replace(new RegExp(`\\b(${names.join('|')})\\b`, 'g'), `$1_${copy}`);
  const main = `${COPIES.map((copy) => `int main_${copy}(void);`).join('\n')}\nint main(void) { ${COPIES.map((copy) => `main_${copy}();`).join(' ')} }`;
  return [
    { name: 'main.c', content: main },
    ...COPIES.map((copy) => ({ name: `copy${copy}.c`, content: copyOf(copy) })),
  ];
}

function largerSources(kind: string, { files, build }: Sources, input: StudyInput): Sources {
  const [{ name }, ...others] = files;
  const text = textOf(files[0]) ?? '';
  const withText = (content: string): Sources => ({ files: [{ name, content }, ...others], build });
  if (name.endsWith('.dot')) return withText(copiesOfDot(name, text));
  if (name.endsWith('.csv')) return withText(copiesOfTable(text));
  if (kind === 'instructions') return { files, build: { ...build, arguments: ['100'] } };
  if (kind === 'workload') {
    const calls = text.split('\n').filter((line) => line.includes(':='));
    return withText([text, ...COPIES.slice(1).flatMap(() => calls)].join('\n'));
  }
  if (kind === 'program') return { files: copiesOfProgram(text, input as ProgramInput), build };
  // A kernel gets ten times the data. Two processes pass square matrices.
  const factor = kind === 'process-pair' ? Math.sqrt(COPIES.length) : COPIES.length;
  return withText(
    text.replace(
      /^(#define \w+) (\d+)/m,
      (_, head: string, size: string) => `${head} ${Math.round(factor * Number(size))}`,
    ),
  );
}

export async function tenfold(study: Study): Promise<[StudyInput, StudyInput]> {
  const kind = study.input.id;
  // A graph is copied, rather than the program that gave it.
  const examples = currentExamples(study).filter(({ files }) => kind !== 'program' || files.length === 1);
  const { id } =
    (kind === 'loop-graph' && examples.find(({ files }) => files[0].endsWith('.dot'))) || examples[0];
  const sources = await exampleSources(study, id);
  const input = await study.input.read(sources, services);
  if (kind === 'dataflow') {
    const { graphs } = input as DataflowInput;
    return [
      input,
      {
        ...input,
        graphs: COPIES.flatMap((copy) =>
          graphs.map((graph) => ({ ...graph, name: `${graph.name}_${copy}` })),
        ),
      } as DataflowInput,
    ];
  }
  if (kind === 'core-graph') {
    const { cores, links } = (input as CoreGraphInput).graph;
    const copied = (count: number): CoreGraphInput => ({
      graph: {
        cores: range(count).flatMap((copy) =>
          cores.map((core) => ({ ...core, name: `${core.name}_${copy}` })),
        ),
        links: range(count).flatMap((copy) =>
          links.map(({ source, target, mbps }) => ({
            source: source + copy * cores.length,
            target: target + copy * cores.length,
            mbps,
          })),
        ),
      },
      warnings: [],
    });
    return [copied(1), copied(COPIES.length)];
  }
  return [input, await study.input.read(largerSources(kind, sources, input), services)];
}
