import { bindOperators } from '../../hardware/accelerator/synthesis';
import type { Netlist, Unit } from '../../hardware/netlist/netlist';
import { longestPath } from '../../hardware/netlist/timing';
import { cached, largest, sum } from '../../search/collections';
import type { Evaluation } from '../contract';
import { configuredArray, faultsOfBinding, faultsOfMapping, mergedDatapath, SWITCH } from './circuit';
import { arrayUm2, multiplexerPs, multiplexerUm2, operatorCost, SWITCH_INPUTS } from './cost';
import {
  type ArrayDesign,
  type Binding,
  type Design,
  isRefusal,
  type LatticeProblem,
  type Mapping,
  type MergedDesign,
  type OperatorArray,
} from './design';
import { type Domain, domainOf, type Kernel } from './domain';

interface Measures {
  areaUm2: number;
  /** For each graph that shapes the hardware. */
  delaysPs: number[];
}

type Outcome = Measures | { violations: string[] };

export const kernelNamed = ({ kernels, guests }: Domain, name: string): Kernel | undefined =>
  [...kernels, ...guests].find((kernel) => kernel.name === name);

function faultsOfList(
  wanted: readonly Kernel[],
  listed: readonly { graph: string }[],
  what: string,
  mayLack = false,
): string[] {
  const names = listed.map(({ graph }) => graph);
  return [
    ...names
      .filter((name, at) => names.indexOf(name) < at || !wanted.some((kernel) => kernel.name === name))
      .map((name) => `${name} does not belong among the ${what}.`),
    ...wanted
      .filter(({ name }) => !mayLack && !names.includes(name))
      .map(({ name }) => `${name} is missing from the ${what}.`),
  ];
}

function faultsOfLists(domain: Domain, design: ArrayDesign | MergedDesign): string[] {
  return [
    ...faultsOfList(domain.kernels, design.style === 'array' ? design.mappings : design.bindings, 'graphs'),
    ...faultsOfList(
      domain.kernels,
      design.trials.map(({ outcome }) => outcome),
      'trials',
      true,
    ),
    ...faultsOfList(domain.guests, design.guests, 'new graphs', true),
  ];
}

/** Many designs of a front hold the same mapping, on arrays that differ only in what they have to spare. */
const checked = new WeakMap<Kernel, WeakMap<Mapping, OperatorArray[]>>();
const netlists = new WeakMap<Mapping, Netlist>();

function faultsOn(kernel: Kernel, array: OperatorArray, mapping: Mapping): string[] {
  const passed = cached(
    cached(checked, kernel, () => new WeakMap()),
    mapping,
    () => [],
  );
  if (
    passed.some(
      ({ rows, columns, tracks }) =>
        columns <= array.columns && tracks <= array.tracks && String(rows) === String(array.rows),
    )
  )
    return [];
  const faults = faultsOfMapping(kernel, array, mapping);
  if (faults.length === 0) passed.push(array);
  return faults;
}

function measureArray(domain: Domain, design: ArrayDesign): Outcome {
  const { array, mappings, trials, guests } = design;
  const kernelOf = ({ graph }: Mapping): Kernel => kernelNamed(domain, graph) as Kernel;
  const violations = [
    ...array.rows
      .filter((kind) => !domain.costs.has(kind))
      .map((kind) => `No graph has an operator ${kind}.`),
    ...[...[...mappings, ...guests].map((outcome) => ({ array, outcome })), ...trials].flatMap(
      ({ array: own, outcome }) => (isRefusal(outcome) ? [] : faultsOn(kernelOf(outcome), own, outcome)),
    ),
  ];
  if (violations.length > 0) return { violations };
  const [switchPs, pinPs] = [SWITCH_INPUTS, array.tracks].map((inputs) => multiplexerPs(domain, inputs));
  const delayOf = ({ role, label }: Unit): number =>
    role === 'operator' ? pinPs + operatorCost(domain, label).delayPs : label === SWITCH ? switchPs : 0;
  return {
    areaUm2: sum(Object.values(arrayUm2(domain, array)), Number),
    delaysPs: mappings.map((mapping) =>
      longestPath(
        cached(netlists, mapping, () => configuredArray(kernelOf(mapping), mapping)),
        delayOf,
        () => 0,
      ),
    ),
  };
}

