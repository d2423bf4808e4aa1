import type { DesignDocument, KnobValues } from '../../model/design-document';
import { cached } from '../../search/collections';
import type { Objective, Point, Study, StudyInput } from '../../studies/contract';
import { type Goal, goalOf, selectPoint } from '../../studies/front';
import { describeKnobs, type KnobInfo, resolveKnobs } from '../../studies/knobs';
import { loadedStudy } from '../../studies/lazy-registry';
import { useDocument } from './document';
import { type Result, type Session, useSession } from './session';

/** A study, suited to one input. */
interface Tailoring {
  schema: ReturnType<Study['knobs']>;
  knobInfo: KnobInfo[];
  /** By their keys, so that the same objectives are the same objects. */
  objectiveSets: Map<string, Objective[]>;
  resolved: WeakMap<KnobValues, ReturnType<typeof resolveKnobs>>;
}

const tailorings = new WeakMap<object, Tailoring>();

function tailor(study: Study, input: StudyInput | undefined): Tailoring {
  return cached(tailorings, input ?? study, () => {
    const schema = study.knobs(input);
    return {
      schema,
      knobInfo: describeKnobs(schema),
      objectiveSets: new Map(),
      resolved: new WeakMap(),
    };
  });
}

/** What follows at once from the document and the latest result. A budget drag changes only this. */
export interface Derived {
  study: Study;
  knobInfo: KnobInfo[];
  knobs: KnobValues;
  /** Stored knobs that do not fit this input, and stand at their defaults. */
  knobFaults: string[];
  objectives: Objective[];
  goal: Goal;
  result: Result | null;
  selected: number | null;
  point: Point | null;
}

let last: {
  document: DesignDocument;
  loaded: Session['loaded'];
  result: Result | null;
  derived: Derived;
} | null = null;

function derive(document: DesignDocument, loaded: Session['loaded'], anyResult: Result | null): Derived {
  if (last?.document === document && last.loaded === loaded && last.result === anyResult) return last.derived;
  const study = loadedStudy(document.study);
  const input = loaded?.study === study.id ? loaded.input : undefined;
  const result = anyResult?.study === study.id ? anyResult : null;
  const { schema, knobInfo, objectiveSets, resolved } = tailor(study, input);
  const { knobs, faults } = cached(resolved, document.knobs, () => resolveKnobs(schema, document.knobs));
  // The front on screen may still be for the objective before.
  const current = study.objectives(input, result?.knobs ?? knobs);
  const objectives = cached(objectiveSets, current.map(({ key }) => key).join(), () => current);
  const goal = goalOf(study.constraint, objectives, knobs);
  const selected = result && selectPoint(result.front.points, goal, document.point);
  const point = selected === null ? null : (result?.front.points[selected] ?? null);
  const derived = {
    study,
    knobInfo,
    knobs,
    knobFaults: input ? faults : [],
    objectives,
    goal,
    result,
    selected,
    point,
  };
  last = { document, loaded, result: anyResult, derived };
  return derived;
}

export function currentDerived(): Derived {
  const { loaded, result } = useSession.getState();
  return derive(useDocument.getState().document, loaded, result);
}

export function useDerived(): Derived {
  return derive(
    useDocument((state) => state.document),
    useSession((state) => state.loaded),
    useSession((state) => state.result),
  );
}

export function useStudy(): Study {
  return loadedStudy(useDocument((state) => state.document.study));
}
