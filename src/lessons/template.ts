import { LESSON_FORMAT } from '../formats/own-formats';
import { formatQuantity } from '../model/quantity';
import { costOf, type Goal } from '../studies/front';
import type { Point } from '../studies/contract';
import { LESSON_VERSION } from './schema';

const FENCE = '```';

/** A lesson to start from, which already works on the design in hand. */
export function lessonTemplate(
  { bounded, preferred }: Goal,
  constraint: string,
  points: readonly Point[],
  selected: Point | null,
): string {
  const others = points.filter((point) => point.metrics[preferred.key] !== selected?.metrics[preferred.key]);
  const [best] = others.toSorted((a, b) => costOf(preferred, a.metrics) - costOf(preferred, b.metrics));
  const aim = (best ?? selected)?.metrics;
  // Rounded towards the easier side, so that the point itself still meets it.
  const condition = ({ key, goal }: Goal['bounded']): string => {
    const value = aim?.[key] ?? 1;
    const eased = Number.isInteger(value)
      ? value
      : Number((value * (goal === 'min' ? 1.001 : 0.999)).toPrecision(4));
    return `${key} ${goal === 'min' ? '<=' : '>='} ${eased}`;
  };
  const setting = `{ knobs: { ${constraint}: ${aim?.[bounded.key] ?? 1} } }`;
  return `---
format: ${LESSON_FORMAT}
version: ${LESSON_VERSION}
lock: [method]
hide: []
---

# My lesson

Say what the student will learn. Each heading below starts a step.

## A prediction

What will the solver give if the constraint moves to ${formatQuantity(aim?.[bounded.key] ?? 1, bounded.unit)}?

${FENCE}predict
measure: ${preferred.key}
with: ${setting}
within: 10%
${FENCE}

Text after the block is shown once the step is answered.

## A goal

Find a design that meets both conditions.

${FENCE}goal
reach:
  - ${condition(preferred)}
  - ${condition(bounded)}
hint: Drag the dashed line.
solution: ${setting}
${FENCE}
`;
}
