import { hotBlockGraphs } from '../../hardware/dataflow/hot-blocks';
import type { NamedGraph } from '../../model/dataflow';
import type { Program } from '../../model/program';
import { loopsAround } from '../../model/program-queries';
import { cached } from '../../search/collections';
import type { HandOff } from '../contract';
import type { AcceleratorProblem } from './design';
import type { AcceleratorDetail } from './detail';

const blocks = new WeakMap<Program, NamedGraph[]>();

/** `busiestFirst` are the design's accelerators. With none, the program's hottest block and loop stand in. */
export function handOffsOf(
  { input: { program }, knobs }: AcceleratorProblem,
  busiestFirst: readonly AcceleratorDetail[],
): HandOff[] {
  const graphs = cached(blocks, program, () => hotBlockGraphs(program));
  const own = new Set(program.regions[busiestFirst[0]?.configuration.region]?.blocks);
  const hottest = graphs.find(({ block = -1 }) => own.has(block)) ?? graphs.at(0);
  const handOffs: HandOff[] = [];
  if (busiestFirst.some(({ arrays }) => arrays.length > 0)) {
    handOffs.push(
      { label: 'Its core graph', studies: ['bus-matrix', 'bus-layout'], export: 'core-graph' },
      {
        label: 'The program',
        studies: ['chip'],
        knobs: { ...knobs, budget: undefined, baseline: undefined },
      },
    );
  }
  if (hottest?.block === undefined) return handOffs;
  handOffs.push({
    label: `The block ${hottest.name}`,
    studies: ['datapath', 'folding'],
    knobs: { kernel: hottest.name },
  });
  if (graphs.length > 1)
    handOffs.push({ label: 'All hot blocks', studies: ['sharing', 'lattice', 'rate-laws'] });
  const outermost = program.loops[loopsAround(program, hottest.block).at(-1) ?? -1];
  if (!outermost) return handOffs;
  const { name } = program.functions[outermost.function];
  const kernel = name === 'main' ? `main:${outermost.label ?? `L${outermost.line}`}` : name;
  return [
    ...handOffs,
    {
      label: `The loops of ${kernel}`,
      studies: ['pragmas', 'unroll', 'windows', 'ddr', 'kernel-merge'],
      knobs: { kernel },
    },
  ];
}
