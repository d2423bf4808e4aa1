import type { IrFunction, IrInstruction, IrModule } from './ir/module';
import type { LoweredFunction, Structure } from './lower';
import type { RecordLayout } from './record-layout';
import { PROBES } from './runtime-ir';

const MAIN = /@(?:main|__main_argc_argv)(?![-\w$.])/g;

export const isMain = ({ name }: IrFunction): boolean => name === 'main' || name === '__main_argc_argv';

export const definesMain = (ir: string): boolean => /^define [^@\n]*@(main|__main_argc_argv)\(/m.test(ir);

const probe = (name: string, offset: number | undefined, ...rest: string[]): string =>
  `call void @__ps_${name}(${['ptr %ps.record', `i32 ${offset}`, ...rest].join(', ')})`;

const markBlock = (block: number): string => `store volatile i32 ${block}, ptr @__ps_block`;

function withProbes(
  instruction: IrInstruction,
  { operationOf }: LoweredFunction,
  structure: Structure,
  layout: RecordLayout,
): string[] {
  const entry = operationOf.get(instruction);
  if (!entry) return [instruction.text];
  const { id, draft } = entry;
  const { accesses = [], block } = structure.operations[id];
  const before = accesses.map((access, position) => {
    const pointer = `ptr ${draft.values[position]}`;
    return draft.opcode === 'copy'
      ? probe('span', layout.accesses.get(access), pointer, `i32 ${draft.values[2]}`)
      : probe('access', layout.accesses.get(access), pointer);
  });
  const after: string[] = [];
  if (draft.opcode === 'copy') before.push(probe('add', layout.copies.get(id), `i32 ${draft.values[2]}`));
  if (draft.opcode === 'return') before.push('store ptr %ps.site, ptr @__ps_site');
  if (layout.sites.has(id) && instruction.opcode === 'call') {
    before.push(probe('call', layout.sites.get(id)));
    after.push(markBlock(block));
  }
  if (
    layout.values.has(id) &&
    /\bi32\b/.test(instruction.body) &&
    instruction.opcode.match(/^(load|call)$/)
  ) {
    after.push(probe('value', layout.values.get(id), `i32 ${instruction.result}`));
  }
  return [...before, instruction.text, ...after];
}

function openingProbes(
  lowered: LoweredFunction,
  structure: Structure,
  layout: RecordLayout,
  chain: number,
): string[] {
  const { id, ir, flow } = lowered;
  const { blocks, parameters } = structure.functions[id];
  const lines = [markBlock(blocks.first + chain)];
  if (chain === 0) {
    lines.push(
      '%ps.site = load ptr, ptr @__ps_site',
      `%ps.record = call ptr @__ps_enter(ptr %ps.site, i32 ${id + 1})`,
    );
    parameters.forEach((parameter, position) => {
      if (!layout.values.has(parameter)) return;
      const { type } = structure.operations[parameter];
      lines.push(
        probe(
          type === 'ptr' ? 'access' : 'value',
          layout.values.get(parameter),
          `${type} ${ir.parameters[position].name}`,
        ),
      );
    });
  }
  // Every cycle, irreducible or not, has an edge that goes back in reverse postorder.
  const closesCycle = flow.successors[chain].some((target) => target <= chain);
  if (chain === 0 || closesCycle) lines.push('call void @__ps_step()');
  return [...lines, probe('add', layout.blocks.get(blocks.first + chain), 'i32 1')];
}

function loopEntryProbes(
  { id, flow }: LoweredFunction,
  structure: Structure,
  layout: RecordLayout,
  chain: number,
): string[] {
  const { blocks, loops } = structure.functions[id];
  return flow.loops.flatMap(({ header, latches }, loop) =>
    flow.successors[chain].includes(header) && !latches.includes(chain)
      ? probe('loop', layout.loops.get(loops.first + loop), `i32 ${layout.blocks.get(blocks.first + header)}`)
      : [],
  );
}

function instrumentFunction(lowered: LoweredFunction, structure: Structure, layout: RecordLayout): string[] {
  const { ir, flow } = lowered;
  const lines = [ir.header];
  for (const block of ir.blocks) {
    const chain = flow.chainOf.get(block.name);
    const start = block.instructions.findIndex(({ opcode }) => opcode !== 'phi' && opcode !== 'alloca');
    lines.push(`${block.name}:`);
    block.instructions.forEach((instruction, position) => {
      if (chain !== undefined && position === start && flow.chains[chain][0] === block) {
        lines.push(...openingProbes(lowered, structure, layout, chain));
      }
      if (
        chain !== undefined &&
        position === block.instructions.length - 1 &&
        flow.chains[chain].at(-1) === block
      ) {
        lines.push(...loopEntryProbes(lowered, structure, layout, chain));
      }
      lines.push(...withProbes(instruction, lowered, structure, layout));
    });
  }
  return [...lines, '}'];
}

/** WebAssembly checks signatures, so `void main()` and its kin need an entry point of the expected type. */
function entryPoint({ parameters, returnType }: IrFunction): string[] {
  const passed = ['i32 %argc', 'ptr %argv', 'ptr null'].slice(0, parameters.length).join(', ');
  const call = `call ${returnType} @__ps_main(${passed})`;
  const body = returnType === 'i32' ? [`%status = ${call}`, 'ret i32 %status'] : [call, 'ret i32 0'];
  return ['define i32 @__main_argc_argv(i32 %argc, ptr %argv) {', ...body, '}'];
}

/** One file's IR with counters on every block, loop, call and memory access. */
export function instrumentModule(
  module: IrModule,
  lowered: readonly LoweredFunction[],
  structure: Structure,
  layouts: readonly RecordLayout[],
): string {
  const preamble = module.preamble
    .filter((line) => !line.startsWith('@__main_void ='))
    // With counters in it no function is pure, and one that claimed to be would lose its calls.
    .map((line) =>
      line.startsWith('attributes') ? line.replace(/ (memory\([^)]*\)|speculatable|willreturn)/g, '') : line,
    )
    .map((line) => (line.startsWith('attributes') ? line.replace('{ }', '{ nounwind }') : line));
  const own = lowered.filter((entry) => entry.module === module);
  const bodies = own.flatMap((entry) => instrumentFunction(entry, structure, layouts[entry.id]));
  const renamed = [...preamble, ...bodies].map((line) =>
    line.includes(' c"') ? line : line.replace(MAIN, '@__ps_main'),
  );
  const main = module.functions.find(isMain);
  return [...renamed, ...(main ? entryPoint(main) : []), PROBES].join('\n');
}
