import type { Loop, Operand, Operation, Program } from '../model/program';
import { analyseControlFlow, type ControlFlow, terminatorOf } from './control-flow';
import { parseAddress } from './ir/instruction';
import type { IrFunction, IrInstruction, IrModule } from './ir/module';
import { type Draft, lowerInstruction, type Scope, valueTypeOf } from './lower-instruction';

/** The parts of a program that are known before it runs. The analyses fill in the rest afterwards. */
export type Structure = Pick<Program, 'functions' | 'blocks' | 'operations' | 'loops' | 'accesses'>;

/** Ties a function of the program to the IR that it came from. */
export interface LoweredFunction {
  id: number;
  module: IrModule;
  ir: IrFunction;
  flow: ControlFlow;
  operationOf: Map<IrInstruction, { id: number; draft: Draft }>;
}

/** The standard library's template arguments run to hundreds of characters. */
function readableName(name: string): string {
  const short = name.replace(/(?<=\w)<[^<>]*>/g, '');
  return name.includes('std::') && short !== name ? readableName(short) : name;
}

function lowerOperand(
  value: string,
  locals: ReadonlyMap<string, number>,
  module: IrModule,
  unit: number,
): Operand {
  if (value.startsWith('%')) return locals.get(value) ?? { constant: 'poison' };
  if (value.startsWith('@')) {
    const name = value.slice(1);
    return { global: module.internalGlobals.has(name) ? `${name}#${unit}` : name, offset: 0 };
  }
  if (value.startsWith('getelementptr')) {
    const { sourceType, base, indices } = parseAddress(value.slice(value.indexOf('(') + 1, -1));
    const inner = lowerOperand(base, locals, module, unit);
    if (typeof inner === 'object' && 'global' in inner) {
      return {
        global: inner.global,
        offset: inner.offset + module.layout.flatten(sourceType, indices).offset,
      };
    }
  }
  return { constant: value };
}

function describeLoops({ id, flow, module }: LoweredFunction, structure: Structure): Loop[] {
  const { blocks, loops } = structure.functions[id];
  return flow.loops.map(({ header, blocks: members, latches, parent }, index) => {
    const head = flow.chains[header][0];
    // Clang names the first block of a for or while body; the header before it only tests.
    const tested = members.find(
      (block) =>
        structure.blocks[blocks.first + block].loop === loops.first + index &&
        /^(for|while)\.body/.test(flow.chains[block][0].name) &&
        flow.successors[flow.dominators.parent[block]].some((target) => !members.includes(target)),
    );
    const metadata = latches.map((latch) => terminatorOf(flow.chains[latch]).loopMetadata).find(Boolean);
    const codeLines = members.flatMap((block) => structure.blocks[blocks.first + block].lines);
    const stated = metadata ? module.debug.loopLines(metadata) : [];
    const lines =
      stated.length > 0 ? stated : [head.label?.line ?? 0, ...codeLines].filter((line) => line > 0);
    const line = lines.length > 0 ? lines.reduce((a, b) => Math.min(a, b)) : structure.functions[id].line;
    // A label on a loop statement starts the block just before the header.
    const before = flow.chains[flow.dominators.parent[header]].at(-1);
    const labelled = before?.label && (before.instructions.length === 1 || line - before.label.line <= 1);
    return {
      function: id,
      parent: parent === null ? null : loops.first + parent,
      header: blocks.first + header,
      body: blocks.first + (/^(for|while)\.cond/.test(head.name) ? (tested ?? header) : header),
      blocks: members.map((block) => blocks.first + block),
      line,
      endLine: lines.reduce((a, b) => Math.max(a, b), line),
      label: head.label?.name ?? (labelled ? before.label?.name : undefined),
      counted: false,
      inductions: [],
      mostIterations: 0,
      dependences: [],
    };
  });
}

function addAccesses(structure: Structure, id: number, { opcode, name, accessBytes = 1 }: Draft): void {
  const copies: ('load' | 'store')[] = name === 'memset' ? ['store'] : ['store', 'load'];
  const kinds = opcode === 'copy' ? copies : opcode === 'load' || opcode === 'store' ? [opcode] : [];
  if (kinds.length === 0) return;
  const blank = { array: '', base: '', local: false, family: 0, offset: 0 };
  structure.operations[id].accesses = kinds.map(
    (kind) => structure.accesses.push({ operation: id, kind, bytes: accessBytes, strides: [], ...blank }) - 1,
  );
}

