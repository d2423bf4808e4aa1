import type { WASI } from '@bjorn3/browser_wasi_shim';
import { type IrModule, parseModule } from '../../../compiler/ir/module';
import { DEFAULT_LIMITS } from '../../../compiler/limits';
import { lowerModules } from '../../../compiler/lower';
import { isCpp, openProject } from '../../../compiler/project';
import { HOST_MODULE } from '../../../compiler/runtime-ir';
import { createSystem } from '../../../compiler/system';
import { linkProgram, loadClang, simplify, translateUnit } from '../../../compiler/toolchain';
import { InputError } from '../../../model/input-error';
import type { Program } from '../../../model/program';
import type { Sources } from '../../../model/source-file';
import { groupBy, sum } from '../../../search/collections';
import { EVENTS, probedModule, type ProbePlan, valuesModule } from './probes';
import { type CaptureRequest, type Invocation, Recorder } from './recorder';
import { WatchedValues } from './watched-values';

/** A run of fewer blocks than this is over sooner than optimising it would be. */
const SHORT_RUN_BLOCKS = 1e8;

class Satisfied extends Error {}

/** Runs the program again, as it was profiled, until each region's first invocations have been recorded. */
export async function captureInvocations(
  given: Sources,
  program: Program,
  requests: readonly CaptureRequest[],
): Promise<Invocation[][]> {
  const { driver } = program;
  const sources = driver?.text
    ? { ...given, files: [...given.files, { name: driver.file, content: driver.text }] }
    : given;
  const project = openProject(sources);
  await loadClang(() => undefined);
  const modules: IrModule[] = [];
  for (const unit of project.units)
    modules.push(
      parseModule(await simplify((await translateUnit(project, unit, sources.build.defines)).sourceIr)),
    );
  const { structure, lowered } = lowerModules(modules, project.displayName);
  if (structure.operations.length !== program.operations.length)
    throw new InputError(
      'the sources have changed since they were profiled; wait for the new result, and export again',
    );

  const plan: ProbePlan = {
    slots: new Map(),
    atDefinition: new Set(),
    entries: new Map(),
    marked: new Set(),
    traced: new Set(),
  };
  const watchers = requests.map((request) => new WatchedValues(request, lowered, structure, plan));
  const isShort = sum(program.contexts, ({ blockCounts }) => sum(blockCounts, Number)) < SHORT_RUN_BLOCKS;
  const { binary } = await linkProgram(
    [valuesModule(plan), ...modules.map((module) => probedModule(module, lowered, structure, program, plan))],
    {
      memoryBytes: DEFAULT_LIMITS.memoryBytes,
      hasCpp: project.units.some((name) => isCpp({ name })),
      operations: isShort ? Infinity : structure.operations.length,
    },
  );

  let valuesAt = 0;
  let open: Recorder[] = [];
  const values = (): BigUint64Array => new BigUint64Array(memory.buffer, valuesAt, plan.slots.size + 1);
  const review = (): void => {
    open = recorders.filter(({ recording }) => recording);
    values()[0] = BigInt(open.length);
    if (recorders.every(({ isSatisfied }) => isSatisfied)) throw new Satisfied();
  };
  const host = {
    outOfMemory(): never {
      throw new InputError('the program ran out of memory while its testbenches were captured');
    },
    region(block: number, at: number): void {
      valuesAt = at >>> 0;
      const starting =
        byEntry.get(block)?.filter(({ recording, isSatisfied }) => !recording && !isSatisfied) ?? [];
      for (const recorder of starting) recorder.enter(block);
      if (starting.length > 0) review();
    },
    event(kind: number, id: number, address: number, bytes: number): void {
      for (const recorder of open) {
        const { recording } = recorder;
        if (!recording) continue;
        if (kind === EVENTS.access) recorder.access(recording, id, address >>> 0, bytes >>> 0);
        else if (kind === EVENTS.local) recorder.allocate(recording, id, address >>> 0, bytes);
        else recorder.reach(recording, id, kind === EVENTS.return);
      }
      if (open.some(({ recording }) => !recording)) review();
    },
  };
  const { wasi } = createSystem(sources, DEFAULT_LIMITS.outputBytes);
  const { instance } = await WebAssembly.instantiate(binary, {
    wasi_snapshot_preview1: wasi.wasiImport,
    [HOST_MODULE]: host,
  });
  const memory = instance.exports.memory as WebAssembly.Memory;
  const recorders: Recorder[] = requests.map(
    (request, at) =>
      new Recorder(request, {
        memory,
        values,
        homeOf: (alloca) => watchers[at].homes.get(alloca) ?? 0,
        read: (recording, exit) => watchers[at].read(recording, exit, values(), memory),
      }),
  );
  const byEntry = groupBy(recorders, ({ request }) => program.regions[request.kernel.region].blocks[0]);
  try {
    wasi.start(instance as unknown as Parameters<WASI['start']>[0]);
  } catch (error) {
    if (error instanceof RangeError || error instanceof WebAssembly.RuntimeError)
      throw new InputError(`the program stopped while its testbenches were captured (${error.message})`);
    if (!(error instanceof Satisfied)) throw error;
  }
  return recorders.map(({ invocations }) => invocations);
}
