import type { CallContext } from '../../../model/program';
import { cached } from '../../../search/collections';
import type { Kernel } from '../../accelerator/kernel';
import type { Exit } from '../accelerator/context';
import { MemoryTrace, type Word } from './memory-trace';

/** Enough invocations are kept to try several paths, and few enough to simulate quickly. */
const MOST_INVOCATIONS = 8;
const ENOUGH_OPERATIONS = 10_000;

export interface CaptureRequest {
  kernel: Kernel;
  /** Operations whose values the hardware is given, and those that it gives back. */
  given: number[];
  results: number[];
  /** The accesses whose every address is wanted. */
  followed: ReadonlySet<number>;
}

/** One run of a region, as the program made it. */
export interface Invocation {
  given: Map<number, bigint>;
  /** Only those that mean something on the way out that was taken. */
  results: Map<number, bigint>;
  globals: Map<string, bigint>;
  exit: Exit;
  contexts: CallContext[];
  words: Map<number, Word>;
  /** For each followed access, the end of what it touched from each address. */
  touches: Map<number, Map<number, number>>;
}

export interface Recording extends Pick<Invocation, 'touches'> {
  trace: MemoryTrace;
  /** By function. */
  contexts: Map<number, CallContext>;
  lastBlocks: Map<number, number>;
  /** The callees' local arrays that are on the stack. */
  locals: { address: number; end: number; moved: number }[];
  /** The values as it began. */
  opening: BigUint64Array;
}

/** What a recorder needs from the running program. */
export interface Run {
  memory: WebAssembly.Memory;
  values(): BigUint64Array;
  /** Where the hardware keeps a callee's local array. */
  homeOf(alloca: number): number;
  read(recording: Recording, exit: Exit): Pick<Invocation, 'given' | 'results' | 'globals'>;
}

/** Follows the first invocations of one region. */
export class Recorder {
  readonly invocations: Invocation[] = [];
  recording: Recording | null = null;
  private operations = 0;
  private readonly members: Set<number>;

  constructor(
    readonly request: CaptureRequest,
    private readonly run: Run,
  ) {
    this.members = new Set(request.kernel.program.regions[request.kernel.region].blocks);
  }

  get isSatisfied(): boolean {
    const wanted = Math.min(MOST_INVOCATIONS, this.request.kernel.entries);
    return !this.recording && (this.invocations.length >= wanted || this.operations >= ENOUGH_OPERATIONS);
  }

  enter(block: number): void {
    if (this.recording || this.isSatisfied) return;
    const [trace, opening] = [new MemoryTrace(this.run.memory), this.run.values().slice()];
    this.recording = {
      trace,
      opening,
      contexts: new Map(),
      lastBlocks: new Map(),
      locals: [],
      touches: new Map(),
    };
    this.count(this.recording, block);
  }

  /** Control has reached a block; or, with `returns`, it leaves that block's function. */
  reach(recording: Recording, block: number, returns: boolean): void {
    const { program, region } = this.request.kernel;
    const { function: owner, blocks, kind } = program.regions[region];
    const isOwn = program.blocks[block].function === owner;
    if (isOwn && (returns || !this.members.has(block) || (block === blocks[0] && kind !== 'loop'))) {
      const exit = { from: recording.lastBlocks.get(owner) ?? block, to: returns ? -1 : block };
      const values = this.run.read(recording, exit);
      const { contexts, trace, touches } = recording;
      this.invocations.push({
        ...values,
        exit,
        contexts: [...contexts.values()],
        words: trace.words(),
        touches,
      });
      this.recording = null;
    } else if (!returns) this.count(recording, block);
  }

  allocate(recording: Recording, alloca: number, address: number, bytes: number): void {
    const end = address + bytes;
    recording.locals = recording.locals.filter((local) => local.end <= address || local.address >= end);
    recording.locals.push({ address, end, moved: this.run.homeOf(alloca) - address });
  }

  access(recording: Recording, access: number, address: number, bytes: number): void {
    const { program } = this.request.kernel;
    const { operation, kind } = program.accesses[access];
    const { opcode, operandType, block } = program.operations[operation];
    const local = recording.locals.find((each) => each.address <= address && address < each.end);
    if (!local) recording.trace.touch(address, bytes, opcode === 'store' && operandType?.[0] === 'f');
    if (opcode === 'copy' && kind === 'store') {
      const { copiedBytes } = this.contextOf(recording, program.blocks[block].function);
      copiedBytes[operation] = (copiedBytes[operation] ?? 0) + bytes;
    }
    if (bytes === 0 || !this.request.followed.has(access)) return;
    const [touched, start] = [
      cached(recording.touches, access, () => new Map()),
      address + (local?.moved ?? 0),
    ];
    touched.set(start, Math.max(start + bytes, touched.get(start) ?? 0));
  }

  private contextOf({ contexts }: Recording, owner: number): CallContext {
    const { blocks, loops } = this.request.kernel.program.functions[owner];
    return cached(contexts, owner, () => ({
      ...{ function: owner, parent: null, site: null, ranges: [], copiedBytes: {} },
      blockCounts: new Array<number>(blocks.count).fill(0),
      loopEntries: new Array<number>(loops.count).fill(0),
    }));
  }

  private count(recording: Recording, block: number): void {
    const { blocks, loops, functions } = this.request.kernel.program;
    const { function: owner, loop, operations } = blocks[block];
    const context = this.contextOf(recording, owner);
    context.blockCounts[block - functions[owner].blocks.first]++;
    if (
      loop !== null &&
      loops[loop].header === block &&
      !loops[loop].blocks.includes(recording.lastBlocks.get(owner) ?? -1)
    )
      context.loopEntries[loop - functions[owner].loops.first]++;
    recording.lastBlocks.set(owner, block);
    this.operations += operations.length;
  }
}
