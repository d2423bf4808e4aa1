/** What a core graph may say about its memories and its traffic. Plain data; cores and links go by index. */
export interface MemorySystem {
  widthBits: number | null;
  /** Where the bound on memory area starts. */
  areaBoundMm2: number | null;
  /** Memory that is counted but not synthesised, such as caches. */
  fixedAreaMm2: number;
  burstWords: number;
  masters: { core: number; burstWords: number }[];
  slaves: { core: number; latencyNs: number; outOfOrder: boolean }[];
  blocks: DataBlock[];
  /** Null stands for the built-in library. */
  library: MemoryModule[] | null;
  global: ConstraintSet;
  /** Each overrides the global set for its cores, and a later one overrides an earlier. */
  local: (ConstraintSet & { cores: number[] })[];
  paths: ThroughputPath[];
}

export const MEMORY_TYPES = ['sram', 'dram', 'eprom', 'eeprom'] as const;
export type MemoryType = (typeof MEMORY_TYPES)[number];

/** From the cheapest to build to the dearest. */
export const ARBITRATIONS = ['static', 'round-robin', 'tdma'] as const;
export type Arbitration = (typeof ARBITRATIONS)[number];

export const MOST_BUFFER_DEPTH = 64;

/** An array or a group of scalars, which has yet to be given a physical memory. */
export interface DataBlock {
  core: number;
  kilobytes: number;
  /** The first and last step in which it holds data; null is always. */
  lifetime: [number, number] | null;
  /** The blocks, as cores, whose accesses all come before this one's. */
  after: number[];
  readOnly: boolean;
}

export interface MemoryModule {
  name: string;
  type: MemoryType;
  kilobytes: number;
  ports: number;
  /** A burst holds a port for `latencyNs`, and then `wordNs` for each word. */
  latencyNs: number;
  wordNs: number;
  areaMm2: number;
}

export interface ConstraintSet {
  clocksMhz?: number[];
  arbitration?: Arbitration[];
  /** The deepest out-of-order buffer; 0 allows none. */
  bufferDepth?: number;
  memoryTypes?: MemoryType[];
}

/** The graph's loads are those that hold when each path runs at its `mbps`. */
export interface ThroughputPath {
  name: string;
  mbps: number;
  links: number[];
}

export const PLAIN_SYSTEM: MemorySystem = {
  widthBits: null,
  areaBoundMm2: null,
  fixedAreaMm2: 0,
  burstWords: 8,
  masters: [],
  slaves: [],
  blocks: [],
  library: null,
  global: {},
  local: [],
  paths: [],
};

/** The constraint set that holds for one core. */
export function constraintsOf({ global, local }: MemorySystem, core: number): ConstraintSet {
  return Object.assign({}, global, ...local.filter(({ cores }) => cores.includes(core))) as ConstraintSet;
}

export function memoryTypesOf(system: MemorySystem, { core, readOnly }: DataBlock): readonly MemoryType[] {
  return constraintsOf(system, core).memoryTypes ?? (readOnly ? MEMORY_TYPES : ['sram', 'dram']);
}

const liveTogether = ({ lifetime: a }: DataBlock, { lifetime: b }: DataBlock): boolean =>
  !a || !b || (a[0] <= b[1] && b[0] <= a[1]);

/** The size of one memory for these blocks. Largest first, each takes the lowest addresses that are free all its life. */
export function kilobytesFor(blocks: readonly DataBlock[]): number {
  const placed: { block: DataBlock; start: number; end: number }[] = [];
  let size = 0;
  for (const block of blocks.toSorted((a, b) => b.kilobytes - a.kilobytes || a.core - b.core)) {
    let start = 0;
    for (const other of placed) {
      if (other.start < start + block.kilobytes && liveTogether(block, other.block))
        start = Math.max(start, other.end);
    }
    const at = placed.findLastIndex((other) => other.start <= start) + 1;
    placed.splice(at, 0, { block, start, end: start + block.kilobytes });
    size = Math.max(size, start + block.kilobytes);
  }
  return size;
}
