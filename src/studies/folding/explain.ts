import type { Schematic } from '../../hardware/merging/schematic';
import { delayWordsOf, multiplexerSizes } from '../../hardware/netlist/netlist';
import { schematicOfNetlist } from '../../hardware/netlist/schematic';
import type { NamedGraph } from '../../model/dataflow';
import { formatCount, formatQuantity } from '../../model/quantity';
import { groupBy, largest } from '../../search/collections';
import type { Explanation } from '../contract';
import { nodePart } from '../dataflow-input';
import { type Circuit, foldCircuit } from './circuit';
import { costOf, logicOf } from './cost';
import type { Design, FoldingProblem } from './design';
import { coreName, type Model, modelOf } from './model';

/** One use of equation 1. */
export interface Equation {
  from: string;
  to: string;
  delays: number;
  latency: number;
  v: number;
  u: number;
  registers: number;
}

export interface Detail {
  graph: NamedGraph;
  schematic: Schematic;
  coreNames: string[];
  /** The kinds of operation that occur more than once. */
  foldable: string[];
  /** For the edges that enter or leave an instance. */
  equations: Equation[];
}

/** For a design to which `evaluate` gives metrics. */
export function circuitOf(problem: FoldingProblem, design: Design): Circuit {
  const circuit = foldCircuit(modelOf(problem), design);
  if ('violations' in circuit) throw new Error(circuit.violations[0]);
  return circuit;
}

const coreNamesOf = ({ operations, indexOf }: Model, { cores }: Design): string[] =>
  cores.map(([{ nodes }]) => coreName(nodes.map((id) => operations[indexOf.get(id) ?? 0])));

export function summarise(problem: FoldingProblem, design: Design): string {
  const names = coreNamesOf(modelOf(problem), design).map((name, core) => design.cores[core].length + name);
  const listed = [...groupBy(names, String)].map(([name, { length }]) =>
    length > 1 ? `${length} × ${name}` : name,
  );
  return names.length === 0 ? 'not folded' : `N = ${design.foldingFactor}: ${listed.join(', ')}`;
}

export function explain(problem: FoldingProblem, design: Design): Explanation<Detail> {
  const model = modelOf(problem);
  const { netlist, edges, steps, seats } = circuitOf(problem, design);
  const cost = costOf(netlist);
  const before = costOf(circuitOf(problem, { foldingFactor: 1, cores: [] }).netlist);
  const [saved, overhead] = [
    before.operators - cost.operators,
    logicOf(cost) - cost.operators - before.registers,
  ];
  const { foldingFactor: factor, cores } = design;
  const fullest = largest(cores, ({ length }) => length);
  const slices = (count: number): string => formatCount(Math.abs(count), 'slice');
  const reasons =
    cores.length === 0
      ? ['Nothing is folded: every operation has its own unit, and a sample takes one cycle.']
      : [
          `Folding saves ${slices(saved)} of operators and ${formatCount(before.multipliers - cost.multipliers, 'multiplier')}. Multiplexers, registers and the counter take ${slices(overhead)} ${overhead < 0 ? 'less' : 'more'} than before, so it ${overhead < saved ? 'pays' : 'does not pay'} in logic.`,
          factor > fullest
            ? `No core has over ${fullest} instances, but no schedule that was found closes the feedback loops in fewer than ${factor} steps.`
            : `A core with ${fullest} instances sets the folding factor. The last result leaves in step ${largest(steps, Number)}.`,
        ];
  const figures = [
    { label: 'Folding factor × clock', value: `${factor} × ${formatQuantity(cost.clockNs, 'ns')}` },
    { label: 'Multiplexers', value: `${multiplexerSizes(netlist).length}, in ${slices(cost.multiplexers)}` },
    {
      label: 'Registers',
      value: `${formatCount(delayWordsOf(netlist), 'word')}, in ${slices(cost.registers)}`,
    },
  ];
  const equations = edges
    .filter(({ from, to, latency }) => model.operations[from] && (latency > 0 || (seats[to] && !seats[from])))
    .map(({ from, to, distance, latency, registers }): Equation => {
      const [source, target] = [model.nodes[from].id, model.nodes[to].id];
      return { from: source, to: target, delays: distance, latency, v: steps[to], u: steps[from], registers };
    });
  const schematic = schematicOfNetlist(
    netlist,
    ({ cycle }) => cycle % factor,
    ({ operation }) => [nodePart(model.original.name, operation.id)],
  );
  const foldable = [...groupBy(model.operations, (name) => name)].flatMap(([name, { length }]) =>
    name && length > 1 ? name : [],
  );
  return {
    reasons,
    figures,
    detail: { graph: model.original, schematic, coreNames: coreNamesOf(model, design), foldable, equations },
  };
}
