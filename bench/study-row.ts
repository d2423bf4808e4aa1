import { largest, sum } from '../src/search/collections';
import type { Point, Study, StudyInput } from '../src/studies/contract';
import { currentExamples } from '../src/studies/examples';
import { costOf, type Goal, goalOf, selectPoint } from '../src/studies/front';
import { exampleInput, problemOf } from '../src/testing/problems';
import { peakMegabytes, percentile, timeFronts } from './harness';
import { tenfold } from './tenfold';

export interface StudyRow {
  /** Of the slowest example. */
  firstMs: number;
  lastMs: number;
  megabytes: number;
  /** The time of a tenfold input over that of the example. */
  growth: number;
  tenfoldMs: number;
  /** In percent. */
  gain: number;
  /** The time of `best` over that of `paper`. */
  overPaper: number;
}

/**
 * With the constraint at each of the paper's points, our lead in the objective that then decides, as a share of the larger value.
 * Where the signs differ it is a share of their distance, so that it never passes 100%.
 */
function meanGain(goal: Goal, ours: Point[], theirs: Point[]): number {
  const gainAt = ({ metrics }: Point): number => {
    const at = { ...goal, bound: metrics[goal.bounded.key] };
    const [our, their] = [ours, theirs].map((points) =>
      costOf(goal.preferred, points[selectPoint(points, at) ?? 0].metrics),
    );
    if (our > their) throw new Error('The paper beats best');
    return (their - our) / (Math.max(Math.abs(their), Math.abs(our), their - our) || 1);
  };
  return (100 * sum(theirs, gainAt)) / theirs.length;
}

/** On a copy, so that nothing is reused from an earlier solve. */
const timeAfresh = (study: Study, input: StudyInput, method = 'best'): ReturnType<typeof timeFronts> =>
  timeFronts(study, problemOf(study, structuredClone(input), { method }));

export async function measureStudy(study: Study): Promise<StudyRow> {
  const runs = [];
  for (const { id } of currentExamples(study)) {
    const input = await exampleInput(study, id);
    const [paper, best] = [await timeAfresh(study, input, 'paper'), await timeAfresh(study, input)];
    const { knobs } = problemOf(study, input);
    const goal = goalOf(study.constraint, study.objectives(input, knobs), knobs);
    runs.push({
      ...best,
      paperMs: paper.lastMs,
      gain: meanGain(goal, best.front.points, paper.front.points),
    });
  }
  const megabytes = peakMegabytes();
  const [small, large] = await tenfold(study);
  const smallMs = [];
  while (smallMs.length < 3) smallMs.push((await timeAfresh(study, small)).lastMs);
  const grown = await timeAfresh(study, large);
  if (grown.front.points.length === 0)
    throw new Error(`The tenfold input of ${study.id} has no design: ${grown.front.reason}`);
  return {
    firstMs: largest(runs, ({ firstMs }) => firstMs),
    lastMs: largest(runs, ({ lastMs }) => lastMs),
    megabytes,
    growth: grown.lastMs / percentile(smallMs, 0.5),
    tenfoldMs: grown.lastMs,
    gain: sum(runs, ({ gain }) => gain) / runs.length,
    overPaper: sum(runs, ({ lastMs }) => lastMs) / sum(runs, ({ paperMs }) => paperMs),
  };
}
