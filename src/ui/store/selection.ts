import type { Point } from '../../studies/contract';
import { selectPoint } from '../../studies/front';
import { currentDerived } from './derived';
import { changeDocument, currentDocument } from './document';
import { isFixed } from './knob-access';

/** Moves the constraint. A design edited by hand stays, since the user has not asked to drop it. */
export function setBound(value: number | null, gesture: string | null = null): void {
  const { study, knobInfo } = currentDerived();
  const knob = knobInfo.find(({ key }) => key === study.constraint.knob);
  if (knob?.type !== 'number') return;
  const bound =
    value === null ? null : Math.min(knob.max, Math.max(knob.min, knob.integer ? Math.round(value) : value));
  const kept = Object.entries(currentDocument().knobs).filter(
    ([key]) => key !== study.constraint.overriddenBy,
  );
  changeDocument({ knobs: { ...Object.fromEntries(kept), [knob.key]: bound }, point: undefined }, gesture);
}

/** Selects a point: by moving the constraint to it where that is enough, and by name where it is not. */
export function pickPoint({ metrics }: Point): void {
  const { study, knobs, goal, result } = currentDerived();
  const points = result?.front.points ?? [];
  const bound = metrics[goal.bounded.key];
  const isEnough =
    !isFixed(study.constraint.knob) &&
    !study.constraint.affectsSolve?.(knobs, result?.input) &&
    points[selectPoint(points, { ...goal, bound }) ?? -1]?.metrics === metrics;
  if (isEnough) setBound(bound);
  else changeDocument({ point: metrics });
}

/** Puts a design of the user's own in place of the selected one; undefined returns to the front. */
export function editDesign(design: unknown, gesture: string | null = null): void {
  changeDocument({ edited: design }, gesture);
}
