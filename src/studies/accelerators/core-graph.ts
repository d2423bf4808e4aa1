import { writeCoreGraph } from '../../formats/core-graph/write';
import { systemGraphOf } from '../../hardware/system/system-graph';
import { trafficOf } from '../../hardware/system/traffic';
import { platformOf } from '../program-platform';
import { evaluate } from './evaluate';
import type { AcceleratorProblem, Design } from './design';

export function writeSystem(problem: AcceleratorProblem, design: Design): string {
  const platform = platformOf(problem);
  const { area = 0, speedup = 1 } = evaluate(problem, design).metrics ?? {};
  const selection = {
    traffic: design.accelerators.map((configuration) => trafficOf(configuration, platform)),
    merged: (design.merges ?? []).map(([a, b]): [number, number] => [a.region, b.region]),
    areaUm2: area,
    cycles: platform.time.totalCycles / speedup,
  };
  const { graph, system } = systemGraphOf(selection, platform, {
    width: 8 * problem.knobs.bandwidth,
    offChip: false,
  });
  const remarks = [
    'The CPU, the accelerators and the arrays that they use.',
    'Loads are means over the accelerated run.',
  ];
  // The width is left for the bus studies to suit to the loads.
  return writeCoreGraph(graph, remarks, {
    blocks: system.blocks.map(({ core, kilobytes }) => ({ core: graph.cores[core].name, kilobytes })),
    library: system.library,
  });
}
