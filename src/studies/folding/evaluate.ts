import type { Evaluation } from '../contract';
import { foldCircuit } from './circuit';
import { costOf, logicOf } from './cost';
import { type Design, type FoldingProblem, foldKey } from './design';
import { modelOf } from './model';

export function evaluate(problem: FoldingProblem, design: Design): Evaluation {
  const model = modelOf(problem);
  const circuit = foldCircuit(model, design);
  if ('violations' in circuit) return circuit;
  const cost = costOf(circuit.netlist);
  const { foldingFactor } = design;
  const metrics = {
    period: Math.round(10 * foldingFactor * cost.clockNs) / 10,
    logic: logicOf(cost),
    multipliers: cost.multipliers,
    foldingFactor,
  };
  const { forced, forbidden } = problem.choices;
  const folded = new Set(model.operations.filter((_, node) => circuit.seats[node]));
  const violations = [...new Set(model.operations)].flatMap((name) => {
    if (name && folded.has(name) && forbidden.includes(foldKey(name))) return `Folding ${name} is forbidden.`;
    return name && !folded.has(name) && forced.includes(foldKey(name)) ? `Some core must hold ${name}.` : [];
  });
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
