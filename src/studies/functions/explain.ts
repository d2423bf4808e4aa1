import { formatPercent, formatQuantity } from '../../model/quantity';
import { sum } from '../../search/collections';
import type { Explanation } from '../contract';
import { platformOf } from '../program-platform';
import { type Candidate, candidateAt, obstacleTo } from './candidate';
import type { Design, FunctionsProblem } from './design';
import { limitOf } from './limit';

export interface Detail {
  /** All of them, the longest-running first. */
  candidates: Candidate[];
}

const LIMITS = {
  overhead: 'is called so often that starting it takes longer than running it',
  compute: 'is bound by its computation',
  transfer: 'is bound by moving its arrays',
};

export function explain(problem: FunctionsProblem, design: Design): Explanation<Detail> {
  const { input, knobs } = problem;
  const { totalCycles } = platformOf(problem).time;
  const candidates = input.program.functions
    .flatMap(({ region }) => (obstacleTo(problem, region) ? [] : candidateAt(problem, region)))
    .sort((a, b) => b.softwareCycles - a.softwareCycles);
  const chosen = candidates.filter(({ region }) => design.functions.some((each) => each.region === region));
  const isEnergy = knobs.objective === 'energy';
  const loser = candidates.find(
    (candidate) => (isEnergy ? candidate.savedPj : candidate.savedCycles) < 0 && !chosen.includes(candidate),
  );
  const savedPj = sum(chosen, (candidate) => candidate.savedPj);
  const reasons = [
    ...(chosen.length === 0
      ? [
          candidates.length === 0
            ? 'No function can become hardware as a whole; the accelerators study can take the loops inside them.'
            : 'Everything runs in software.',
        ]
      : [
          `The chosen functions and their callees took ${formatPercent(sum(chosen, ({ softwareCycles }) => softwareCycles) / totalCycles)} of the software's time.`,
          `${chosen[0].name} ${LIMITS[limitOf(chosen[0])]}.`,
        ]),
    ...(loser
      ? [
          `${loser.name} would ${isEnergy ? 'use more energy' : 'be slower'} in hardware: it ${LIMITS[limitOf(loser)]}.`,
        ]
      : []),
  ];
  const speedup = totalCycles / Math.max(1, totalCycles - sum(chosen, ({ savedCycles }) => savedCycles));
  const figures = [
    ...(isEnergy ? [{ label: 'Speedup', value: formatQuantity(speedup, '×') }] : []),
    {
      label: isEnergy ? 'Of all energy' : 'Energy saved',
      value: formatPercent(savedPj / (totalCycles * knobs.cpuEnergy)),
    },
  ];
  return { reasons, figures, detail: { candidates } };
}
