import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Arbitration, ARBITRATIONS } from '../../model/memory-system';
import { sum } from '../../search/collections';
import { timingWheel } from './arbiter';
import { type AccessPointModel, simulate, type Stream, type Target } from './simulator';
import { measureThroughput, type SharedBus } from './throughput';

const target = (changes: Partial<Target> = {}): Target => ({
  latency: 0,
  cyclesPerWord: 1,
  ports: 1,
  bufferDepth: 0,
  ...changes,
});
const stream = (changes: Partial<Stream> = {}): Stream => ({
  master: 0,
  target: 0,
  words: 4,
  bursts: 1,
  period: 0,
  ...changes,
});

/** Each burst as `stream@finish`, in order of completion. */
function finishes(
  targets: Target[],
  streams: Stream[],
  arbitration: Arbitration = 'round-robin',
  shares = [1, 1],
) {
  const log: string[] = [];
  simulate({ arbitration, shares, targets, streams }, (index, _requested, _granted, at) =>
    log.push(`${index}@${at}`),
  );
  return log.join(' ');
}

describe('cases worked by hand', () => {
  it('takes an address cycle, the latency, and a cycle a word', () => {
    expect(finishes([target({ latency: 3 })], [stream({ words: 8 })])).toBe('0@12');
  });

  it('waits for a slow memory, and never beats a word a cycle', () => {
    expect(finishes([target({ latency: 0.2, cyclesPerWord: 2.5 })], [stream()])).toBe('0@12');
    expect(finishes([target({ cyclesPerWord: 0.25 })], [stream()])).toBe('0@5');
  });

  it('idles between bursts', () => {
    const result = simulate({
      arbitration: 'static',
      shares: [1],
      targets: [target()],
      streams: [stream({ bursts: 3, period: 20 })],
    });
    expect(result).toMatchObject({ cycles: 45, busyCycles: 15 });
  });

  const slowThenFast = [stream(), stream({ master: 1, target: 1 })];

  it('makes a fast slave wait behind a slow one that holds the bus', () => {
    expect(finishes([target({ latency: 10 }), target()], slowThenFast)).toBe('0@15 1@20');
  });

  it('lets it overtake one that completes out of order', () => {
    // Address 0-1; the other burst 1-6; ready at 1 + 10 + 4; data 15-19.
    expect(finishes([target({ latency: 10, bufferDepth: 1 }), target()], slowThenFast)).toBe('1@6 0@19');
  });

  it('overlaps two accesses only with two ports and room for both', () => {
    const both = [stream(), stream({ master: 1 })];
    const memory = (ports: number, bufferDepth: number) => [target({ latency: 6, ports, bufferDepth })];
    expect(finishes(memory(1, 2), both)).toBe('0@15 1@25');
    expect(finishes(memory(2, 2), both)).toBe('0@15 1@19');
    expect(finishes(memory(2, 1), both)).toBe('0@15 1@30');
  });

  const winners = (arbitration: Arbitration, shares: number[], bursts: number[]) =>
    finishes(
      [target()],
      bursts.map((count, master) => stream({ master, bursts: count })),
      arbitration,
      shares,
    ).replace(/@\d+ ?/g, '');

  it('serves the largest share first under static priority', () => {
    expect(winners('static', [1, 3, 2], [2, 2, 2])).toBe('112200');
  });

  it('takes turns under round-robin, whatever the shares', () => {
    expect(winners('round-robin', [1, 3, 2], [3, 1, 2])).toBe('012020');
  });

  it('follows the wheel under TDMA, and hands on idle slots', () => {
    // Slots at 1/24, 3/24 … and at 1/8, 3/8 …; a tie goes to the first master.
    expect(timingWheel([3, 1]).join('')).toBe('0010001000100010');
    expect(winners('tdma', [3, 1], [6, 4])).toBe('0010001011');
  });

  it('stalls a source whose queue is full, and does not let it catch up', () => {
    // A burst of 41 cycles goes first. The third, due at 20, enters the queue at 41, so the fourth is due at 51
    // and the sixth at 71.
    const streams = [stream({ words: 40 }), stream({ master: 1, words: 1, bursts: 6, period: 10 })];
    expect(finishes([target()], streams)).toBe('0@41 1@43 1@45 1@47 1@53 1@63 1@73');
  });
});

