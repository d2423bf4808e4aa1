import { cached, groupBy } from '../search/collections';
import { reachable } from '../search/graph';
import type { Program, Span } from './program';

export function indicesOf({ first, count }: Span): number[] {
  return Array.from({ length: count }, (_, offset) => first + offset);
}

/** A block's loops, innermost first. */
export function loopsAround(program: Pick<Program, 'blocks' | 'loops'>, block: number): number[] {
  const loops: number[] = [];
  for (let loop = program.blocks[block].loop; loop !== null; loop = program.loops[loop].parent)
    loops.push(loop);
  return loops;
}

export function operationsIn(program: Pick<Program, 'blocks'>, blocks: readonly number[]): number[] {
  return blocks.flatMap((block) => program.blocks[block].operations);
}

export function accessesIn(
  program: Pick<Program, 'blocks' | 'operations'>,
  blocks: readonly number[],
): number[] {
  return operationsIn(program, blocks).flatMap((operation) => program.operations[operation].accesses ?? []);
}

export function blockOfAccess(program: Pick<Program, 'accesses' | 'operations'>, access: number): number {
  return program.operations[program.accesses[access].operation].block;
}

type CallGraph = Pick<Program, 'blocks' | 'operations' | 'functions'>;

export function directCallees(program: CallGraph, blocks: readonly number[]): number[] {
  return [...new Set(operationsIn(program, blocks).flatMap((id) => program.operations[id].callee ?? []))];
}

const calleesByFunction = new WeakMap<object, number[]>();

/** Every function that these blocks can reach by direct calls. */
export function allCallees(program: CallGraph, blocks: readonly number[]): number[] {
  const calleesOf = (id: number): number[] =>
    cached(calleesByFunction, program.functions[id], () =>
      directCallees(program, indicesOf(program.functions[id].blocks)),
    );
  return [...reachable(directCallees(program, blocks), calleesOf)];
}

export interface ContextIndex {
  byFunction: Map<number, number[]>;
  byParent: Map<number | null, number[]>;
}

const contextIndices = new WeakMap<object, ContextIndex>();

export function contextIndex({ contexts }: Pick<Program, 'contexts'>): ContextIndex {
  return cached(contextIndices, contexts, () => ({
    byFunction: groupBy(contexts.keys(), (id) => contexts[id].function),
    byParent: groupBy(contexts.keys(), (id) => contexts[id].parent),
  }));
}

/** The contexts that ran because `context` executed a call in one of `blocks`, at any depth. */
export function contextsCalledFrom(
  program: Pick<Program, 'contexts' | 'operations'>,
  context: number,
  blocks: ReadonlySet<number>,
): number[] {
  const { byParent } = contextIndex(program);
  const direct = (byParent.get(context) ?? []).filter((child) => {
    const { site } = program.contexts[child];
    return site !== null && blocks.has(program.operations[site].block);
  });
  return [...reachable(direct, (id) => byParent.get(id) ?? [])];
}

export function observedRange(
  program: Pick<Program, 'contexts' | 'functions'>,
  context: number,
  access: number,
): [number, number] | null {
  const { ranges, function: owner } = program.contexts[context];
  return ranges[access - program.functions[owner].accesses.first] ?? null;
}

/** How often things ran within some set of call contexts. */
export class Counts {
  private readonly byFunction: Map<number, number[]>;

  constructor(
    private readonly program: Pick<Program, 'contexts' | 'functions' | 'blocks' | 'loops' | 'operations'>,
    contexts: Iterable<number> = program.contexts.keys(),
  ) {
    this.byFunction = groupBy(contexts, (id) => program.contexts[id].function);
  }

  contextsOf(owner: number): number[] {
    return this.byFunction.get(owner) ?? [];
  }

  block(block: number): number {
    const owner = this.program.blocks[block].function;
    const index = block - this.program.functions[owner].blocks.first;
    return this.total(owner, (context) => context.blockCounts[index]);
  }

  loopEntries(loop: number): number {
    const owner = this.program.loops[loop].function;
    const index = loop - this.program.functions[owner].loops.first;
    return this.total(owner, (context) => context.loopEntries[index]);
  }

  iterations(loop: number): number {
    return this.block(this.program.loops[loop].body);
  }

  copiedBytes(operation: number): number {
    const owner = this.program.blocks[this.program.operations[operation].block].function;
    return this.total(owner, (context) => context.copiedBytes[operation] ?? 0);
  }

  private total(owner: number, valueOf: (context: Program['contexts'][number]) => number): number {
    let total = 0;
    for (const id of this.contextsOf(owner)) total += valueOf(this.program.contexts[id]);
    return total;
  }
}

export function regionEntries(program: Program, counts: Counts, id: number): number {
  const region = program.regions[id];
  if (region.kind === 'root') return 1;
  return region.loop === undefined ? counts.block(region.blocks[0]) : counts.loopEntries(region.loop);
}

/** A short name such as "loop dot_product", "call to fft" or "branch at line 12". */
export function regionName(program: Program, id: number): string {
  const region = program.regions[id];
  if (region.kind === 'root') return 'program';
  if (region.kind === 'function') return `${program.functions[region.function].name}()`;
  if (region.label) return `${region.kind} ${region.label}`;
  const [callee, ...others] = region.kind === 'block' ? directCallees(program, region.blocks) : [];
  if (callee === undefined) return `${region.kind} at line ${region.line}`;
  return `call${others.length > 0 ? 's' : ''} to ${program.functions[callee].name}${others.length > 0 ? ` +${others.length}` : ''}`;
}

/** The name with its function: "mvt: loop rows". */
export function qualifiedRegionName(program: Program, id: number): string {
  const region = program.regions[id];
  const name = regionName(program, id);
  return region.parent ? `${program.functions[region.function].name}: ${name}` : name;
}

/** Why a region cannot become hardware, if it cannot. */
export function forbiddenReason(program: Program, id: number): string | undefined {
  for (const block of program.regions[id].blocks) {
    if (program.blocks[block].forbidden) return program.blocks[block].forbidden;
  }
  return undefined;
}

/** The name of the function that a generated driver calls, if it calls just one. */
export function drivenFunction({ driver, functions }: Program): string | undefined {
  // A C++ function's name starts with its namespace.
  return driver && functions.find(({ name }) => name.split('::').at(-1) === driver.entries.join())?.name;
}
