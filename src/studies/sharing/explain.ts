import type { Schematic } from '../../hardware/merging/schematic';
import { schematicOfNetlist } from '../../hardware/netlist/schematic';
import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { groupBy, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { graphPart, nodePart } from '../dataflow-input';
import { areaOf, buildCircuit, type Circuit, leadersOf } from './circuit';
import type { Design, SharingProblem } from './design';
import { unsharedCircuit, weightedPs } from './evaluate';
import { modelOf } from './model';

export interface BlockDetail {
  name: string;
  parts: string[];
  runs: number;
  /** Its part of the expected delay before sharing. */
  share: number;
  beforeNs: number;
  afterNs: number;
}

export interface ModuleDetail {
  kind: string;
  areaUm2: number;
  blocks: number[];
}

export interface Detail {
  blocks: BlockDetail[];
  /** The largest first. */
  modules: ModuleDetail[];
  schematic: Schematic;
}

/** For a design to which `evaluate` gives metrics. */
export function circuitOf(problem: SharingProblem, design: Design): Circuit & { leaders: number[] } {
  const model = modelOf(problem);
  const leaders = leadersOf(model, design);
  if ('violations' in leaders) throw new Error(leaders.violations[0]);
  return { ...buildCircuit(model, leaders), leaders };
}

export function explain(problem: SharingProblem, design: Design): Explanation<Detail> {
  const model = modelOf(problem);
  const [before, after] = [unsharedCircuit(model), circuitOf(problem, design)];
  const blocks = model.blocks.map(({ graph }, block): BlockDetail => ({
    name: graph.name,
    parts: [graphPart(graph)],
    runs: graph.weight,
    share: (graph.weight * before.delaysPs[block]) / (weightedPs(model, before) || 1),
    beforeNs: before.delaysPs[block] / 1000,
    afterNs: after.delaysPs[block] / 1000,
  }));
  const operators = [...model.modules.keys()].filter((module) => model.modules[module].kind);
  const modules = [...groupBy(operators, (module) => after.leaders[module])]
    .map(([leader, members]): ModuleDetail => {
      const { label, areaUm2 } = model.modules[leader];
      return { kind: label, areaUm2, blocks: members.map((module) => model.modules[module].block) };
    })
    .sort(
      (a, b) =>
        b.areaUm2 - a.areaUm2 || a.kind.localeCompare(b.kind, 'en') || b.blocks.length - a.blocks.length,
    );
  const added = ({ runs, beforeNs, afterNs }: BlockDetail): number => runs * (afterNs - beforeNs);
  const slowed = blocks.filter((block) => added(block) > 0).sort((a, b) => added(b) - added(a));
  const reasons = [
    design.shared.length === 0
      ? 'Every block keeps its own modules.'
      : `Sharing takes ${formatCount(operators.length, 'module')} down to ${modules.length}, and saves ${formatPercent(1 - areaOf(after) / areaOf(before))} of the area.`,
    ...slowed
      .slice(0, 1)
      .map(
        (worst) =>
          `Multiplexers lengthen the critical path of ${formatCount(slowed.length, 'block')}. ${worst.name} accounts for ${formatPercent(added(worst) / sum(slowed, added))} of that, since it runs ${formatCount(worst.runs, 'time')}.`,
      ),
  ];
  const expectedNs =
    sum(blocks, ({ runs, afterNs }) => runs * afterNs) / (sum(blocks, ({ runs }) => runs) || 1);
  const figures = [
    { label: 'Expected delay', value: formatQuantity(expectedNs, 'ns') },
    { label: 'Multiplexers', value: formatQuantity(after.areaUm2.multiplexers, 'µm²') },
  ];
  const schematic = schematicOfNetlist(
    after.netlist,
    (_, __, mode) => mode,
    ({ operation }, { name }) => [nodePart(name, operation.id)],
  );
  const quantities = [
    { key: 'multiplexers', label: 'Multiplexer area', unit: 'µm²', value: after.areaUm2.multiplexers },
    { key: 'modules', label: 'Modules', unit: '', value: modules.length },
  ];
  return { reasons, figures, detail: { blocks, modules, schematic }, quantities };
}
