import type { DesignSource, DesignState } from '../model/design-document';
import { InputError } from '../model/input-error';
import { cached } from '../search/collections';
import type { Objective, Study, StudyInput } from '../studies/contract';
import { choicesOf } from '../studies/examples';
import { type AnyProblem, type Front, goalOf, meetsBound, selectPoint, solveKey } from '../studies/front';
import { describeKnobs, resolveKnobs } from '../studies/knobs';
import type { Inspection } from '../studies/solver-service';
import type { Trace } from '../studies/trace';

/** The real solver, wherever it runs. */
export interface Solver {
  study(id: string): Promise<Study>;
  /** The same source should give the same object, by which fronts are remembered. */
  read(study: Study, source: DesignSource): Promise<StudyInput>;
  solve(study: Study, problem: AnyProblem): Promise<Front>;
  inspect(study: Study, problem: AnyProblem, design: unknown): Promise<Inspection>;
  trace(study: Study, problem: AnyProblem): Promise<Trace | null>;
  describeChoices(study: Study, problem: AnyProblem, keys: string[]): Promise<(string | null)[]>;
}

/** One number of a design. It is NaN where there is none, as when no design meets the constraint. */
export interface Reading extends Pick<Objective, 'label' | 'unit' | 'alternative' | 'integer'> {
  value: number;
}

export interface Posed {
  study: Study;
  problem: AnyProblem;
  /** Knobs that are unknown or out of range. */
  faults: string[];
}

export const SEARCH_PREFIX = 'search.';
const KNOB_PREFIX = 'knob.';
const MOST_REMEMBERED = 24;

/** Takes the measures that lessons ask about. */
export class Examiner {
  private readonly runs = new WeakMap<StudyInput, Map<string, Promise<unknown>>>();

  constructor(private readonly solver: Solver) {}

  async pose(design: DesignState): Promise<Posed> {
    const study = await this.solver.study(design.study);
    const input = await this.solver.read(study, design.source);
    const { knobs, faults } = resolveKnobs(study.knobs(input), design.knobs);
    return { study, problem: { input, knobs, choices: choicesOf(design) }, faults };
  }

  /** The knobs and choices of a design that its input does not have. */
  async faultsOf(design: DesignState): Promise<string[]> {
    const { study, problem, faults } = await this.pose(design);
    const keys = [...problem.choices.forced, ...problem.choices.forbidden];
    const names = await this.solver.describeChoices(study, problem, keys);
    const strays = keys.filter((_, index) => names[index] === null);
    return [
      ...faults,
      ...strays.map((key) => `${key} names nothing that can be forced or forbidden in this input`),
    ];
  }

  private remembered<Value>(
    kind: 'solve' | 'trace',
    { study, problem }: Posed,
    run: () => Promise<Value>,
  ): Promise<Value> {
    const runs = cached(this.runs, problem.input, () => new Map());
    const key = `${kind} ${study.id} ${solveKey(study, problem)}`;
    if (!runs.has(key) && runs.size >= MOST_REMEMBERED) runs.delete([...runs.keys()][0]);
    return cached(runs, key, () =>
      run().catch((error: unknown) => {
        runs.delete(key);
        throw error;
      }),
    ) as Promise<Value>;
  }

  /** The design that the page would show: the one edited by hand, or else the selected point. */
  async outcome(state: DesignState): Promise<{
    front: Front;
    design?: unknown;
    metrics?: Record<string, number>;
    violations: string[];
    isWithinBound: boolean;
  }> {
    const posed = await this.pose(state);
    const { study, problem } = posed;
    const front = await this.remembered('solve', posed, () => this.solver.solve(study, problem));
    const goal = goalOf(study.constraint, study.objectives(problem.input, problem.knobs), problem.knobs);
    const shown =
      state.edited === undefined
        ? front.points.at(selectPoint(front.points, goal, state.point) ?? Infinity)
        : { design: state.edited, ...(await this.solver.inspect(study, problem, state.edited)).evaluation };
    return {
      front,
      violations: [],
      ...shown,
      isWithinBound: !shown?.metrics || meetsBound(goal, shown.metrics),
    };
  }

  async measure(state: DesignState, name: string): Promise<Reading> {
    const posed = await this.pose(state);
    const { study, problem } = posed;
    const unknown = (known: string[]): InputError =>
      new InputError(`${study.id} has no measure ${name}; it has ${known.join(', ') || 'none of that kind'}`);
    if (name.startsWith(KNOB_PREFIX)) {
      const knobs = describeKnobs(study.knobs(problem.input)).filter((knob) => knob.type === 'number');
      const knob = knobs.find(({ key }) => KNOB_PREFIX + key === name);
      if (!knob) throw unknown(knobs.map(({ key }) => KNOB_PREFIX + key));
      return { label: knob.label, unit: knob.unit, value: Number(problem.knobs[knob.key] ?? Infinity) };
    }
    if (name.startsWith(SEARCH_PREFIX)) {
      const trace = await this.remembered('trace', posed, () => this.solver.trace(study, problem));
      const found = trace?.quantities.find(({ key }) => SEARCH_PREFIX + key === name);
      if (!found) throw unknown(trace?.quantities.map(({ key }) => SEARCH_PREFIX + key) ?? []);
      return found;
    }
    const { front, design, metrics } = await this.outcome(state);
    if (name === 'points') return { label: 'Points on the front', unit: '', value: front.points.length };
    const objectives = study.objectives(problem.input, problem.knobs);
    const objective = objectives.find(({ key }) => key === name);
    if (objective) return { ...objective, value: metrics?.[name] ?? NaN };
    if (metrics && Object.hasOwn(metrics, name)) return { label: name, unit: '', value: metrics[name] };
    // Where there is no design, any point still tells what the measure is called.
    const sample = metrics ? design : front.points.at(0)?.design;
    if (sample === undefined) return { label: name, unit: '', value: NaN };
    const quantities = (await this.solver.inspect(study, problem, sample)).explanation?.quantities ?? [];
    const found = quantities.find(({ key }) => key === name);
    if (!found) throw unknown([...objectives, ...quantities, { key: 'points' }].map(({ key }) => key));
    return metrics ? found : { ...found, value: NaN };
  }
}
