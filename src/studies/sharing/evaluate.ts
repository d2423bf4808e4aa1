import { cached, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { areaOf, buildCircuit, type Circuit, leadersOf } from './circuit';
import { type Design, privateKey, type SharingProblem } from './design';
import { type Model, modelOf } from './model';

const unshared = new WeakMap<Model, Circuit>();

export const unsharedCircuit = (model: Model): Circuit =>
  cached(unshared, model, () => buildCircuit(model, [...model.modules.keys()]));

/** Σ f·δ of section 4, over whole critical paths. */
export const weightedPs = ({ blocks }: Model, { delaysPs }: Circuit): number =>
  sum(blocks.entries(), ([block, { graph }]) => graph.weight * delaysPs[block]);

export function evaluate(problem: SharingProblem, design: Design): Evaluation {
  const model = modelOf(problem);
  const leaders = leadersOf(model, design);
  if ('violations' in leaders) return leaders;
  const circuit = buildCircuit(model, leaders);
  const [before, after] = [weightedPs(model, unsharedCircuit(model)), weightedPs(model, circuit)];
  const metrics = {
    addedDelay: (100 * (after - before)) / (before || 1),
    area: Math.round(areaOf(circuit)),
    delay: after / 1000 / (sum(model.blocks, ({ graph }) => graph.weight) || 1),
  };
  const sharers = new Set(
    design.shared.flat().map((name) => model.modules[model.numbers.get(name) ?? 0].block),
  );
  const violations = model.blocks.flatMap(({ graph: { name } }, block) => {
    if (sharers.has(block))
      return problem.choices.forced.includes(privateKey(name))
        ? `${name} must keep its modules to itself.`
        : [];
    return problem.choices.forbidden.includes(privateKey(name)) ? `${name} must share a module.` : [];
  });
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
