import type { Arbitration } from '../../model/memory-system';
import { seededRandom } from '../../search/random';
import { newArbiter } from './arbiter';

/** A slave or a physical memory. Times are in bus cycles. */
export interface Target {
  latency: number;
  cyclesPerWord: number;
  ports: number;
  /** How many bursts it can have in hand with the bus released. With 0 it holds the bus while it works. */
  bufferDepth: number;
}

/** Equal bursts from one master to one target. Burst k is due in the k-th period. */
export interface Stream {
  master: number;
  target: number;
  words: number;
  bursts: number;
  period: number;
  /** Scatters each burst within its period. Without it, each is due at its period's start. */
  jitterSeed?: number;
}

/** One arbiter, with the masters that compete for it and the targets behind it. */
export interface AccessPointModel {
  arbitration: Arbitration;
  /** Each master's bandwidth, in any unit. */
  shares: number[];
  targets: Target[];
  streams: Stream[];
}

export interface Simulation {
  /** When the last word arrived, and for how many of those cycles the bus was held. */
  cycles: number;
  busyCycles: number;
  streams: { completed: number; finishedAt: number }[];
  targets: { portCycles: number; peakBuffered: number }[];
}

export type Observer = (stream: number, requestedAt: number, grantedAt: number, finishedAt: number) => void;

/** A burst that a target has in hand. */
interface Buffered {
  stream: number;
  requestedAt: number;
  grantedAt: number;
  readyAt: number;
}

export const ADDRESS_CYCLES = 1;

const JITTER_MASK = 4095;
const JITTER = Float64Array.from({ length: JITTER_MASK + 1 }, seededRandom(1).next);

/** Rounds up, but not for the error of a product such as 2.5 ns × 0.4 GHz. */
const wholeCycles = (cycles: number): number => Math.max(0, Math.ceil(cycles - 1e-9));

function dueAt({ period, jitterSeed }: Stream, burst: number): number {
  const jitter = jitterSeed === undefined ? 0 : JITTER[(jitterSeed * 1237 + burst) & JITTER_MASK];
  return Math.floor((burst + jitter) * period);
}

/** Restores the order after one stream's time has grown. */
function sinkIntoPlace(order: Int32Array, stream: number, times: Float64Array): void {
  let rank = 0;
  while (order[rank] !== stream) rank++;
  for (; rank + 1 < order.length && times[order[rank + 1]] <= times[stream]; rank++)
    order[rank] = order[rank + 1];
  order[rank] = stream;
}

/**
 * Counts the cycles of every burst, leaping over those in which nothing changes. A grant takes an address
 * cycle. A target without a buffer then holds the bus to its last word. One with a buffer releases it, works
 * on its first free port, and takes the bus again, ahead of any new grant, for a cycle a word. A stream
 * queues two bursts; a source that finds the queue full stalls, and never makes up the time.
 */
export function simulate(
  { arbitration, shares, targets, streams }: AccessPointModel,
  observe?: Observer,
): Simulation {
  const arbiter = newArbiter(arbitration, shares);
  const requests = new Int32Array(shares.length);
  const sources = streams.map((stream) => {
    const { latency, cyclesPerWord, bufferDepth } = targets[stream.target];
    const perWord = bufferDepth > 0 ? cyclesPerWord : Math.max(1, cyclesPerWord);
    const service = wholeCycles(latency) + wholeCycles(stream.words * perWord);
    return { service, granted: 0, stalled: 0, lastGrantAt: 0, completed: 0, finishedAt: 0 };
  });
  const requestedAt = new Float64Array(
    streams.map((stream) => (stream.bursts > 0 ? dueAt(stream, 0) : Infinity)),
  );
  const oldestFirst = new Int32Array(
    streams.map((_, index) => index).sort((a, b) => requestedAt[a] - requestedAt[b] || 0),
  );
  const targetOf = streams.map(({ target }) => target);
  const masterOf = streams.map(({ master }) => master);
  const room = targets.map(({ bufferDepth }) => bufferDepth || 1);
  const portsFreeAt = targets.map(({ ports }) => new Float64Array(ports));
  const usage = targets.map(() => ({ portCycles: 0, peakBuffered: 0 }));
  /** The first to be ready is last. */
  const buffered: Buffered[] = [];
  const spare: Buffered[] = [];
  let now = 0;
  let busyCycles = 0;

  for (;;) {
    const readyAt = buffered.length > 0 ? buffered[buffered.length - 1].readyAt : Infinity;
    if (readyAt <= now) {
      const burst = buffered.pop() as Buffered;
      const { words, target } = streams[burst.stream];
      now += words;
      busyCycles += words;
      room[target]++;
      sources[burst.stream].completed++;
      sources[burst.stream].finishedAt = now;
      observe?.(burst.stream, burst.requestedAt, burst.grantedAt, now);
      spare.push(burst);
      continue;
    }

    // Each master offers its oldest request that a target has room for.
    let nextEvent = readyAt;
    for (let master = 0; master < requests.length; master++) requests[master] = -1;
    for (let rank = 0; rank < oldestFirst.length; rank++) {
      const index = oldestFirst[rank];
      if (room[targetOf[index]] === 0) continue;
      if (requestedAt[index] < nextEvent) nextEvent = requestedAt[index];
      if (requestedAt[index] > now) break;
      if (requests[masterOf[index]] < 0) requests[masterOf[index]] = index;
    }
    if (nextEvent === Infinity) break;
    if (nextEvent > now) {
      now = nextEvent;
      continue;
    }

    const index = requests[arbiter(requests)];
    const stream = streams[index];
    const source = sources[index];
    const { bufferDepth } = targets[stream.target];
    const used = usage[stream.target];
    const grantedAt = now;
    now += ADDRESS_CYCLES;
    used.portCycles += source.service;
    if (bufferDepth === 0) {
      now += source.service;
      source.completed++;
      source.finishedAt = now;
      observe?.(index, requestedAt[index], grantedAt, now);
    } else {
      const ports = portsFreeAt[stream.target];
      let port = 0;
      for (let other = 1; other < ports.length; other++) if (ports[other] < ports[port]) port = other;
      const done = (ports[port] = Math.max(now, ports[port]) + source.service);
      let at = buffered.length;
      for (; at > 0 && buffered[at - 1].readyAt <= done; at--) buffered[at] = buffered[at - 1];
      const burst = (buffered[at] = spare.pop() ?? { stream: 0, requestedAt: 0, grantedAt: 0, readyAt: 0 });
      burst.stream = index;
      burst.requestedAt = requestedAt[index];
      burst.grantedAt = grantedAt;
      burst.readyAt = done;
      used.peakBuffered = Math.max(used.peakBuffered, bufferDepth - --room[stream.target]);
    }
    busyCycles += now - grantedAt;

    if (++source.granted === stream.bursts) requestedAt[index] = Infinity;
    else {
      // The next burst found room in the queue when the one before this left it.
      const due = dueAt(stream, source.granted) + source.stalled;
      requestedAt[index] = Math.max(due, source.lastGrantAt);
      source.stalled += requestedAt[index] - due;
    }
    source.lastGrantAt = grantedAt;
    sinkIntoPlace(oldestFirst, index, requestedAt);
  }
  return {
    cycles: now,
    busyCycles,
    streams: sources.map(({ completed, finishedAt }) => ({ completed, finishedAt })),
    targets: usage,
  };
}
