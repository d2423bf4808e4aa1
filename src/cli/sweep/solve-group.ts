import type { SweepRow } from '../../formats/sweep';
import { diagnosticsOf, formatDiagnostic } from '../../model/input-error';
import type { Choices, StudyInput } from '../../studies/contract';
import { finalFront, type Front, goalOf, selectPoint } from '../../studies/front';
import { requireStudy } from '../../studies/registry';
import { requireChoices, typedKnobs } from '../settings';
import type { RunName } from './output';

export interface Group {
  runs: RunName[];
  choices: Choices;
}

export const failedRow = (run: RunName, error: unknown): SweepRow => ({
  ...run,
  status: 'error',
  points: 0,
  reason: diagnosticsOf(error)
    .map((each) => formatDiagnostic({ ...each, excerpt: undefined }))
    .join(' '),
});

/** The runs share one front, and each selects along it. */
export async function solveGroup({ runs, choices }: Group, input: StudyInput): Promise<SweepRow[]> {
  const study = requireStudy(runs[0].study);
  const [engine, schema] = [await study.load(), study.knobs(input)];
  let front: Front | undefined;
  return runs.map((run): SweepRow => {
    try {
      requireChoices(engine, input, choices);
      const knobs = schema.parse(typedKnobs(schema, Object.entries(run.knobs)));
      const problem = { input, knobs, choices };
      const { status, reason, points } = (front ??= finalFront(study, engine, problem));
      const point =
        points[selectPoint(points, goalOf(study.constraint, study.objectives(input, knobs), knobs)) ?? -1];
      return point
        ? {
            ...run,
            status,
            points: points.length,
            metrics: point.metrics,
            summary: engine.summarise(problem, point.design),
            design: point.design,
          }
        : { ...run, status, points: points.length, reason: reason ?? 'No design meets the constraint.' };
    } catch (error) {
      return failedRow(run, error);
    }
  });
}
