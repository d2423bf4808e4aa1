import { writeCsv } from '../formats/csv-output';
import { currentExamples } from '../studies/examples';
import { describeKnobs, formatKnobText, type KnobInfo } from '../studies/knobs';
import { STUDIES } from '../studies/registry';
import type { Invocation } from './arguments';
import { formatTable } from './table';

function valuesOf(knob: KnobInfo): string {
  switch (knob.type) {
    case 'number':
      return (
        `${knob.min} ${knob.max === Infinity ? 'or more' : `to ${knob.max}`} ${knob.unit}`.trim() +
        (knob.nullable ? ', or none' : '')
      );
    case 'choice':
    case 'set':
      return knob.options.map(({ value }) => value).join(knob.type === 'set' ? ',' : '|');
    default:
      return knob.type === 'flag' ? 'true|false' : 'text';
  }
}

export function list({ format }: Invocation): string {
  const studies = STUDIES.map((study) => ({
    id: study.id,
    question: study.question,
    paper: study.paper,
    input: study.input.description,
    examples: currentExamples(study).map(({ id }) => id),
    objectives: study.objectives().map(({ key, unit, goal }) => ({ key, unit, goal })),
    constraint: study.constraint.knob,
    exports: study.exports?.map(({ id }) => id) ?? [],
    knobs: describeKnobs(study.knobs()),
  }));
  if (format === 'json') return `${JSON.stringify({ studies }, null, 2)}\n`;
  const cellsOf = (knob: KnobInfo): string[] => [
    knob.key,
    knob.label,
    formatKnobText(knob.default),
    valuesOf(knob),
  ];
  if (format === 'csv') {
    const rows = studies.flatMap(({ id, knobs, examples }) =>
      knobs.map((knob) => [id, ...cellsOf(knob), examples.join(' ')]),
    );
    return writeCsv(['study', 'knob', 'label', 'default', 'values', 'examples'], rows);
  }
  const sections = studies.map(({ id, question, paper, examples, knobs }) => {
    const table = formatTable(
      [['knob', '', 'default', 'values'], ...knobs.map(cellsOf)].map((row) => ['', ...row]),
      'lllll',
    );
    return `${id}: ${question} (${paper.name})\n  examples: ${examples.join(', ')}\n${table}`;
  });
  return sections.join('\n');
}
