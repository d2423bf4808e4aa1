import { softwareTimeOf } from '../../hardware/software-time';
import { formatCount, formatPercent, formatQuantity } from '../../model/quantity';
import { finish, largest, sum } from '../../search/collections';
import { isProgram } from '../candidates-input';
import type { Explanation } from '../contract';
import { catalogueOf } from './catalogue';
import type { Design, RegionsProblem } from './design';
import type { EstimateKnobs, Knobs } from './knobs';
import { overlapGraphOf } from './overlap-graph';
import { type Catalogue, positionOf, type RegionVersion } from './region';

export interface Detail {
  /** A program's catalogue as JSON: text reaches the page at once, and shows at once that it has not changed. */
  catalogue: string | null;
}

interface Chosen extends RegionVersion {
  position: number;
}

const cycles = (merit: number): string => formatQuantity(merit, 'cycles');

/** Why the region that would gain most on its own is not among the chosen, if it is not. */
function whyNotStrongest(
  { choices }: RegionsProblem,
  { regions, versions }: Catalogue,
  chosen: Chosen[],
): string[] {
  const merits = versions.map((own) => largest(own, ({ merit }) => merit));
  const most = largest(merits, (merit) => merit);
  const strongest = merits.indexOf(most);
  if (most === 0) return ['No region gains anything in hardware.'];
  if (chosen.some(({ merit }) => merit === most)) return [];
  const opening = `${regions[strongest].identity.name} could gain ${cycles(most)}, the most of any region`;
  if (choices.forbidden.includes(regions[strongest].key)) return [`${opening}, but is forbidden.`];
  if (chosen.some(({ position }) => position === strongest)) return [`${opening}, in another version.`];
  const overlapping = new Set(overlapGraphOf(regions)(strongest));
  const rivals = chosen.filter(({ position }) => overlapping.has(position));
  if (rivals.length === 0) return [`${opening}, but is left out.`];
  const total = cycles(sum(rivals, ({ merit }) => merit));
  return [`${opening}, but overlaps ${formatCount(rivals.length, 'chosen region')} worth ${total}.`];
}

export function explain(problem: RegionsProblem, design: Design): Explanation<Detail> {
  const { input, knobs } = problem;
  const catalogue = finish(catalogueOf(problem));
  const { regions, versions } = catalogue;
  const chosen = design.regions
    .map((entry): Chosen => {
      const position = positionOf(regions, entry) ?? 0;
      return { position, ...versions[position][entry.version - 1] };
    })
    .sort((a, b) => b.merit - a.merit);
  const name = ({ position }: Chosen): string => regions[position].identity.name;
  const gains = sum(chosen, ({ merit }) => Math.max(0, merit));
  const [first] = chosen;
  const reasons = [
    ...(chosen.length === 0 ? ['Everything runs in software.'] : []),
    ...(chosen.length > 0 && gains > 0
      ? [`${name(first)} brings ${formatPercent(first.merit / gains)} of the gain.`]
      : []),
    ...chosen
      .filter(({ merit }) => merit < 0)
      .slice(-1)
      .map((loser) => `${name(loser)} is ${cycles(-loser.merit)} slower in hardware.`),
    ...whyNotStrongest(problem, catalogue, chosen),
  ];
  const figures = [{ label: 'Regions', value: formatCount(chosen.length) }];
  if (!isProgram(input)) return { reasons, figures, detail: { catalogue: null } };

  const { totalCycles } = softwareTimeOf(
    input.program,
    input.technology,
    (knobs as Knobs & EstimateKnobs).top,
  );
  const speedup = totalCycles / Math.max(1, totalCycles - sum(chosen, ({ merit }) => merit));
  return {
    reasons,
    figures: [{ label: 'Estimated speedup', value: formatQuantity(speedup, '×') }, ...figures],
    detail: { catalogue: JSON.stringify(catalogue) },
  };
}
