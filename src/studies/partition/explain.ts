import { channelName } from '../../model/access-graph';
import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import type { Component, Design, PartitionProblem } from './design';
import { estimatorOf, mappingOf } from './evaluate';
import { unitsOf } from './knobs';

export interface Detail {
  components: (Component & { size: number; pins: number })[];
  /** By object. */
  homes: number[];
  buses: { wires: number; busy: number; channels: number[] }[];
}

export function explain(problem: PartitionProblem, design: Design): Explanation<Detail> {
  const estimator = estimatorOf(problem);
  const mapping = mappingOf(estimator, design);
  if ('violations' in mapping) throw new Error(mapping.violations[0]);
  const { specification, components, sizes, pins, busy, wires, times, timed, time } =
    estimator.estimate(mapping);
  const { nodes, channels, objects, processes, executions } = specification;
  const { homes } = mapping;
  const crossing = [...channels.keys()].filter(
    (channel) =>
      channels[channel].to < objects && homes[channels[channel].from] !== homes[channels[channel].to],
  );
  const buses = [...wires].map((width, bus) => ({
    wires: width,
    busy: busy[components.length + bus],
    channels: crossing.filter((channel) => mapping.buses[channel] === bus),
  }));
  const slowest = timed.find((node, top) => processes.includes(node) && times[top] >= time * (1 - 1e-9));
  const busiest = busy.indexOf(time);
  const bitsOf = (channel: number): number =>
    sum(processes, (process) => executions.get(process)?.[channels[channel].from] ?? 0) *
    channels[channel].accesses *
    channels[channel].bits;
  const [heaviest] = crossing.toSorted((a, b) => bitsOf(b) - bitsOf(a));
  const reasons = [
    slowest === undefined
      ? `${components[busiest]?.name ?? `Bus ${busiest - components.length + 1}`} sets the time, since several processes share it.`
      : `${nodes[slowest].name} sets the time, and the busiest bus is in use for ${formatPercent(largest(buses, (bus) => bus.busy) / (time || 1))} of it.`,
    heaviest === undefined
      ? 'No channel crosses between components.'
      : `Of the ${formatCount(crossing.length, 'channel')} on buses, ${channelName(specification, channels[heaviest])} moves the most bits.`,
  ];
  const asics = [...components.keys()].filter((home) => components[home].kind === 'asic');
  const figures = [
    { label: 'Pins', value: asics.map((home) => pins[home]).join(', ') },
    ...(asics.length > 1
      ? [
          {
            label: 'All ASICs',
            value: formatQuantity(
              sum(asics, (home) => sizes[home]),
              unitsOf(problem.input).size,
            ),
          },
        ]
      : []),
  ];
  const parts = components.map((component, home) => ({ ...component, size: sizes[home], pins: pins[home] }));
  return { reasons, figures, detail: { components: parts, homes: [...homes], buses } };
}
