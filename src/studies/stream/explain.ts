import type { LoopGraph } from '../../model/loop-graph';
import { formatCount, formatNumber, formatPercent, formatQuantity } from '../../model/quantity';
import { largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { type Design, graphOf, type StreamProblem } from './design';
import { measure, type Pipeline } from './evaluate';
import { costUnitOf } from './knobs';
import { callsPerSecond, rateAtPeriod } from './rate';
import { playPackets } from './timeline';

export interface Detail extends Pipeline {
  graph: LoopGraph;
  /** By loop, when it starts on each of the first packets. */
  starts: number[][];
}

const PACKETS_SHOWN = 4;
/** The rate is measured over a number of packets that most counts of buffers divide, well after the start. */
const PACKETS = { played: 60, from: 20, measured: 24 };

export function explain(problem: StreamProblem, design: Design): Explanation<Detail> {
  const { knobs, input } = problem;
  const graph = graphOf(problem);
  const pipeline = measure(graph, design, knobs.sharedCost);
  if ('violations' in pipeline) throw new Error(pipeline.violations[0]);
  const { loops, accelerators, arrays, period, cost } = pipeline;
  const starts = playPackets(graph, pipeline, PACKETS.played);
  const doneAt = (packet: number): number =>
    largest(loops.keys(), (loop) => starts[loop][packet] + loops[loop].cycles);
  const sustained = (doneAt(PACKETS.from + PACKETS.measured) - doneAt(PACKETS.from)) / PACKETS.measured;
  const busiest = accelerators.findIndex(({ cycles }) => cycles === period);
  const tightest = arrays.findIndex(({ lifetime, count }) => Math.ceil(lifetime / count) === period);
  const saved = sum(loops, (loop) => loop.cost) - sum(accelerators, (accelerator) => accelerator.cost);
  const rate = rateAtPeriod(period, knobs);
  const reasons = [
    busiest >= 0
      ? `A${busiest + 1} sets the period, with ${design.accelerators[busiest].map(({ loop }) => loop).join(', ')}.`
      : `${graph.arrays[tightest].name} sets the period: it has ${formatCount(arrays[tightest].count, 'buffer')}, and a packet holds one for ${formatCount(arrays[tightest].lifetime, 'cycle')}.`,
    `Buffers are ${formatPercent(sum(arrays, (array) => array.cost) / (cost || 1))} of the cost.${saved > 0 ? ` Sharing takes ${formatQuantity(saved, costUnitOf(input))} off the accelerators.` : ''}`,
    ...(sustained > 1.01 * period
      ? [
          `With the waiting that the paper leaves out, packets leave every ${formatQuantity(sustained, 'cycles')}.`,
        ]
      : []),
  ];
  const figures = [
    { label: 'Data rate', value: formatQuantity(rate, 'Mbps') },
    { label: 'Calls/s', value: formatNumber(callsPerSecond(rate, knobs.packet)) },
  ];
  return {
    reasons,
    figures,
    detail: { ...pipeline, graph, starts: starts.map((own) => own.slice(0, PACKETS_SHOWN)) },
  };
}
