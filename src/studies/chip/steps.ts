// The three studies that make up a chip, reached through their public contract.
import type { KnobValues } from '../../model/design-document';
import type { Design as Accelerators } from '../accelerators/design';
import { accelerators } from '../accelerators/study';
import type { Design as Layout } from '../bus-layout/design';
import type { Detail as LayoutDetail } from '../bus-layout/explain';
import { busLayout } from '../bus-layout/study';
import type { Design as Matrix } from '../bus-matrix/design';
import { busMatrix } from '../bus-matrix/study';
import type { Choices, Engine, Study, StudyInput } from '../contract';
import { type AnyEngine, type AnyProblem, type Front, solveFronts } from '../front';
import { resolveKnobs } from '../knobs';

export type { Accelerators, Layout, LayoutDetail, Matrix };

export class Step<Design, Detail = unknown> {
  private readonly defaults: KnobValues;

  constructor(
    private readonly study: Study,
    readonly engine: Engine<StudyInput, KnobValues, Design, Detail>,
  ) {
    this.defaults = resolveKnobs(study.knobs(), {}).knobs;
  }

  /** Of the given knobs it takes those that the study has. Any whose default would follow the input must be among them. */
  problemOf(input: StudyInput, given: KnobValues, choices: Partial<Choices> = {}): AnyProblem {
    const knobs = Object.fromEntries(
      Object.entries(this.defaults).map(([key, value]) => [key, given[key] ?? value]),
    );
    return { input, knobs, choices: { forced: [], forbidden: [], ...choices } };
  }

  fronts(problem: AnyProblem): Generator<Front<Design> | null, void> {
    return solveFronts(this.study, this.engine as AnyEngine, problem) as Generator<
      Front<Design> | null,
      void
    >;
  }

  /** The front after this many steps of the search, or the first one after that. */
  *solve(problem: AnyProblem, steps = Infinity): Generator<null, Front<Design>> {
    let [last, taken]: [Front<Design>, number] = [{ points: [], status: 'infeasible' }, 0];
    for (const front of this.fronts(problem)) {
      last = front ?? last;
      if (++taken >= steps && last.points.length > 0) break;
      yield null;
    }
    return last;
  }
}

export interface Steps {
  accelerators: Step<Accelerators>;
  matrix: Step<Matrix>;
  layout: Step<Layout, LayoutDetail>;
}

async function loadStep<Design, Detail>(study: Study): Promise<Step<Design, Detail>> {
  return new Step(study, (await study.load()) as Step<Design, Detail>['engine']);
}

export const loadSteps = async (): Promise<Steps> => ({
  accelerators: await loadStep(accelerators),
  matrix: await loadStep(busMatrix),
  layout: await loadStep(busLayout),
});
