import { findDominators, reversed, reversePostorder } from '../search/graph';
import { successorNames } from './ir/instruction';
import type { IrBlock, IrFunction, IrInstruction } from './ir/module';
import { findLoops } from './loops';
import type { FlowGraph } from './regions';

/** A function's control flow over maximal basic blocks, each a chain of Clang's smaller ones. */
export interface ControlFlow extends FlowGraph {
  chains: IrBlock[][];
  /** The chain of each of Clang's blocks that can be reached. */
  chainOf: Map<string, number>;
}

export function terminatorOf(chain: readonly IrBlock[]): IrInstruction {
  const { instructions } = chain[chain.length - 1];
  return instructions[instructions.length - 1];
}

export function analyseControlFlow({ blocks }: IrFunction): ControlFlow {
  const indexOf = new Map(blocks.map((block, index) => [block.name, index]));
  const targets = blocks.map((block) =>
    successorNames(terminatorOf([block])).map((name) => indexOf.get(name) ?? 0),
  );
  const order = reversePostorder(targets, [0]);
  const live = new Set(order);
  const sources = reversed(targets).map((list) => list.filter((source) => live.has(source)));

  const chains: IrBlock[][] = [];
  const chainOf = new Map<string, number>();
  for (const index of order) {
    const [source] = sources[index];
    const continues = sources[index].length === 1 && targets[source].length === 1;
    const chain = (continues ? chainOf.get(blocks[source].name) : undefined) ?? chains.push([]) - 1;
    chains[chain].push(blocks[index]);
    chainOf.set(blocks[index].name, chain);
  }

  const successors = chains.map((chain) =>
    successorNames(terminatorOf(chain)).map((name) => chainOf.get(name) ?? 0),
  );
  const returns = new Set([...chains.keys()].filter((chain) => terminatorOf(chains[chain]).opcode === 'ret'));
  const dominators = findDominators(successors, 0);
  return { chains, chainOf, successors, returns, dominators, loops: findLoops(successors, dominators) };
}
