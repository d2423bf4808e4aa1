import { instrumentModule } from '../../../compiler/instrument';
import type { IrInstruction, IrModule } from '../../../compiler/ir/module';
import type { LoweredFunction, Structure } from '../../../compiler/lower';
import { HOST_MODULE } from '../../../compiler/runtime-ir';
import type { Program } from '../../../model/program';

export const EVENTS = { block: 0, access: 1, local: 2, return: 3 } as const;

/** What to watch. Slot 0 of the values tells whether anything is being recorded. */
export interface ProbePlan {
  /** By operation, or by a global's name. */
  slots: Map<number | string, number>;
  /** Those that go to their slots where they are made. */
  atDefinition: Set<number>;
  /** For the first block of each region, those that go to their slots there. */
  entries: Map<number, Set<number>>;
  /** Blocks that report themselves, and those that also report their accesses. */
  marked: Set<number>;
  traced: Set<number>;
}

const IR_TYPES: Record<string, string> = { f32: 'float', f64: 'double' };

const valuesType = ({ slots }: ProbePlan): string => `[${slots.size + 1} x i64]`;

export const valuesModule = (plan: ProbePlan): string =>
  `target triple = "wasm32-unknown-wasip1"\n@__ps_values = global ${valuesType(plan)} zeroinitializer`;

const declarations = (plan: ProbePlan): string => `
@__ps_values = external global ${valuesType(plan)}
declare void @__ps_region(i32, ptr) "wasm-import-module"="${HOST_MODULE}" "wasm-import-name"="region"
declare void @__ps_event(i32, i32, ptr, i32) "wasm-import-module"="${HOST_MODULE}" "wasm-import-name"="event"
define internal void @__ps_note(i32 %kind, i32 %id, ptr %at, i32 %bytes) alwaysinline {
  %recorders = load i32, ptr @__ps_values
  %idle = icmp eq i32 %recorders, 0
  br i1 %idle, label %done, label %tell
tell:
  call void @__ps_event(i32 %kind, i32 %id, ptr %at, i32 %bytes)
  br label %done
done:
  ret void
}`;

const note = (kind: keyof typeof EVENTS, id: number, at = 'null', bytes: string | number = 0): string =>
  `call void @__ps_note(i32 ${EVENTS[kind]}, i32 ${id}, ptr ${at}, i32 ${bytes})`;

/** The size of a local array. */
export const allocatedBytes = ({ layout }: IrModule, { body }: IrInstruction): number =>
  layout.bytesOf(body.replace(/, align .*/, ''));

function probedFunction(lowered: LoweredFunction, program: Program, plan: ProbePlan): string[] {
  const { id, ir, flow, operationOf, module } = lowered;
  const { blocks, parameters } = program.functions[id];
  const spellings = new Map<number, string>(
    parameters.map((operation, at) => [operation, ir.parameters[at].name]),
  );
  for (const [{ result }, entry] of operationOf) if (result) spellings.set(entry.id, result);
  const save = (key: number | string, type: string, value?: string): string =>
    `store ${IR_TYPES[type] ?? type} ${value}, ptr getelementptr (i64, ptr @__ps_values, i32 ${plan.slots.get(key)})`;
  const saveResult = (operation: number): string =>
    save(operation, program.operations[operation].type, spellings.get(operation));
  const globals = new Set(
    [...operationOf.values()].flatMap((entry) =>
      program.operations[entry.id].operands.flatMap((operand) =>
        typeof operand === 'object' && 'global' in operand && plan.slots.has(operand.global)
          ? operand.global
          : [],
      ),
    ),
  );

  const lines = [ir.header];
  for (const irBlock of ir.blocks) {
    const chain = flow.chainOf.get(irBlock.name);
    const block = chain === undefined ? -1 : blocks.first + chain;
    const opens = chain !== undefined && flow.chains[chain][0] === irBlock;
    // Nothing may stand among the phis, so their probes wait. A recording must end before they overwrite anything.
    let waiting = [
      ...(opens && plan.marked.has(block) ? [note('block', block)] : []),
      ...(opens && chain === 0
        ? [...globals].map((name) => save(name, 'ptr', `@${name.replace(/#\d+$/, '')}`))
        : []),
    ];
    let entering = opens ? plan.entries.get(block) : undefined;
    lines.push(`${irBlock.name}:`);
    for (const instruction of irBlock.instructions) {
      const { id: operation = -1, draft } = operationOf.get(instruction) ?? {};
      const isTraced = plan.traced.has(block);
      if (instruction.opcode !== 'phi' && instruction.opcode !== 'alloca') {
        lines.push(...waiting);
        if (entering)
          lines.push(
            ...[...entering].map(saveResult),
            `call void @__ps_region(i32 ${block}, ptr @__ps_values)`,
          );
        [waiting, entering] = [[], undefined];
      }
      for (const [position, access] of (isTraced
        ? (program.operations[operation]?.accesses ?? [])
        : []
      ).entries())
        lines.push(
          note(
            'access',
            access,
            draft?.values[position],
            draft?.opcode === 'copy' ? draft.values[2] : program.accesses[access].bytes,
          ),
        );
      if (isTraced && draft?.opcode === 'return') lines.push(note('return', block));
      lines.push(instruction.text);
      if (isTraced && draft?.opcode === 'alloca')
        waiting.push(note('local', operation, instruction.result, allocatedBytes(module, instruction)));
      if (plan.atDefinition.has(operation)) waiting.push(saveResult(operation));
    }
  }
  return [...lines, '}'];
}

/** One file's IR with the probes of a plan, and with none of the profiler's. */
export function probedModule(
  module: IrModule,
  lowered: readonly LoweredFunction[],
  structure: Structure,
  program: Program,
  plan: ProbePlan,
): string {
  const bodies = lowered
    .filter((entry) => entry.module === module)
    .flatMap((entry) => probedFunction(entry, program, plan));
  return instrumentModule(
    { ...module, preamble: [...module.preamble, ...bodies, declarations(plan)] },
    [],
    structure,
    [],
  );
}
