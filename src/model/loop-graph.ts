/** Loops that each run once for every packet, and the arrays between them. Producers come before consumers. */
export interface LoopGraph {
  loops: StreamLoop[];
  arrays: StreamArray[];
  /** What the input says of its packets and its speed, if anything. */
  period?: number;
  packetBits?: number;
  clockMhz?: number;
}

export interface StreamLoop {
  name: string;
  trip: number;
  /** By rising initiation interval. */
  versions: LoopVersion[];
}

export interface LoopVersion {
  interval: number;
  /** For one packet. */
  cycles: number;
  cost: number;
}

export interface StreamArray {
  name: string;
  /** Of one buffer. */
  cost: number;
  edges: { from: number; to: number }[];
}

export const loopPart = (name: string): string => `loop:${name}`;
export const arrayPart = (name: string): string => `array:${name}`;
