import { existsSync } from 'node:fs';
import { readDesignFile } from '../formats/own-formats';
import { type DesignDocument, type KnobValues, newDocument } from '../model/design-document';
import { InputError } from '../model/input-error';
import { decodeLink, looksLikeLink } from '../model/link';
import { formatCount, formatNumber, formatPercent } from '../model/quantity';
import type { Sources } from '../model/source-file';
import type { Evaluation, Objective, Study, StudyInput } from '../studies/contract';
import { choicesOf } from '../studies/examples';
import {
  type AnyEngine,
  type AnyProblem,
  evaluateEdit,
  explainBound,
  finalFront,
  formatMetric,
  goalOf,
  selectPoint,
} from '../studies/front';
import { describeKnobs, resolveKnobs } from '../studies/knobs';
import { findStudy, requireStudy } from '../studies/registry';
import { resultAsCsv } from '../studies/report-csv';
import { resultAsJson, type RunResult, thinForDisplay } from '../studies/report';
import { type Invocation, UsageError } from './arguments';
import { namedSources, storedSources } from './open-input';
import { readSourceFile } from './read-files';
import { nodeServices, printWarnings } from './services';
import { KNOWN_STUDIES, requireChoices, typedKnobs } from './settings';
import { formatTable, printable } from './table';
import { poolFor } from './threads';

const MOST_TABLE_ROWS = 30;

interface Target {
  study: Study;
  document: DesignDocument;
  sources: Sources;
}

export async function openTarget(invocation: Invocation): Promise<Target> {
  const [target, ...paths] = invocation.operands;
  if (target === undefined)
    throw new UsageError(`run takes a study, a design file or a link; ${KNOWN_STUDIES}`);
  const named = findStudy(target);
  if (named)
    return {
      study: named,
      document: newDocument(named.id, { files: [] }),
      sources: await namedSources(named, paths, invocation),
    };

  const isLink = !existsSync(target) && looksLikeLink(target);
  const namesStudy =
    paths.length > 0 ||
    invocation.example !== undefined ||
    /\.c$/.test(target) ||
    (!existsSync(target) && !/[./]/.test(target));
  if (namesStudy) throw new UsageError(`there is no study ${target}; ${KNOWN_STUDIES}`);
  const document = isLink ? decodeLink(target) : readDesignFile(readSourceFile(target));
  const study = requireStudy(document.study);
  return { study, document, sources: await storedSources(study, document.source, invocation.build) };
}

function knobsFor(study: Study, input: StudyInput, stored: KnobValues, { settings }: Invocation): KnobValues {
  const schema = study.knobs(input);
  const typed = typedKnobs(schema, settings);
  const { knobs, faults } = resolveKnobs(schema, { ...stored, ...typed });
  printWarnings(
    faults.map((message) => ({ severity: 'warning', message: `a stored knob was passed over: ${message}` })),
  );
  return knobs;
}

function describeEdit(objectives: Objective[], edited: Evaluation): string {
  const { metrics } = edited;
  const figures = metrics
    ? objectives.map((objective) => `${objective.label}: ${formatMetric(objective, metrics[objective.key])}.`)
    : [];
  return ['Edited by hand.', ...figures, ...('violations' in edited ? edited.violations : [])].join(' ');
}

function resultTable(study: Study, engine: AnyEngine, problem: AnyProblem, result: RunResult): string {
  const { points, objectives, selected, status, reason, notes = [], gap, edited } = result;
  const heading = `${study.id}: ${status}, ${formatCount(points.length, 'point')}${gap ? `, gap ${formatPercent(gap)}` : ''}`;
  const shown = thinForDisplay(points, objectives, MOST_TABLE_ROWS, selected);
  const rows = shown.map((index) => [
    index === selected ? '>' : '',
    ...objectives.map((objective) => formatMetric(objective, points[index].metrics[objective.key])),
    engine.summarise(problem, points[index].design),
  ]);
  const table =
    rows.length > 0
      ? formatTable(
          [['', ...objectives.map(({ key }) => key), 'design'], ...rows],
          `l${'r'.repeat(objectives.length)}l`,
        )
      : '';
  const label =
    describeKnobs(study.knobs(problem.input)).find(({ key }) => key === study.constraint.knob)?.label ?? '';
  const explanation = selected === null ? null : engine.explain(problem, points[selected].design);
  const remarks = [
    shown.length < points.length
      ? `Showing ${shown.length} of the points; --format csv or json gives them all.`
      : null,
    explanation &&
      `Selected (>), by estimate. ${explanation.figures.map((figure) => `${figure.label}: ${figure.value}.`).join(' ')}`,
    ...(explanation?.reasons ?? []),
    explainBound(points, goalOf(study.constraint, objectives, problem.knobs), selected, label),
    edited && describeEdit(objectives, edited),
    reason,
    ...notes,
  ];
  return printable(
    [
      `${heading}\n`,
      table,
      remarks
        .filter(Boolean)
        .map((remark) => `${remark}\n`)
        .join(''),
    ]
      .filter(Boolean)
      .join('\n'),
  );
}

export async function solveTarget(
  { study, document, sources }: Target,
  invocation: Invocation,
): Promise<{ engine: AnyEngine; problem: AnyProblem; result: RunResult }> {
  const input = await study.input.read(sources, nodeServices);
  printWarnings(input.warnings);
  const engine = await study.load();
  requireChoices(engine, input, invocation);
  const stored = choicesOf(document);
  const choices = {
    forced: [...stored.forced, ...invocation.forced],
    forbidden: [...stored.forbidden, ...invocation.forbidden],
  };
  const problem = { input, knobs: knobsFor(study, input, document.knobs, invocation), choices };

  poolFor(invocation.jobs).serve(study.id, problem);
  const front = finalFront(study, engine, problem);
  const objectives = study.objectives(input, problem.knobs);
  const picked = invocation.settings.length === 0 ? document.point : undefined;
  const edited =
    document.edited === undefined
      ? undefined
      : { design: document.edited, ...evaluateEdit(engine, problem, document.edited) };
  const result = {
    ...front,
    edited,
    study: study.id,
    objectives,
    selected: selectPoint(front.points, goalOf(study.constraint, objectives, problem.knobs), picked),
  };
  return { engine, problem, result };
}

/** The design as edited by hand if it can be measured, or else the selected one. */
export function designToExport({ edited, points, selected, reason }: RunResult): unknown {
  const point = edited?.metrics ? edited : points[selected ?? -1];
  if (!point) throw new InputError(`there is no design to export: ${reason ?? 'none meets the constraint'}`);
  return point.design;
}

export async function run(invocation: Invocation): Promise<string> {
  const started = performance.now();
  const target = await openTarget(invocation);
  const { study } = target;
  const exports = study.exports?.map(({ id }) => id) ?? [];
  if (invocation.export !== undefined && !exports.includes(invocation.export)) {
    throw new UsageError(`${study.id} exports ${exports.join(', ') || 'nothing'}, not ${invocation.export}`);
  }
  const { engine, problem, result } = await solveTarget(target, invocation);
  if (process.stderr.isTTY) console.error(`Done in ${formatNumber((performance.now() - started) / 1000)} s`);
  if (invocation.export !== undefined)
    return engine.exportDesign?.(problem, designToExport(result), invocation.export) ?? '';
  if (invocation.format === 'json') return resultAsJson(result);
  if (invocation.format === 'table') return resultTable(study, engine, problem, result);
  if (result.reason) console.error(`infeasible: ${result.reason}`);
  return resultAsCsv(
    result,
    result.points.map(({ design }) => engine.summarise(problem, design)),
  );
}
