import type { Operation } from '../../model/program';
import { directCallees, indicesOf } from '../../model/program-queries';
import { stronglyConnectedComponents } from '../../search/graph';
import { whyOpaque } from '../library';
import type { Structure } from '../lower';

/** Gives every block that cannot become hardware its reason, following calls to their cause. */
export function markForbiddenBlocks(structure: Structure, driverFile?: string): void {
  const { functions, blocks, operations } = structure;
  const calls = functions.map((entry) => directCallees(structure, indicesOf(entry.blocks)));
  const reasons = new Map<number, string>();
  const reasonFor = ({ opcode, name = '', callee, line }: Operation): string | undefined => {
    if (opcode === 'opaque') return whyOpaque(name) + (line > 0 ? ` (line ${line})` : '');
    const reason = callee === undefined ? undefined : reasons.get(callee);
    return callee === undefined || !reason ? undefined : `calls ${functions[callee].name}, which ${reason}`;
  };

  for (const component of stronglyConnectedComponents(calls).reverse()) {
    const isRecursive = component.length > 1 || calls[component[0]].includes(component[0]);
    for (const id of isRecursive ? component : []) reasons.set(id, 'is recursive');
    for (const id of component) {
      for (const block of indicesOf(functions[id].blocks).map((index) => blocks[index])) {
        block.forbidden = block.operations.map((operation) => reasonFor(operations[operation])).find(Boolean);
        if (functions[id].file === driverFile) block.forbidden = 'belongs to the generated driver';
        if (block.forbidden && !reasons.has(id)) reasons.set(id, block.forbidden);
      }
    }
  }
}