function lowerBody(lowered: LoweredFunction, structure: Structure, scope: Scope, unit: number): void {
  const { id, ir, flow, module, operationOf } = lowered;
  const owner = structure.functions[id];
  const firstBlock = owner.blocks.first;
  const locals = new Map<string, number>();
  const add = (operation: Operation, result?: string): number => {
    const index = structure.operations.push(operation) - 1;
    structure.blocks[operation.block].operations.push(index);
    if (result) locals.set(result, index);
    return index;
  };

  owner.parameters = ir.parameters.map(({ type, name }) => {
    const argument = { type: valueTypeOf(type), operands: [], block: firstBlock, line: owner.line };
    return add({ opcode: 'argument', ...argument, name: ir.variables.get(name) ?? name.slice(1) }, name);
  });
  flow.chains.forEach((chain, index) => {
    for (const instruction of chain.flatMap((block) => block.instructions)) {
      // The jumps within a chain vanish.
      const isInnerJump = instruction.opcode === 'br' && instruction !== terminatorOf(chain);
      const draft = isInnerJump ? null : lowerInstruction(instruction, scope);
      if (!draft) continue;
      const { values, incomingBlocks, accessBytes, ...fields } = draft;
      const line = module.debug.lineOf(instruction.location);
      const name = fields.name ?? ir.variables.get(instruction.result ?? '');
      const operation = add(
        { ...fields, name, operands: [], block: firstBlock + index, line },
        instruction.result,
      );
      operationOf.set(instruction, { id: operation, draft });
      addAccesses(structure, operation, draft);
      // Phis and plain jumps carry the line of a declaration or of a closing brace.
      const { lines } = structure.blocks[firstBlock + index];
      const isGlue = draft.opcode === 'phi' || (draft.opcode === 'branch' && values.length === 0);
      if (line > 0 && !isGlue && !lines.includes(line)) lines.push(line);
    }
  });

  // Operands come second, since a phi may use a value that is defined further down.
  for (const { id: index, draft } of operationOf.values()) {
    const operation = structure.operations[index];
    const sources = draft.incomingBlocks?.map((name) => flow.chainOf.get(name));
    operation.operands = draft.values
      .filter((_, position) => !sources || sources[position] !== undefined)
      .map((value) => lowerOperand(value, locals, module, unit));
    if (!sources) continue;
    if (operation.operands.length === 1) operation.opcode = 'freeze';
    else operation.incoming = sources.flatMap((chain) => (chain === undefined ? [] : firstBlock + chain));
  }
}

/** Turns the IR of all files into one program. `displayName` maps Clang's file names to the user's. */
export function lowerModules(
  modules: readonly IrModule[],
  displayName: (path: string) => string,
): { structure: Structure; lowered: LoweredFunction[] } {
  const structure: Structure = { functions: [], blocks: [], operations: [], loops: [], accesses: [] };
  const lowered = modules
    .flatMap((module) => module.functions.map((ir) => ({ module, ir })))
    .map(({ module, ir }, id): LoweredFunction => ({
      id,
      module,
      ir,
      flow: analyseControlFlow(ir),
      operationOf: new Map(),
    }));
  const namesOf = (functions: LoweredFunction[]): Map<string, number> =>
    new Map(functions.map(({ ir, id }) => [ir.name, id]));
  const exported = namesOf(lowered.filter(({ ir }) => !ir.internal));
  const ownNames = modules.map((module) => namesOf(lowered.filter((entry) => entry.module === module)));

  for (const entry of lowered) {
    const { id, ir, flow, module } = entry;
    const blocks = { first: structure.blocks.length, count: flow.chains.length };
    const loops = { first: structure.loops.length, count: flow.loops.length };
    const accesses = { first: structure.accesses.length, count: 0 };
    structure.functions.push({
      name: readableName(module.debug.qualifiedNameOf(ir.subprogram) ?? ir.name),
      file: displayName(module.debug.fileOf(ir.subprogram) ?? ''),
      line: module.debug.lineOf(ir.subprogram),
      region: 0,
      parameters: [],
      blocks,
      loops,
      accesses,
    });
    for (const targets of flow.successors) {
      const successors = targets.map((target) => blocks.first + target);
      structure.blocks.push({ function: id, loop: null, operations: [], successors, lines: [] });
    }
    flow.loops.forEach((loop, index) => {
      for (const block of loop.blocks) structure.blocks[blocks.first + block].loop = loops.first + index;
    });
    const unit = modules.indexOf(module);
    const functionNamed = (name: string): number | undefined =>
      ownNames[unit].get(name) ?? exported.get(name);
    lowerBody(entry, structure, { layout: module.layout, functionNamed }, unit);
    accesses.count = structure.accesses.length - accesses.first;
    structure.loops.push(...describeLoops(entry, structure));
  }
  return { structure, lowered };
}