const upTo = (min: number, max: number) => fc.integer({ min, max });
const models: fc.Arbitrary<AccessPointModel> = fc.record({
  arbitration: fc.constantFrom(...ARBITRATIONS),
  shares: fc.array(upTo(1, 9), { minLength: 3, maxLength: 3 }),
  targets: fc.array(
    fc.record({
      latency: upTo(0, 12),
      cyclesPerWord: upTo(1, 3),
      ports: upTo(1, 2),
      bufferDepth: upTo(0, 4),
    }),
    { minLength: 3, maxLength: 3 },
  ),
  streams: fc.array(
    fc.record({
      master: upTo(0, 2),
      target: upTo(0, 2),
      words: upTo(1, 16),
      bursts: upTo(0, 20),
      period: upTo(0, 80),
      jitterSeed: upTo(0, 99),
    }),
    { maxLength: 7 },
  ),
});

describe('on any model', () => {
  it('completes every burst once, and accounts for every cycle', () => {
    fc.assert(
      fc.property(models, (model) => {
        const seen = model.streams.map(() => 0);
        const held: [number, number][] = [];
        const result = simulate(model, (index, requestedAt, grantedAt, finishedAt) => {
          const { words, target: at } = model.streams[index];
          const { latency, cyclesPerWord, bufferDepth } = model.targets[at];
          seen[index]++;
          expect(grantedAt).toBeGreaterThanOrEqual(requestedAt);
          expect(finishedAt - grantedAt).toBeGreaterThanOrEqual(1 + latency + words * cyclesPerWord);
          if (bufferDepth === 0) held.push([grantedAt, finishedAt]);
          else held.push([grantedAt, grantedAt + 1], [finishedAt - words, finishedAt]);
        });
        const bursts = model.streams.map((each) => each.bursts);
        expect([seen, result.streams.map(({ completed }) => completed)]).toEqual([bursts, bursts]);
        held.sort((a, b) => a[0] - b[0]);
        expect(held.filter(([start], at) => at > 0 && start < held[at - 1][1])).toEqual([]);
        expect(result.busyCycles).toBe(sum(held, ([start, end]) => end - start));
        result.targets.forEach(({ portCycles, peakBuffered }, at) => {
          expect(portCycles).toBeLessThanOrEqual(model.targets[at].ports * result.cycles);
          expect(peakBuffered).toBeLessThanOrEqual(model.targets[at].bufferDepth);
        });
      }),
    );
  });

  it('runs the same with each buffer cut to its peak', () => {
    fc.assert(
      fc.property(models, (model) => {
        const result = simulate(model);
        const targets = model.targets.map((each, at) => ({
          ...each,
          bufferDepth: result.targets[at].peakBuffered,
        }));
        expect(simulate({ ...model, targets })).toEqual(result);
      }),
    );
  });
});

describe('throughput', () => {
  const bus = (loads: number[], arbitration: Arbitration = 'tdma'): SharedBus => ({
    widthBits: 32,
    clockMhz: 100,
    arbitration,
    targets: [{ latencyNs: 20, wordNs: 0, ports: 1, bufferDepth: 0 }],
    flows: loads.map((mbps, id) => ({ id, master: id, target: 0, mbps, burstWords: 8 })),
  });
  // Eight words in every eleven cycles.
  const mostMbps = (3200 * 8) / 11;

  it('saturates at the rate that the protocol allows', () => {
    expect(measureThroughput(bus([5000])).ratios[0] * 5000).toBeCloseTo(mostMbps, -1);
    expect(measureThroughput(bus([0.9 * mostMbps])).ratios[0]).toBeGreaterThanOrEqual(1);
    expect(measureThroughput(bus([1.01 * mostMbps])).ratios[0]).toBeLessThan(1);
  });

  it('notices a light flow that static priority starves, and that TDMA serves', () => {
    expect(measureThroughput(bus([3000, 1], 'static')).ratios[1]).toBeLessThan(1);
    expect(measureThroughput(bus([3000, 1], 'tdma')).ratios[1]).toBeGreaterThanOrEqual(1);
  });
});
