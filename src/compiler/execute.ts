import type { WASI } from '@bjorn3/browser_wasi_shim';
import type { Diagnostic } from '../model/input-error';
import { formatCount } from '../model/quantity';
import type { Sources } from '../model/source-file';
import { Counters, type ObservedContext } from './counters';
import { describeFailure, nullDereference, type Wreck } from './failure';
import { MOST_CONTEXTS, type RunLimits } from './limits';
import type { Structure } from './lower';
import type { RecordLayout } from './record-layout';
import { HOST_MODULE } from './runtime-ir';
import { createSystem, LimitReached } from './system';

export interface Execution {
  contexts: ObservedContext[];
  exitCode: number;
  stdout: string;
  stderr: string;
  warnings: Diagnostic[];
}

export interface InstrumentedProgram {
  binary: Uint8Array<ArrayBuffer>;
  structure: Structure;
  layouts: readonly RecordLayout[];
}

export async function execute(
  { binary, structure, layouts }: InstrumentedProgram,
  sources: Sources,
  limits: RunLimits,
): Promise<Execution> {
  const system = createSystem(sources, limits.outputBytes);
  const stopAt = (limit: LimitReached['limit']) => (): never => {
    throw new LimitReached(limit);
  };
  const host = {
    openContext: (slot: number, tag: number): number => counters.open(slot, tag),
    outOfSteps: stopAt('steps'),
    outOfMemory: stopAt('memory'),
  };
  const imports = { wasi_snapshot_preview1: system.wasi.wasiImport, [HOST_MODULE]: host };
  const { instance } = await WebAssembly.instantiate(binary, imports);
  const memory = instance.exports.memory as WebAssembly.Memory;
  const exported = (symbol: string): number =>
    ((instance.exports[symbol] as WebAssembly.Global).value as number) >>> 0;
  const counters: Counters = new Counters(structure, layouts, memory);
  new DataView(memory.buffer).setUint32(exported('__ps_fuel'), limits.steps, true);

  const inspect = (): Wreck => ({
    structure,
    contexts: counters.read(),
    block: new DataView(memory.buffer).getInt32(exported('__ps_block'), true),
    stackPointer: exported('__stack_pointer'),
    memoryBytes: memory.buffer.byteLength,
    stderr: system.stderr(),
  });
  let exitCode: number;
  try {
    exitCode = system.wasi.start(instance as unknown as Parameters<WASI['start']>[0]);
  } catch (error) {
    throw describeFailure(error, inspect(), limits);
  }
  const end = inspect();
  const nullPointer = nullDereference(end);
  if (nullPointer) throw nullPointer;

  const messages = [
    ...(exitCode === 0 ? [] : [`the program exited with status ${exitCode}`]),
    ...(counters.crowded
      ? [`past ${formatCount(MOST_CONTEXTS)} call paths, a callee's time is not split by caller`]
      : []),
  ];
  const warnings = messages.map((message): Diagnostic => ({ severity: 'warning', message }));
  return { contexts: end.contexts, exitCode, stdout: system.stdout(), stderr: end.stderr, warnings };
}
