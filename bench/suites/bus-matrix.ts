import { measureThroughput, type SharedBus } from '../../src/hardware/bus/throughput';
import { range, sum } from '../../src/search/collections';
import { seededRandom } from '../../src/search/random';
import { busMatrix } from '../../src/studies/bus-matrix/study';
import { type Row, tableInput } from '../../src/studies/bus-matrix/testing/inputs';
import { currentExamples } from '../../src/studies/examples';
import type { Front } from '../../src/studies/front';
import { solveWithHighs } from '../../src/testing/highs';
import { exampleInput, problemOf } from '../../src/testing/problems';
import { atLeast, atMost, type Measurement, noted, peakMegabytes, timed, timeFronts } from '../harness';

const STATIC = { simulate: false, width: 32, maxClock: 100 };
/** Slaves and masters. */
const SIZES = [
  [12, 5],
  [13, 6],
  [14, 6],
  [15, 7],
  [16, 8],
  [17, 13],
];

const describeFront = ({ points }: Front): string =>
  points.map(({ metrics }) => `${metrics.buses}:${metrics.memoryArea.toFixed(0)}`).join(' ');

/** A bus at 80% of its cycles, so that few are leapt over. */
function simulatedCyclesPerSecond(): number {
  const bus: SharedBus = {
    widthBits: 32,
    clockMhz: 400,
    arbitration: 'tdma',
    targets: range(6).map((at) => ({
      latencyNs: 5,
      wordNs: 2.5,
      ports: 1 + (at % 2),
      bufferDepth: at < 4 ? 4 : 0,
    })),
    flows: range(18).map((id) => ({ id, master: id % 5, target: id % 6, mbps: 470, burstWords: 8 })),
  };
  const { value, ms } = timed(() => sum(range(2000), () => measureThroughput(bus).simulation.cycles));
  return (1000 * value) / ms;
}

/** Each slave has two to four masters, and about five slaves fill a bus. */
function randomTraffic(slaves: number, masters: number, seed: number): Row[] {
  const random = seededRandom(seed);
  return range(slaves).flatMap((slave) => {
    const [own, count] = [new Set<number>(), 2 + random.below(3)];
    while (own.size < count) own.add(random.below(masters));
    return [...own].map((master): Row => [`m${master}`, `s${slave}`, 20 + random.below(400)]);
  });
}

/**
 * The representatives formulation: a cluster is named by its heaviest slave, which leaves no symmetry. Each
 * master also has a capacity row of its own, which tightens the relaxation.
 */
function asMilp(rows: Row[], capacity: number): string {
  const slaves = [...new Set(rows.map(([, slave]) => slave))]
    .map((name) => rows.filter(([, slave]) => slave === name))
    .map((own) => ({ masters: own.map(([master]) => master), load: sum(own, ([, , mbps]) => mbps) }))
    .sort((a, b) => b.load - a.load);
  const masters = [...new Set(rows.map(([master]) => master))];
  const all = range(slaves.length);
  const fits = (members: number[], head: number, open: string): string =>
    members.map((slave) => `${slaves[slave].load} x${slave}_${head}`).join(' + ') +
    ` - ${capacity} ${open} <= 0`;
  const constraints = all.flatMap((head) => [
    `${range(head + 1)
      .map((other) => `x${head}_${other}`)
      .join(' + ')} = 1`,
    `x${head}_${head} - open${head} = 0`,
    fits(all.slice(head), head, `open${head}`),
    ...all.slice(head + 1).map((slave) => `x${slave}_${head} - open${head} <= 0`),
    ...masters.flatMap((master) => {
      const reached = all.slice(head).filter((slave) => slaves[slave].masters.includes(master));
      const bus = `y${master}_${head}`;
      return reached.length === 0
        ? []
        : [fits(reached, head, bus), ...reached.map((slave) => `x${slave}_${head} - ${bus} <= 0`)];
    }),
  ]);
  const variables = [...new Set(constraints.join(' ').match(/\b(x|y|open)\w+/g))];
  const cost = variables.filter((name) => name.startsWith('y')).join(' + ');
  return ['Minimize', cost, 'Subject To', ...constraints, 'Binary', ...variables, 'End'].join('\n');
}

export async function* measure(): AsyncGenerator<Measurement> {
  for (const { id } of currentExamples(busMatrix)) {
    const input = await exampleInput(busMatrix, id);
    const { firstMs, lastMs, front } = await timeFronts(busMatrix, problemOf(busMatrix, input));
    yield atMost(`${id}: first front`, firstMs, 100, 'ms');
    yield id === 'hnet8' ? atMost(`${id}: done`, lastMs, 2000, 'ms') : noted(`${id}: done`, lastMs, 'ms');
    yield { what: `${id}: buses:mm², best`, measured: describeFront(front) };
    const others: Record<string, string>[] = [
      { method: 'paper' },
      { baseline: 'memory-first' },
      { baseline: 'pruned-matrix' },
    ];
    for (const knobs of others) {
      const other = await timeFronts(busMatrix, problemOf(busMatrix, input, knobs));
      yield { what: `${id}: buses:mm², ${Object.values(knobs)[0]}`, measured: describeFront(other.front) };
    }
  }
  yield atLeast('simulator', simulatedCyclesPerSecond(), 5e6, 'cycles/s');

  const instances = [];
  for (const [seed, [slaves, masters]] of SIZES.entries()) {
    const rows = randomTraffic(slaves, masters, seed + 1);
    const ours = await timeFronts(busMatrix, problemOf(busMatrix, await tableInput(rows), STATIC));
    instances.push({ name: `${slaves} slaves, ${masters} masters`, rows, ...ours });
  }
  const large = await timeFronts(
    busMatrix,
    problemOf(busMatrix, await tableInput(randomTraffic(40, 13, 1)), STATIC),
  );
  yield noted(
    `40 slaves, 13 masters: ${large.front.points[0].metrics.buses} buses, ${large.front.status}`,
    large.lastMs,
    'ms',
  );
  yield atMost('peak memory', peakMegabytes(), 300, 'MB');

  let highsMs = 0;
  for (const { name, rows, front, lastMs } of instances) {
    const highs = await solveWithHighs(asMilp(rows, STATIC.width * STATIC.maxClock));
    const { buses } = front.points[0].metrics;
    if (
      front.status !== 'optimal' ||
      highs.Status !== 'Optimal' ||
      Math.round(highs.ObjectiveValue) !== buses
    )
      throw new Error(
        `${name}: ${buses} (${front.status}), but HiGHS has ${highs.ObjectiveValue} (${highs.Status})`,
      );
    highsMs += highs.ms;
    yield noted(
      `${name}: ${buses} buses proved in ${lastMs.toFixed(0)} ms; HiGHS takes`,
      highs.ms / lastMs,
      '×',
    );
  }
  const timeRatio = sum(instances, ({ lastMs }) => lastMs) / highsMs;
  yield {
    ...atLeast('clustering proved, faster than HiGHS in all by', 1 / timeRatio, 10, '×'),
    peer: { study: 'bus-matrix', name: 'HiGHS', timeRatio },
  };
}
