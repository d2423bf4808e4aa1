// Feeds the simulated contention and the wire-limited clock back into one accelerator's time.
import { simulate, type Stream } from '../../hardware/bus/simulator';
import type { Traffic, Transfer } from '../../hardware/system/traffic';
import { PLAIN_SYSTEM } from '../../model/memory-system';
import { largest, sum } from '../../search/collections';
import type { AccessPoint } from './assembly';

const SIMULATED_BURSTS = 200;

export interface TimedPoint extends AccessPoint {
  /** Accelerator cycles in one cycle of this bus. */
  slowdown: number;
}

export interface Surroundings {
  accessPoints: TimedPoint[];
  blockOf: ReadonlyMap<number, number>;
  width: number;
  periodNs: number;
  /** What the schedule allowed for. */
  assumed: { latency: number; bandwidth: number };
}

/** Extra accelerator cycles over the whole run, by cause, and the mean time of a read that is waited for. */
export interface Stalls {
  latency: number;
  bandwidth: number;
  dma: number;
  readCycles: number;
}

interface Played {
  /** For how long the bus, or its busiest memory, is taken. */
  busy: number;
  /** For each transfer, the mean time of one request. */
  trips: number[];
}

/**
 * A sample of the transfers, at the rates at which the schedule asks for them. Wait states are counted at the
 * accelerators' clock and scaled afterwards, so that a slower bus is never faster by rounding.
 */
function play(
  point: TimedPoint,
  transfers: readonly Transfer[],
  cycles: number,
  { blockOf, width, periodNs }: Surroundings,
): Played {
  const wordsOf = ({ elementBytes }: Transfer): number =>
    elementBytes ? Math.ceil((8 * elementBytes) / width) : PLAIN_SYSTEM.burstWords;
  const burstsOf = (transfer: Transfer): number =>
    transfer.bytes / (transfer.elementBytes ?? (wordsOf(transfer) * width) / 8);
  const share = SIMULATED_BURSTS / sum(transfers, burstsOf);
  const streams = transfers.map((transfer, index): Stream => {
    const bursts = Math.ceil(share * burstsOf(transfer));
    const target = point.memories.findIndex(({ blocks }) =>
      blocks.includes(blockOf.get(transfer.array) ?? -1),
    );
    return {
      master: index,
      target,
      words: wordsOf(transfer),
      bursts,
      period: (share * cycles) / bursts,
      jitterSeed: index,
    };
  });
  const targets = point.memories.map(({ module, bufferDepth }) => ({
    latency: module.latencyNs / periodNs,
    cyclesPerWord: module.wordNs / periodNs,
    ports: module.ports,
    bufferDepth,
  }));
  const [trips, held] = [transfers.map(() => 0), transfers.map(() => 0)];
  let lastReadAt = 0;
  simulate(
    { arbitration: 'round-robin', shares: streams.map(() => 1), targets, streams },
    (index, requestedAt, grantedAt, finishedAt) => {
      // Reads that are waited for go one at a time, so they never queue behind each other.
      trips[index] +=
        (finishedAt - Math.min(grantedAt, Math.max(requestedAt, lastReadAt))) / streams[index].bursts;
      held[index] += (finishedAt - grantedAt) / streams[index].bursts;
      if (transfers[index].waits > 0) lastReadAt = finishedAt;
    },
  );
  return {
    busy: point.slowdown * sum(transfers.keys(), (index) => held[index] * burstsOf(transfers[index])),
    trips: trips.map((trip) => point.slowdown * trip),
  };
}

/** The hardware stays as it was scheduled, and stands still whenever memory is later than it allowed for. */
export function stallsOf({ transfers, estimate }: Traffic, surroundings: Surroundings): Stalls {
  const { accessPoints, blockOf, assumed } = surroundings;
  const isCopy = ({ via }: Transfer): boolean => via === 'dma';
  const allowedForCopy = ({ bytes, waits }: Transfer): number =>
    bytes / assumed.bandwidth + waits * assumed.latency;
  const running = Math.max(
    1,
    estimate.computeCycles + estimate.transferCycles - sum(transfers.filter(isCopy), allowedForCopy),
  );
  const parts = accessPoints.map((point) => {
    const own = transfers.filter(({ array }) =>
      point.memories.some(({ blocks }) => blocks.includes(blockOf.get(array) ?? -1)),
    );
    const direct = own.filter((transfer) => !isCopy(transfer));
    const { busy, trips } =
      direct.length > 0 ? play(point, direct, running, surroundings) : { busy: 0, trips: [] };
    const waited = (of: (trip: number) => number): number =>
      sum(direct.keys(), (index) => direct[index].waits * of(trips[index]));
    return {
      busy,
      late: waited((trip) => Math.max(0, trip - assumed.latency)),
      reading: waited(Number),
      reads: waited(() => 1),
      // One engine copies one array after another, while the accelerator waits.
      dma: sum(own.filter(isCopy), (copy) =>
        Math.max(0, play(point, [copy], 0, surroundings).busy - allowedForCopy(copy)),
      ),
    };
  });
  const latency = sum(parts, ({ late }) => late);
  return {
    latency,
    bandwidth: Math.max(0, largest(parts, ({ busy }) => busy) - running - latency),
    dma: sum(parts, ({ dma }) => dma),
    readCycles: sum(parts, ({ reading }) => reading) / (sum(parts, ({ reads }) => reads) || 1),
  };
}

export const totalOf = ({ latency, bandwidth, dma }: Stalls): number => latency + bandwidth + dma;
