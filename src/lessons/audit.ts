import type { DesignState } from '../model/design-document';
import { type Diagnostic, diagnosticsOf, InputError, type Place, warning } from '../model/input-error';
import { checkCondition, checkGoal, reportOn } from './check-goal';
import { resolvePrediction, scenariosOf } from './check-prediction';
import type { Examiner } from './examiner';
import { type Lesson, LESSON_FILE, type Placed, type Step } from './read-lesson';
import type { Change, Goal, Setup } from './schema';
import { changed, type Stage, stageOf } from './stages';

export interface Audit {
  diagnostics: Diagnostic[];
  /** For each step, what the solver makes of its prediction or of its solution. */
  results: (string | undefined)[];
}

/** Gives a place to the faults that have none in the lesson. */
async function at<Value>(place: Place | undefined, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw new InputError(
      diagnosticsOf(error).map(({ severity, message, ...from }) =>
        from.file === LESSON_FILE
          ? { severity, message, ...from }
          : { severity, message, file: LESSON_FILE, line: 1, ...place },
      ),
    );
  }
}

async function requireNames(design: DesignState, examiner: Examiner): Promise<void> {
  const [fault] = await examiner.faultsOf(design);
  if (fault) throw new InputError(fault);
}

async function auditSetup(
  setup: Placed<Setup> | undefined,
  { design }: Stage,
  examiner: Examiner,
): Promise<void> {
  if (!setup) return;
  const { problem } = await at(setup.placeOf([setup.example ? 'example' : 'study']), () =>
    examiner.pose(design),
  );
  await at(setup.placeOf(['knobs']), () => requireNames(design, examiner));
  for (const list of ['show', 'hide', 'lock'] as const) {
    const stray = setup[list]?.findIndex((key) => !Object.hasOwn(problem.knobs, key)) ?? -1;
    const known = Object.keys(problem.knobs).join(', ');
    if (stray >= 0)
      throw new InputError(
        `there is no knob ${setup[list]?.[stray]}; the knobs are ${known}`,
        setup.placeOf([list, stray]),
      );
  }
}

async function auditGoal(
  goal: Placed<Goal>,
  stage: Stage,
  examiner: Examiner,
  warnings: Diagnostic[],
): Promise<string> {
  const after = (change?: Change): DesignState => changed(stage.design, change);
  for (const key of ['reference', 'solution'] as const)
    await at(goal.placeOf([key]), () => requireNames(after(goal[key]), examiner));
  for (const [index, condition] of goal.reach.entries())
    await at(goal.placeOf(['reach', index]), () => checkCondition(condition, goal, stage.design, examiner));
  if ((await checkGoal(goal, stage, stage.design, examiner)).isRight)
    warnings.push(warning('the step meets this goal from the start', goal.placeOf(['reach'])));
  if (!goal.solution) return 'It has no solution, so nothing shows that it can be met.';
  const verdict = await checkGoal(goal, stage, after(goal.solution), examiner);
  const report = reportOn(verdict).join(' ');
  if (!verdict.isRight)
    throw new InputError(`the solution does not meet the goal. ${report}`, goal.placeOf(['solution']));
  return `The solution meets it. ${report}`;
}

async function auditStep(
  { setup, goal, prediction }: Step,
  stage: Stage,
  examiner: Examiner,
  warnings: Diagnostic[],
): Promise<string | undefined> {
  await auditSetup(setup, stage, examiner);
  if (goal) return auditGoal(goal, stage, examiner, warnings);
  if (!prediction) return undefined;
  for (const [index, { design }] of scenariosOf(prediction, stage.design).entries()) {
    const path = prediction.options ? ['options', index] : [index > 0 ? 'change' : 'with'];
    await at(prediction.placeOf(path), () => requireNames(design, examiner));
  }
  return (
    await at(prediction.placeOf(['measure']), () => resolvePrediction(prediction, stage.design, examiner))
  ).answer;
}

/** What only the solver can tell: that every name exists, every prediction has an answer, and every goal can be met but is not yet. */
export async function auditLesson(lesson: Lesson, start: DesignState, examiner: Examiner): Promise<Audit> {
  const audit: Audit = { diagnostics: [], results: [] };
  const noteFaults = (error: unknown): undefined => void audit.diagnostics.push(...diagnosticsOf(error));
  await auditSetup(lesson.frontMatter, stageOf(lesson, start, 0), examiner).catch(noteFaults);
  if (audit.diagnostics.length > 0) return audit;
  for (const [index, step] of lesson.steps.entries()) {
    const stage = stageOf(lesson, start, index + 1);
    audit.results.push(await auditStep(step, stage, examiner, audit.diagnostics).catch(noteFaults));
  }
  return audit;
}
