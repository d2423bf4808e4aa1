import { formatCount, formatPercent } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { type Design, type FifoProblem, networkFor, originalPlan, type Plan } from './design';
import { emitC } from './emit';
import { planOf } from './evaluate';
import { type Network, type Side, SIDES } from './network';
import { segmentsOf, tablesIn, withTables } from './segments';
import { simulate } from './simulate';

export interface Timeline {
  latency: number;
  /** By side, each step's start and end. */
  busy: Record<Side, [number, number][]>;
  /** In the order in which they are sent. */
  transfers: { name: string; channel: number; written: number; read: number }[];
}

export interface Detail {
  before: Timeline;
  after: Timeline;
  channels: string[];
  tables: { side: Side; purpose: string; plain: number; intervals: number | null; entries: number }[];
  code: string;
}

function timelineOf(network: Network, plan: Plan, depth: number, transfer: number): Timeline {
  const segments = {
    producer: segmentsOf(network, plan, 'producer'),
    consumer: segmentsOf(network, plan, 'consumer'),
  };
  const { latency, starts, written, read } = simulate(network, segments, depth, transfer);
  const [producer, consumer] = SIDES.map((side) =>
    starts[side].map((start, position): [number, number] => [
      start,
      start + network[side].steps[plan[side].steps[position]].cycles,
    ]),
  );
  const transfers = plan.order.map((index, position) => {
    const { name, channel } = network.transfers[index];
    return { name, channel, written: written[position], read: read[position] };
  });
  return { latency, busy: { producer, consumer }, transfers };
}

export function checkedPlan(problem: FifoProblem, design: Design): { network: Network; plan: Plan } {
  const network = networkFor(problem);
  const plan = planOf(network, design);
  if ('violations' in plan) throw new Error(plan.violations[0]);
  return { network, plan };
}

export function explain(problem: FifoProblem, design: Design): Explanation<Detail> {
  const { network, plan } = checkedPlan(problem, design);
  const [before, after] = [originalPlan(network), plan].map((each) =>
    timelineOf(network, each, design.depth, problem.knobs.transfer),
  );
  const segments = SIDES.map((side) => withTables(network, plan, side));
  const tables = SIDES.flatMap((side, index) =>
    segments[index].flatMap((segment) =>
      Object.entries(segment.tables ?? {}).flatMap(([purpose, table]) =>
        table?.varying.length
          ? {
              side,
              purpose,
              plain: table.rows.length * table.varying.length,
              intervals: table.intervals?.length ?? null,
              entries: table.entries,
            }
          : [],
      ),
    ),
  );
  const idle = (side: Side): string =>
    formatPercent(
      1 - (sum(after.busy[side], ([start, end]) => end - start) + plan.order.length) / after.latency,
    );
  const reordered = SIDES.filter((side) => plan[side].steps.some((step, position) => step !== position));
  const entries = sum(tablesIn(segments.flat()), (table) => table.entries);
  const reasons = [
    `${reordered.length > 0 ? `The ${reordered.join(' and the ')} ${reordered.length > 1 ? 'work' : 'works'} in a new order` : 'Both processes keep their order'}. The producer is idle for ${idle('producer')} of the time, and the consumer for ${idle('consumer')}.`,
    ...(tables.length > 0
      ? [
          `Compression takes ${formatCount(
            sum(tables, ({ plain }) => plain),
            'index',
            'indices',
          )} down to ${formatCount(entries)}.`,
        ]
      : []),
  ];
  return {
    reasons,
    figures: [{ label: 'Saved', value: formatPercent(1 - after.latency / before.latency) }],
    detail: {
      before,
      after,
      tables,
      channels: network.channels.map(({ consumer }) => consumer.name),
      code: emitC(network, plan, design.depth),
    },
  };
}
