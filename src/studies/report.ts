import type { Evaluation, Objective, Point } from './contract';
import type { Front } from './front';

export interface RunResult extends Front {
  study: string;
  objectives: Objective[];
  selected: number | null;
  /** The stored design's own point, if it was edited by hand. */
  edited?: Evaluation & { design: unknown };
}

/** The JSON that scripts rely on: keys may be added, never renamed or removed. One point to a line. */
export function resultAsJson({
  study,
  status,
  reason,
  objectives,
  points,
  selected,
  notes,
  gap,
  edited,
}: RunResult): string {
  const head = {
    study,
    status,
    reason,
    objectives: objectives.map(({ key, unit, goal }) => ({ key, unit, goal })),
    selected,
    gap,
    notes: notes ?? [],
    edited,
  };
  const lines = Object.entries(head).flatMap(([key, value]) =>
    value === undefined ? [] : `  "${key}": ${JSON.stringify(value)}`,
  );
  const rows = points.map(({ metrics, design }) => `\n    ${JSON.stringify({ metrics, design })}`);
  return `{\n${lines.join(',\n')},\n  "points": [${rows.join(',')}\n  ]\n}\n`;
}

/** At most about `most` indices, spread evenly along the front, for display. The ends and `keep` always stay. */
export function thinForDisplay(
  points: readonly Point[],
  objectives: readonly Objective[],
  most: number,
  keep: number | null = null,
): number[] {
  if (points.length <= most) return [...points.keys()];
  const spans = objectives.map(({ key }) => {
    let [low, high] = [Infinity, -Infinity];
    for (const { metrics } of points)
      [low, high] = [Math.min(low, metrics[key]), Math.max(high, metrics[key])];
    return high - low || 1;
  });
  const steps = points.map(({ metrics }, index) =>
    index === 0
      ? 0
      : Math.hypot(
          ...objectives.map(({ key }, axis) => (metrics[key] - points[index - 1].metrics[key]) / spans[axis]),
        ),
  );
  const stride = steps.reduce((a, b) => a + b) / (most - 1);
  let travelled = 0;
  return [...points.keys()].filter((index) => {
    travelled += steps[index];
    if (travelled < stride && index !== 0 && index !== keep && index !== points.length - 1) return false;
    travelled = 0;
    return true;
  });
}
