import { analyse } from '../../model/kernel/analysis';
import { sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { factorsOf, impactOf } from './costs';
import { type Design, factorIn, modelOf, type UnrollProblem } from './design';

export function evaluate(problem: UnrollProblem, design: Design): Evaluation {
  const { loops } = analyse(problem.input.kernel);
  const violations = Object.entries(design.factors).flatMap(([name, factor]) => {
    const shape = loops.find(({ loop }) => loop.name === name);
    if (!shape) return `There is no loop ${name}.`;
    return factorsOf(shape).includes(factor)
      ? []
      : `The factor of ${name} must be one of ${factorsOf(shape).join(', ')}.`;
  });
  if (violations.length > 0) return { violations };
  const model = modelOf(problem);
  const changes = loops.map((shape) => model.changeOf(shape, factorIn(design, shape.loop.name)));
  const change = { latency: sum(changes, ({ latency }) => latency), area: sum(changes, ({ area }) => area) };
  const { rolled } = model;
  return {
    metrics: {
      area: rolled.area + change.area,
      latency: rolled.latency + change.latency,
      impact: impactOf(change, rolled, problem.knobs.alpha),
    },
  };
}
