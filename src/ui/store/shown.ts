import type { Explanation, Metrics } from '../../studies/contract';
import { useDerived } from './derived';
import { useDocument } from './document';
import { useSession } from './session';

/** The design that the panes show: the one edited by hand if it can be measured, or else the selected point. */
export interface Shown {
  design: unknown;
  metrics: Metrics | null;
  isEdited: boolean;
  /** What the edited design breaks. */
  violations: string[];
  /** It may be of the design that was shown a moment ago, and names the one that it is of. */
  explained: (Explanation & { design: unknown }) | null;
}

export function useShown(): Shown {
  const { result, point } = useDerived();
  const hasEdit = useDocument((state) => state.document.edited !== undefined);
  const [inspected, edit] = [
    useSession((state) => state.inspected),
    useSession((state) => state.inspectedEdit),
  ].map((inspection) => (inspection?.input === result?.input ? inspection : null));
  const violations = hasEdit && edit && 'violations' in edit.evaluation ? edit.evaluation.violations : [];
  if (hasEdit && edit?.evaluation.metrics && edit.explanation) {
    return {
      design: edit.design,
      metrics: edit.evaluation.metrics,
      isEdited: true,
      violations,
      explained: { ...edit.explanation, design: edit.design },
    };
  }
  const explained =
    point && inspected?.explanation ? { ...inspected.explanation, design: inspected.design } : null;
  return { design: point?.design, metrics: point?.metrics ?? null, isEdited: false, violations, explained };
}
