import type { Schematic } from '../../hardware/merging/schematic';
import type { Netlist } from '../../hardware/netlist/netlist';
import { schematicOfNetlist } from '../../hardware/netlist/schematic';
import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { graphPart, nodePart } from '../dataflow-input';
import { mergedDatapath } from './circuit';
import { arrayUm2 } from './cost';
import { type ArrayDesign, type Design, isRefusal, type LatticeProblem } from './design';
import { type Domain, domainOf } from './domain';
import { evaluate, mergedNetlist } from './evaluate';

export interface GraphDetail {
  name: string;
  parts: string[];
  isNew: boolean;
  /** Why it does not map: if new on this hardware, and otherwise on that of the others. Null if it does. */
  obstacle: string | null;
}

export interface Detail {
  graphs: GraphDetail[];
  /** For a baseline. */
  schematic?: Schematic;
}

/** Each operation on a unit of its own. */
export function dedicatedNetlist({ kernels }: Domain): Netlist {
  let count = 0;
  return mergedDatapath(
    kernels.map((kernel) => {
      const units = kernel.operations.map((node) => ({
        node: kernel.graph.nodes[node].id,
        unit: `${kernel.kinds[node]} ${++count}`,
        isSwapped: false,
      }));
      return [kernel, { graph: kernel.name, units }];
    }),
  );
}

export function summarise(design: Design): string {
  if (design.style !== 'array') return design.style === 'merged' ? 'merged datapath' : 'dedicated circuits';
  const { rows, columns, tracks } = design.array;
  return `${formatCount(rows.length, 'row')}, ${formatCount(columns, 'column')}, ${formatCount(tracks, 'track')}`;
}

function describeArray(domain: Domain, design: ArrayDesign): string {
  const { array, mappings } = design;
  const { operators, routing } = arrayUm2(domain, array);
  const fullest = largest(mappings, ({ cells }) => cells.length) / (array.rows.length * array.columns);
  return `The array has ${summarise(design)}. Routing takes ${formatPercent(routing / (operators + routing))} of its area, and the largest graph uses ${formatPercent(fullest)} of its operators.`;
}

export function explain(problem: LatticeProblem, design: Design): Explanation<Detail> {
  const domain = domainOf(problem);
  const outcomes =
    design.style === 'dedicated' ? [] : [...design.trials.map(({ outcome }) => outcome), ...design.guests];
  const graphs = [...domain.kernels, ...domain.guests].map((kernel): GraphDetail => {
    const outcome = outcomes.find(({ graph }) => graph === kernel.name);
    const untried =
      design.style === 'dedicated' ? 'a dedicated circuit runs only its own graph' : 'it has not been tried';
    const obstacle = !outcome ? untried : isRefusal(outcome) ? outcome.obstacle : null;
    return {
      name: kernel.name,
      parts: [graphPart(kernel.graph)],
      isNew: domain.guests.includes(kernel),
      obstacle,
    };
  });
  const mapped = sum(graphs, ({ isNew, obstacle }) => Number(!isNew && obstacle === null));
  const reasons = [
    ...(design.style === 'array' ? [describeArray(domain, design)] : []),
    `Left out in turn, ${mapped} of ${formatCount(domain.kernels.length, 'graph')} can be mapped onto what the others would give.`,
    ...graphs
      .filter(({ isNew }) => isNew)
      .map(({ name, obstacle }) => (obstacle ? `${name} does not map: ${obstacle}.` : `${name} maps.`)),
  ];
  const [own, dedicated] = [design, { style: 'dedicated' } as const].map(
    (each) => evaluate(problem, each).metrics ?? {},
  );
  const figures = ['area', 'delay'].flatMap((key) =>
    dedicated[key] > 0
      ? { label: `Over dedicated ${key}`, value: formatQuantity(own[key] / dedicated[key], '×') }
      : [],
  );
  const netlist =
    design.style === 'array'
      ? null
      : design.style === 'merged'
        ? mergedNetlist(domain, design.bindings)
        : dedicatedNetlist(domain);
  const schematic =
    netlist &&
    schematicOfNetlist(
      netlist,
      (_, mode) => graphs.findIndex(({ name }) => name === mode.name),
      ({ operation }, { name }) => [nodePart(name, operation.id)],
    );
  return { reasons, figures, detail: { graphs, ...(schematic && { schematic }) } };
}
