import { hottestGraphs } from '../../hardware/dataflow/hot-blocks';
import { OperatorLibrary } from '../../hardware/operators';
import { bitsOf } from '../../model/opcode';
import { cached, groupBy, largest, sum } from '../../search/collections';
import type { DataflowInput } from '../dataflow-input';
import { bindBlock } from './bind-block';
import type { SharingProblem } from './design';
import { type Block, blockOf, type Module } from './tasks';

/** Chooses the speed of each operator in the technology. */
const CLOCK_MHZ = 500;

/** Every block on a datapath of its own. */
export interface Model {
  blocks: Block[];
  modules: Module[];
  numbers: Map<string, number>;
  library: OperatorLibrary;
  /** The delay of one level of a multiplexer. */
  selectorPs: number;
  /** The registers that hold delayed values, which sharing does not change. */
  stateUm2: number;
}

function stateBits({ tasks }: Block): number {
  const lines = groupBy(
    tasks.filter(({ age }) => age),
    ({ operands }) => operands[0],
  );
  return sum(lines.values(), (taps) => largest(taps, ({ age = 0, node }) => age * bitsOf(node.type)));
}

const models = new WeakMap<DataflowInput, Map<number, Model>>();

export function modelOf({ input, knobs }: SharingProblem): Model {
  return cached(
    cached(models, input, () => new Map()),
    knobs.blocks,
    () => {
      const library = new OperatorLibrary(input.technology, CLOCK_MHZ);
      const [modules, numbers] = [[] as Module[], new Map<string, number>()];
      const blocks = hottestGraphs(input.graphs, knobs.blocks).map((graph, block) =>
        blockOf(graph, bindBlock(graph, library), (module) =>
          cached(numbers, module.name, () => modules.push({ ...module, block }) - 1),
        ),
      );
      const selectorPs = library.operator({ kind: 'select', bits: 1, count: 1 }).delayPs;
      return {
        blocks,
        modules,
        numbers,
        library,
        selectorPs,
        stateUm2: library.registerUm2(sum(blocks, stateBits)),
      };
    },
  );
}
