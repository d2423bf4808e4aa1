import { cached, largest, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { buildCore, type Circuit, slicesOf } from './circuit';
import { aloneKey, type Core, type Design, type LawProblem } from './design';
import { type Law, lawsOf, loadOf } from './laws';

/** Many designs of a front hold the same core. */
const built = new WeakMap<Law[], WeakMap<Core, ReturnType<typeof buildCore>>>();

export function circuitsOf({ input }: LawProblem, { cores }: Design): Circuit[] | { violations: string[] } {
  const laws = lawsOf(input);
  const byName = new Map(laws.map((law) => [law.name, law]));
  const placed = cores.flat().map(({ law }) => law);
  const misplaced = [
    ...placed.filter((name) => !byName.has(name)).map((name) => `There is no law ${name}.`),
    ...laws
      .filter(({ name }) => placed.filter((own) => own === name).length !== 1)
      .map(({ name }) => `${name} must be in exactly one core.`),
    ...(laws.length === 0 ? ['There is no law.'] : []),
  ];
  if (misplaced.length > 0) return { violations: misplaced };
  const circuits = cores.map((core) =>
    cached(
      cached(built, laws, () => new WeakMap()),
      core,
      () =>
        buildCore(
          core.flatMap(({ law }) => byName.get(law) ?? []),
          core,
        ),
    ),
  );
  const violations = circuits.flatMap((circuit) => ('violations' in circuit ? circuit.violations : []));
  return violations.length > 0 ? { violations } : (circuits as Circuit[]);
}

export function evaluate(problem: LawProblem, design: Design): Evaluation {
  const circuits = circuitsOf(problem, design);
  if ('violations' in circuits) return circuits;
  const countOf = (laws: Law[]): number => sum(laws, ({ count }) => count);
  const reactions = countOf(lawsOf(problem.input));
  const metrics = {
    throughput: reactions / largest(circuits, ({ laws }) => loadOf(laws)),
    slices: sum(circuits, slicesOf),
    latency: sum(circuits, ({ laws, latency }) => latency * countOf(laws)) / reactions,
    cores: circuits.length,
  };
  const { forced, forbidden } = problem.choices;
  const violations = design.cores.flatMap((core) =>
    core.flatMap(({ law }) => {
      if (core.length > 1) return forced.includes(aloneKey(law)) ? `${law} must have a core to itself.` : [];
      return forbidden.includes(aloneKey(law)) ? `${law} must share its core.` : [];
    }),
  );
  return violations.length > 0 ? { violations, metrics } : { metrics };
}
