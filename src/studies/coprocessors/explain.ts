import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { largest, sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { catalogueOf } from './catalogue';
import type { Design, JobsProblem } from './design';
import { loadOf, resolve, type Run } from './evaluate';
import { unitsOf } from './knobs';

export interface Detail {
  processors: { kind: string; runs: Run[] }[];
}

/** Why the processor that finishes last is no faster. */
function describeBottleneck(runs: Run[], name: string, units: ReturnType<typeof unitsOf>): string {
  const upgrades = runs.flatMap(({ job, configuration, offered }) =>
    offered
      .map(({ saved, area }) => ({
        job,
        gain: saved - (configuration?.saved ?? 0),
        price: area - (configuration?.area ?? 0),
      }))
      .filter(({ gain }) => gain > 0),
  );
  const [cheapest] = upgrades.sort((a, b) => a.price - b.price);
  if (!cheapest) return `${name} finishes last, and none of its jobs has a faster coprocessor.`;
  const [gain, price] = [
    formatQuantity(cheapest.gain, units.time),
    formatQuantity(Math.max(0, cheapest.price), units.area),
  ];
  return `${name} finishes last. Its cheapest step is a coprocessor that takes ${gain} off ${cheapest.job}, for ${price} more area.`;
}

export function explain(problem: JobsProblem, design: Design): Explanation<Detail> {
  const catalogue = catalogueOf(problem, true);
  const { runs } = resolve(catalogue, design);
  while (runs.length < problem.knobs.processors) runs.push([]);
  const units = unitsOf(problem.input);
  const makespan = largest(runs, loadOf);
  const last = runs.findIndex((own) => loadOf(own) === makespan);
  const accelerated = runs.flat().flatMap(({ configuration }) => configuration ?? []);
  const saved = sum(accelerated, (configuration) => configuration.saved);
  return {
    reasons: [
      `${accelerated.length} of ${formatCount(catalogue.jobs.length, 'job')} ${accelerated.length === 1 ? 'has' : 'have'} a coprocessor.`,
      describeBottleneck(runs[last], `P${last + 1}`, units),
    ],
    figures: [
      { label: 'Time saved', value: formatQuantity(saved, units.time) },
      { label: 'Busy', value: formatPercent(sum(runs, loadOf) / (makespan * runs.length || 1)) },
    ],
    detail: {
      processors: runs.map((own, index) => ({
        kind: catalogue.kinds[index % catalogue.kinds.length],
        runs: own,
      })),
    },
  };
}
