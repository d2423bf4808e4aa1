import { sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { type DdrProblem, type Design, tilingIn } from './design';
import { brokenBy } from './legality';
import { type Nest, nestsOf } from './nests';
import { originalCost } from './original';
import { runPipeline } from './pipeline';
import { type Plan, planOf } from './plan';

export function planIn(design: Design, nest: Nest): Plan | undefined {
  const tiling = tilingIn(design, nest);
  return tiling && planOf(nest, tiling);
}

export function violationsOf({ input: { kernel } }: DdrProblem, design: Design): string[] {
  return Object.entries(design.nests).flatMap(([name, { tiles }]) => {
    const nest = nestsOf(kernel).find(({ loop }) => loop.name === name);
    const plan = nest && planIn(design, nest);
    if (!plan) return `There is no nest ${name}.`;
    const broken = brokenBy(nest, plan.order, plan.sizes);
    return [
      ...tiles.map(
        ({ counter }) =>
          !nest.axes.some((axis) => axis.counter === counter) && `${name} has no counter ${counter}.`,
      ),
      broken !== undefined &&
        `These tiles along ${broken.axis.counter} are illegal: line ${broken.statement.line} would use ${broken.name} out of order.`,
      plan.isDoubleBuffered &&
        plan.hazard !== undefined &&
        `With double buffers, a tile of ${name} would load ${plan.hazard.array.name} before the last one had stored it.`,
    ].filter((text) => text !== false);
  });
}

export function evaluate(problem: DdrProblem, design: Design): Evaluation {
  const { input, knobs } = problem;
  const violations = violationsOf(problem, design);
  if (violations.length > 0) return { violations };
  const parts = nestsOf(input.kernel).map((nest) => {
    const [plan, before] = [planIn(design, nest), originalCost(nest, knobs)];
    return {
      entries: nest.entries,
      bytes: plan?.bytes ?? 0,
      before,
      after: plan ? runPipeline(plan, knobs) : before,
    };
  });
  const [before, after] = (['before', 'after'] as const).map((side) =>
    sum(parts, (part) => part.entries * part[side].time),
  );
  const rowChanges = Math.round(sum(parts, (part) => part.entries * part.after.rowChanges));
  return {
    metrics: {
      memory: sum(parts, ({ bytes }) => bytes),
      speedup: after > 0 ? Number((before / after).toPrecision(4)) : 1,
      time: after / 1000,
      rowChanges,
    },
  };
}
