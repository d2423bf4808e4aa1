/** Who calls, reads and writes what in a specification. Calls form no cycle, and callers come before callees. */
export interface AccessGraph {
  /** Behaviours first, then variables, then ports. */
  nodes: AccessNode[];
  channels: Channel[];
  /** What the file says of the system's components and limits, by the names of their knobs. */
  settings: Partial<Record<(typeof SETTINGS)[number], number>>;
}

export const SETTINGS = [
  ...['budget', 'pins', 'processors', 'asics', 'memories', 'buses'],
  ...['busWidth', 'transfer', 'processorBytes', 'memoryBytes'],
] as const;

export interface AccessNode {
  name: string;
  kind: 'behaviour' | 'variable' | 'port';
  /** Alone on an ASIC. */
  size: number;
  /** The parts of `size` that behaviours can take turns on, such as a multiplier. */
  units: [name: string, size: number][];
  /** A behaviour's code, or a variable's data. */
  bytes: number;
  /** Of one element of a variable, or of a port. */
  bits: number;
  /** One execution of a behaviour, without its callees. Absent where it cannot be built that way. */
  software?: number;
  hardware?: number;
  /** For one execution, with its callees. */
  deadline?: number;
  /** The key by which it lights its source. */
  part: string;
}

export interface Channel {
  from: number;
  to: number;
  /** In one execution of `from`, on average. */
  accesses: number;
  /** In one access: the data and the address, or the parameters. */
  bits: number;
}

export const channelName = ({ nodes }: AccessGraph, { from, to }: Channel): string =>
  `${nodes[from].name}->${nodes[to].name}`;

export const accessBits = (bits: number, words: number): number =>
  bits + Math.ceil(Math.log2(Math.max(1, words)));

export const MOST_ACCESS_NODES = 500;
export const MOST_CHANNELS = 2000;
