import type { DesignDocument } from '../../model/design-document';
import type { Objective, Point } from '../../studies/contract';

export interface ChosenAxes {
  xObjective: Objective;
  yObjective: Objective;
  logX: boolean;
  logY: boolean;
}

/** The user's, or else the study's first two objectives. One in which all points are equal gives way to one in which they differ. */
export function chosenAxes(
  objectives: readonly Objective[],
  view: DesignDocument['view'],
  points: readonly Point[],
): ChosenAxes {
  const varies = ({ key }: Objective): boolean =>
    points.some(({ metrics }) => metrics[key] !== points[0].metrics[key]);
  const [first, second, ...rest] = objectives;
  const xObjective = objectives.find(({ key }) => key === view?.x) ?? [first, ...rest].find(varies) ?? first;
  const others = [second, first, ...rest].filter((objective) => objective !== xObjective);
  const yObjective = others.find(({ key }) => key === view?.y) ?? others[0];
  return {
    xObjective,
    yObjective,
    logX: view?.logX ?? xObjective.scale === 'log',
    logY: view?.logY ?? yObjective.scale === 'log',
  };
}
