import { denoised, meanOf, probabilityWithin } from '../../model/distribution';
import { formatPercent } from '../../model/quantity';
import { largest, smallest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import type { Design, MappingProblem } from './design';
import { lagOf, playPeriod } from './evaluate';
import { systemOf } from './system';

export interface ProcessorDetail {
  /** Mean times within the period. */
  slots: { task: string; stage: number; start: number; finish: number }[];
  /** When it is done, at the success probability. */
  doneBy: number;
  successProbability: number;
  /** The volume that its incoming FIFOs hold (section 3.1). */
  buffer: number;
}

export interface Detail {
  period: number;
  processors: ProcessorDetail[];
}

export function explain(problem: MappingProblem, design: Design): Explanation<Detail> {
  const system = systemOf(problem);
  const timeline = playPeriod(system, design);
  if ('violations' in timeline) throw new Error(timeline.violations[0]);
  const { processorOf, stageOf, start, finish, done } = timeline;
  const period = largest(done, system.periodFor);
  const crossing = system.edges.filter(({ from, to }) => processorOf[from] !== processorOf[to]);
  const processors = design.processors.map((slots, processor): ProcessorDetail => ({
    slots: slots.map((slot) => {
      const task = system.indexOf.get(slot.task) ?? 0;
      return { ...slot, start: meanOf(start[task]), finish: meanOf(finish[task]) };
    }),
    doneBy: system.periodFor(done[processor]),
    successProbability: probabilityWithin(done[processor], period),
    buffer: 0,
  }));
  for (const edge of crossing)
    processors[processorOf[edge.to]].buffer += edge.volume * Math.max(1, lagOf(edge, stageOf));

  const busiest = processors.findIndex(({ doneBy }) => doneBy === period);
  const busyTime = sum(processors, ({ slots }) => sum(slots, (slot) => slot.finish - slot.start));
  const load = denoised(busyTime / (period * processors.length || 1));
  const least = smallest(processors, ({ successProbability }) => successProbability, 1);
  const joint = processors.reduce((product, { successProbability }) => product * successProbability, 1);
  const reasons = [
    load <= 1
      ? `P${busiest + 1} sets the period. On average the processors are busy for ${formatPercent(load)} of it.`
      : `P${busiest + 1} sets the period. The mean work is ${formatPercent(load - 1)} more than fits, since the slow cases are allowed to be late.`,
    ...(joint < 1 - 1e-9
      ? [
          `Each processor is on time in at least ${formatPercent(least)} of the periods, but all of them together only in ${formatPercent(joint)}.`,
        ]
      : []),
  ];
  const figures = [
    { label: 'On time: each, all', value: `${formatPercent(least)}, ${formatPercent(joint)}` },
  ];
  const handOffs =
    crossing.length > 0
      ? [{ label: 'Its core graph', studies: ['bus-matrix', 'bus-layout'], export: 'core-graph' }]
      : [];
  const quantities = [
    { key: 'eachOnTime', label: 'Each processor on time', unit: '%', value: 100 * least },
    { key: 'allOnTime', label: 'All processors on time', unit: '%', value: 100 * joint },
  ];
  return { reasons, figures, detail: { period, processors }, handOffs, quantities };
}
