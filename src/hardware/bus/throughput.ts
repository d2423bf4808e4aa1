import type { Arbitration } from '../../model/memory-system';
import { cached, sum } from '../../search/collections';
import { type Observer, type Simulation, simulate } from './simulator';

/** A shared bus in physical units. */
export interface SharedBus {
  widthBits: number;
  clockMhz: number;
  arbitration: Arbitration;
  targets: { latencyNs: number; wordNs: number; ports: number; bufferDepth: number }[];
  /** `master` is any number that tells masters apart; `id` seeds the jitter, so a flow keeps it from bus to bus. */
  flows: { id: number; master: number; target: number; mbps: number; burstWords: number }[];
}

export interface Throughput {
  /** For each flow, what it achieved over what it needs. */
  ratios: number[];
  simulation: Simulation;
}

/** Sources try to run this much faster than they need to, and a stall eats into that lead. */
const SOURCE_LEAD = 1.05;

const LEAST_BURSTS = 300;
/** Rounding each flow up to whole bursts then adds at most a fortieth to the load. */
const BURSTS_PER_FLOW = 40;

/** Gives each flow what it must move in one window of time, and measures how long it takes. */
export function measureThroughput(bus: SharedBus, observe?: Observer): Throughput {
  const { widthBits, clockMhz, arbitration, flows } = bus;
  const burstsPerUs = flows.map(({ mbps, burstWords }) => mbps / (widthBits * burstWords));
  const windowUs = Math.max(LEAST_BURSTS, BURSTS_PER_FLOW * flows.length) / sum(burstsPerUs, (rate) => rate);
  const window = windowUs * clockMhz;
  const masters = new Map<number, number>();
  const shares: number[] = [];
  const streams = flows.map((flow, index) => {
    const master = cached(masters, flow.master, () => shares.push(0) - 1);
    shares[master] += flow.mbps;
    const bursts = Math.max(1, Math.ceil(burstsPerUs[index] * windowUs));
    const period = window / SOURCE_LEAD / bursts;
    return { master, target: flow.target, words: flow.burstWords, bursts, period, jitterSeed: flow.id };
  });
  const targets = bus.targets.map(({ latencyNs, wordNs, ports, bufferDepth }) => ({
    latency: (latencyNs * clockMhz) / 1000,
    cyclesPerWord: (wordNs * clockMhz) / 1000,
    ports,
    bufferDepth,
  }));
  const simulation = simulate({ arbitration, shares, targets, streams }, observe);
  return {
    ratios: simulation.streams.map(({ finishedAt }) => Math.min(SOURCE_LEAD, window / finishedAt)),
    simulation,
  };
}