export const mergedNetlist = (domain: Domain, bindings: readonly Binding[]): Netlist =>
  mergedDatapath(bindings.map((binding) => [kernelNamed(domain, binding.graph) as Kernel, binding]));

function measureMerged(domain: Domain, { bindings, trials, guests }: MergedDesign): Outcome {
  const tried = [...guests.map((outcome) => ({ bindings, outcome })), ...trials].flatMap(
    ({ bindings: own, outcome }) => (isRefusal(outcome) ? [] : { own, outcome }),
  );
  const violations = [...bindings, ...tried.flatMap(({ own, outcome }) => [...own, outcome])].flatMap(
    (binding) => {
      const kernel = kernelNamed(domain, binding.graph);
      return kernel ? faultsOfBinding(kernel, binding) : `There is no graph ${binding.graph}.`;
    },
  );
  if (violations.length > 0) return { violations };
  const operatorsOf = ({ units }: Netlist): Unit[] => units.filter(({ role }) => role === 'operator');
  const wiresOf = (own: Binding[]): number =>
    sum(operatorsOf(mergedNetlist(domain, own)), ({ ports }) => ports.flat().length);
  const misfits = tried.filter(
    ({ own, outcome }) =>
      own.some(({ graph }) => graph === outcome.graph) || wiresOf([...own, outcome]) > wiresOf(own),
  );
  if (misfits.length > 0)
    return {
      violations: misfits.map(
        ({ outcome }) => `${outcome.graph} needs wires that the other graphs do not give.`,
      ),
    };
  const operators = new Map(operatorsOf(mergedNetlist(domain, bindings)).map((unit) => [unit.name, unit]));
  const delayOf = ({ name }: Unit): number => {
    const unit = operators.get(name);
    return unit
      ? operatorCost(domain, unit.label).delayPs +
          largest(unit.ports, ({ length }) => multiplexerPs(domain, length))
      : 0;
  };
  return {
    areaUm2: sum(
      operators.values(),
      ({ label, ports }) =>
        operatorCost(domain, label).areaUm2 + sum(ports, ({ length }) => multiplexerUm2(domain, length)),
    ),
    delaysPs: bindings.map((binding) => longestPath(mergedNetlist(domain, [binding]), delayOf, () => 0)),
  };
}

/** A circuit for each graph. As in the paper its wires cost nothing, and a shift by a constant is wiring. */
function measureDedicated({ kernels, library }: Domain): Measures {
  const bound = kernels.map(({ graph }) => bindOperators(graph, library));
  const delaysPs = kernels.map(({ operations, sources }, at) => {
    const finish = new Float64Array(sources.length);
    for (const node of operations) {
      const { cycles = 0, delayPs = 0 } = bound[at][node] ?? {};
      finish[node] =
        largest(sources[node], (source) => finish[source]) + (cycles * library.periodPs || delayPs);
    }
    return largest(finish, Number);
  });
  return { areaUm2: sum(bound.flat(), (operator) => operator?.areaUm2 ?? 0), delaysPs };
}

export function evaluate(problem: LatticeProblem, design: Design): Evaluation {
  const domain = domainOf(problem);
  const { length } = domain.kernels;
  const violations =
    length === 0
      ? ['No graph shapes the array.']
      : design.style === 'dedicated'
        ? []
        : faultsOfLists(domain, design);
  if (violations.length > 0) return { violations };
  const measures =
    design.style === 'dedicated'
      ? measureDedicated(domain)
      : design.style === 'array'
        ? measureArray(domain, design)
        : measureMerged(domain, design);
  if ('violations' in measures) return measures;
  const mapped =
    design.style === 'dedicated' ? [] : design.trials.filter(({ outcome }) => !isRefusal(outcome));
  return {
    metrics: {
      area: Math.round(measures.areaUm2),
      generality: (100 * mapped.length) / length,
      delay: sum(measures.delaysPs, Number) / length / 1000,
    },
  };
}
