import type { Schematic } from '../../hardware/merging/schematic';
import { schematicOfNetlist } from '../../hardware/netlist/schematic';
import { formatCount, formatNumber, formatPercent } from '../../model/quantity';
import { groupBy, mostBy, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { graphPart, nodePart } from '../dataflow-input';
import { type Circuit, slicesOf } from './circuit';
import type { Design, LawProblem } from './design';
import { circuitsOf } from './evaluate';
import { loadOf } from './laws';

export interface LawDetail {
  name: string;
  parts: string[];
  count: number;
  concentrations: number;
  coefficients: number;
  pitch: number;
}

export interface CoreDetail {
  laws: LawDetail[];
  pitch: number;
  latency: number;
  slices: number;
  /** Such as "2 add, 1 div". */
  units: string;
  schematic: Schematic;
}

export interface Detail {
  cores: CoreDetail[];
}

function detailOf(circuit: Circuit): CoreDetail {
  const { laws, pitch, latency, netlist } = circuit;
  const operators = groupBy(
    netlist.units.filter(({ role }) => role === 'operator'),
    ({ label }) => label,
  );
  return {
    laws: laws.map(({ name, graph, count, concentrations, coefficients, pitch: own }) => {
      return { name, parts: [graphPart(graph)], count, concentrations, coefficients, pitch: own };
    }),
    pitch,
    latency,
    slices: slicesOf(circuit),
    units: [...operators].map(([label, { length }]) => `${length} ${label}`).join(', '),
    schematic: schematicOfNetlist(
      netlist,
      (_, __, mode) => mode,
      ({ operation }, { name }) => [nodePart(name, operation.id)],
    ),
  };
}

export function explain(problem: LawProblem, design: Design): Explanation<Detail> {
  const circuits = circuitsOf(problem, design);
  if ('violations' in circuits) throw new Error(circuits.violations[0]);
  const busiest = mostBy(circuits, (each) => loadOf(each.laws));
  const widest = mostBy(busiest.laws, ({ pitch }) => pitch);
  const modes = circuits.flatMap(({ netlist }) =>
    netlist.modes.map(({ steps }) => steps.filter(({ unit }) => netlist.units[unit].role === 'operator')),
  );
  const units = sum(
    circuits,
    ({ netlist }) => netlist.units.filter(({ role }) => role === 'operator').length,
  );
  const shareOf = (part: keyof Circuit['slices']): string =>
    formatPercent(sum(circuits, ({ slices }) => slices[part]) / (sum(circuits, slicesOf) || 1));
  return {
    reasons: [
      `The ${formatCount(modes.flat().length, 'operation')} of ${formatCount(modes.length, 'law')} run on ${formatCount(units, 'unit')} in ${formatCount(circuits.length, 'core')}.`,
      `Core ${circuits.indexOf(busiest) + 1} sets the throughput, with ${formatNumber(loadOf(busiest.laws))} cycles for a step of the model. Its pitch is ${busiest.pitch}, since ${widest.name} takes ${formatCount(widest.concentrations, 'concentration')} and ${formatCount(widest.coefficients, 'coefficient')}.`,
    ],
    figures: [
      { label: 'Arithmetic', value: shareOf('arithmetic') },
      { label: 'Multiplexers', value: shareOf('multiplexers') },
      { label: 'Shift registers', value: shareOf('shiftRegisters') },
    ],
    detail: { cores: circuits.map(detailOf) },
  };
}
