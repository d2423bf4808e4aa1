import type { Program } from '../model/program';
import { accessesIn, allCallees, indicesOf, operationsIn } from '../model/program-queries';
import { cached, groupBy, sum } from '../search/collections';
import { reachable } from '../search/graph';

/** Larger callees become modules of their own, shared by their call sites. */
const MOST_INLINED_OPERATIONS = 80;

const traitsByProgram = new WeakMap<Program, LoopTraits>();

export const traitsOf = (program: Program): LoopTraits =>
  cached(traitsByProgram, program, () => new LoopTraits(program));

/** What a program's loops and functions allow, whatever the knobs. */
class LoopTraits {
  private readonly inlinedSizes = new Map<number, number>();
  private readonly flat = new Map<number, boolean>();
  private readonly held = new Map<number, number[][]>();
  private readonly lanes = new Map<number, Set<number> | null>();
  private readonly users: number[][];

  constructor(private readonly program: Program) {
    this.users = program.operations.map(() => []);
    program.operations.forEach(({ operands }, id) => {
      for (const operand of operands) if (typeof operand === 'number') this.users[operand].push(id);
    });
  }

  usersOf(operation: number): number[] {
    return this.users[operation];
  }

  isInlined(callee: number): boolean {
    return this.inlinedSize(callee) <= MOST_INLINED_OPERATIONS;
  }

  /** One iteration is a single dataflow graph once its branches become selects, so the loop can be pipelined. */
  isFlat(loop: number): boolean {
    return cached(this.flat, loop, () => {
      const { blocks, header } = this.program.loops[loop];
      return this.flatSize(blocks, header) < Infinity;
    });
  }

  /**
   * Where a counted loop tests, if that is before or after all the work of an iteration. A controller can
   * then tell ahead of time which iterations run. For any other loop the datapath has to decide.
   */
  testOf(loop: number): 'top' | 'bottom' | null {
    const { blocks, operations, loops } = this.program;
    const { counted, header, body, blocks: members } = loops[loop];
    const exiting = members.find((block) => blocks[block].successors.some((to) => !members.includes(to)));
    if (!counted || exiting === undefined) return null;
    const latches = members.filter((block) => blocks[block].successors.includes(header));
    if (latches.length === 1 && latches[0] === exiting) return 'bottom';
    const onlyServesLoop = (id: number): boolean =>
      operations[id].opcode === 'phi' ||
      (!['store', 'copy', 'call'].includes(operations[id].opcode) &&
        this.users[id].every((user) => members.includes(operations[user].block)));
    return exiting === header && body !== header && blocks[header].operations.every(onlyServesLoop)
      ? 'top'
      : null;
  }

  canUnroll(loop: number): boolean {
    const test = this.testOf(loop);
    if (test === null || this.program.loops[loop].mostIterations <= 1) return false;
    return this.isFlat(loop) || (test === 'top' && this.laneValues(loop) !== null);
  }

  /** Groups of accesses to one address that nothing else in a flat loop touches: a register stands in for it. */
  heldGroups(loop: number): number[][] {
    return cached(this.held, loop, () => {
      const { program } = this;
      const { blocks, dependences } = program.loops[loop];
      const calleeBlocks = allCallees(program, blocks).flatMap((callee) =>
        indicesOf(program.functions[callee].blocks),
      );
      if (!this.isFlat(loop) || accessesIn(program, calleeBlocks).length > 0) return [];
      const fixed = accessesIn(program, blocks).filter((id) => program.accesses[id].strides[0]?.bytes === 0);
      const groups = groupBy(fixed, (id) => `${program.accesses[id].family} ${program.accesses[id].offset}`);
      return [...groups.values()].filter((group) =>
        dependences.every(
          (edge) => edge.kind === 'scalar' || group.includes(edge.from) === group.includes(edge.to),
        ),
      );
    });
  }

  /**
   * An outer loop is unrolled by running its iterations side by side under one controller. That needs
   * independent iterations that all take the same path. Returns the values that differ between lanes.
   */
  laneValues(loop: number): Set<number> | null {
    return cached(this.lanes, loop, () => {
      const { blocks: allBlocks, operations, loops } = this.program;
      const { blocks, inductions, dependences } = loops[loop];
      const inside = operationsIn(this.program, blocks);
      const hasBarrier = inside.some((id) => {
        const { opcode, callee } = operations[id];
        return opcode === 'copy' || (callee !== undefined && !this.isInlined(callee));
      });
      if (dependences.length > 0 || hasBarrier) return null;

      const members = new Set(inside);
      const merges = (block: number): number[] =>
        operationsIn(this.program, loops[allBlocks[block].loop ?? loop].blocks).filter(
          (id) =>
            operations[id].opcode === 'phi' &&
            loops[allBlocks[block].loop ?? loop].header !== operations[id].block,
        );
      const isFork = (id: number): boolean => ['branch', 'switch'].includes(operations[id].opcode);
      const isOwn = (block: number): boolean => allBlocks[block].loop === loop;
      // A value that differs makes its users differ, and a branch on one makes the merges after it differ.
      const varying = reachable(inductions, (id) =>
        isFork(id) && !isOwn(operations[id].block)
          ? merges(operations[id].block)
          : this.users[id].filter((user) => members.has(user)),
      );
      const staysInStep = (fork: number): boolean => {
        const { loop: around, successors } = allBlocks[operations[fork].block];
        const leaves = successors.some((target) => !loops[around ?? loop].blocks.includes(target));
        return around === loop ? leaves : !leaves && this.isFlat(around ?? loop);
      };
      return [...varying].filter(isFork).every(staysInStep) ? varying : null;
    });
  }

  private inlinedSize(callee: number): number {
    return cached(this.inlinedSizes, callee, () =>
      this.flatSize(indicesOf(this.program.functions[callee].blocks), -1),
    );
  }

  /** The operations in some blocks with their callees inlined, or Infinity if they hold a cycle or a barrier. */
  private flatSize(blocks: readonly number[], header: number): number {
    const inside = new Set(blocks);
    return sum(blocks, (id) => {
      const { forbidden, successors, operations } = this.program.blocks[id];
      if (forbidden || successors.some((target) => target <= id && target !== header && inside.has(target)))
        return Infinity;
      return sum(operations, (operation) => {
        const { opcode, callee } = this.program.operations[operation];
        if (callee !== undefined) return this.isInlined(callee) ? this.inlinedSize(callee) : Infinity;
        // Iterations that overlap would share a local array.
        return opcode === 'copy' || opcode === 'alloca' ? Infinity : 1;
      });
    });
  }
}
