import type { Evaluation } from '../contract';
import { type Design, type FifoProblem, networkFor, type Plan } from './design';
import { type Network, type Process, SIDES } from './network';
import { entriesOf, withTables } from './segments';
import { simulate } from './simulate';

const MOST_FAULTS = 8;

function faultsOfSteps({ kernel, steps, after }: Process, sequence: number[]): string[] {
  const done = new Set<number>();
  const faults = sequence.flatMap((step) => {
    if (step >= steps.length) return `${kernel.name} has no step ${step}.`;
    if (done.has(step)) return `${kernel.name} runs step ${step} twice.`;
    done.add(step);
    const awaited = after[step].find((other) => !done.has(other));
    return awaited === undefined
      ? []
      : `${kernel.name} runs step ${step} before step ${awaited}, which it depends on.`;
  });
  return [
    ...faults,
    ...[...steps.keys()]
      .filter((step) => !done.has(step))
      .map((step) => `${kernel.name} never runs step ${step}.`),
  ];
}

export function planOf(network: Network, design: Design): Plan | { violations: string[] } {
  const unsent = new Map(network.transfers.map(({ name }, transfer) => [name, transfer]));
  const faults = SIDES.flatMap((side) => faultsOfSteps(network[side], design[side].steps));
  const order = design.order.map((name) => {
    const transfer = unsent.get(name) ?? -1;
    if (!unsent.delete(name)) faults.push(`${name} is sent twice, or is not needed.`);
    return transfer;
  });
  for (const name of unsent.keys()) faults.push(`${name} is never sent.`);
  return faults.length > 0 ? { violations: faults.slice(0, MOST_FAULTS) } : { ...design, order };
}

export function evaluate(problem: FifoProblem, design: Design): Evaluation {
  const { knobs } = problem;
  const network = networkFor(problem);
  const plan = planOf(network, design);
  if ('violations' in plan) return plan;
  const [producer, consumer] = SIDES.map((side) => withTables(network, plan, side));
  const { latency } = simulate(network, { producer, consumer }, design.depth, knobs.transfer);
  const metrics = { table: entriesOf(producer) + entriesOf(consumer), latency, depth: design.depth };
  return design.depth > knobs.depth
    ? { violations: [`The FIFO is deeper than the limit of ${knobs.depth}.`], metrics }
    : { metrics };
}
