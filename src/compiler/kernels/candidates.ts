import type { KernelCandidate } from '../../model/kernel/kernel';
import { sum } from '../../search/collections';
import type { ObservedProgram } from '../analysis/observed';
import type { Definition, Library } from '../driver/kernel';
import { childrenOf, descendantsOf, type SyntaxNode } from '../driver/syntax-tree';
import { kernelOf } from './kernel-of';
import { Run } from './run';
import { isLoopNode } from './statements';
import { Refusal } from './storage';

interface Nest {
  /** With its label, if it has one. */
  node: SyntaxNode;
  loop: SyntaxNode;
  name: string;
}

function nestsIn(node: SyntaxNode): Nest[] {
  const [inner] = childrenOf(node);
  if (node.kind === 'LabelStmt' && isLoopNode(inner)) return [{ node, loop: inner, name: node.name ?? '' }];
  return isLoopNode(node) ? [{ node, loop: node, name: `L${node.line}` }] : childrenOf(node).flatMap(nestsIn);
}

/** Each function that ran, hottest first. Of main, and of a function that cannot be a kernel, each outermost loop as well. */
export function findKernels(library: Library, program: ObservedProgram): KernelCandidate[] {
  const run = new Run(program);
  const candidateOf = (entry: Definition, nests: Nest[], nest?: Nest): KernelCandidate => {
    const name = nest ? `${entry.name}:${nest.name}` : entry.name;
    // A loop that only repeats a call is a test bench, and the callee is the kernel.
    const isBench =
      nest &&
      !descendantsOf(nest.loop)
        .slice(1)
        .some((node) => isLoopNode(node) || node.kind === 'ArraySubscriptExpr');
    const heat = isBench ? 0 : sum(nests, ({ loop }) => run.heatOf(entry, loop));
    const about = { name, file: entry.file ?? '', line: nest?.loop.line ?? entry.line, heat };
    try {
      return { ...about, kernel: kernelOf(library, entry, run, nest) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { ...about, obstacle: error.obstacle };
    }
  };
  const candidates = library.functions
    .filter((entry) => run.hasRun(entry))
    .flatMap((entry) => {
      const nests = nestsIn(entry.node);
      const whole = entry.name === 'main' ? [] : [candidateOf(entry, nests)];
      return whole[0]?.kernel ? whole : [...whole, ...nests.map((nest) => candidateOf(entry, [nest], nest))];
    });
  return [...new Map(candidates.map((each) => [each.name, each])).values()].sort((a, b) => b.heat - a.heat);
}
