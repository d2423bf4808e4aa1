import type { LinearProgram, Row, Variable } from '../../src/search/linear-program';
import type { Metrics, Study } from '../../src/studies/contract';
import type { AnyProblem } from '../../src/studies/front';

/** One problem, for a study and for HiGHS. The study gives its whole front, and HiGHS one point of it. */
export interface Contest {
  study: Study;
  what: string;
  problem: AnyProblem;
  /** Made after the study has been timed, so that the study reuses nothing from it. */
  program(): LinearProgram;
  /** A design's value in that program, or Infinity if the program rules it out. */
  costOf(metrics: Metrics): number;
}

export class ProgramBuilder implements LinearProgram {
  readonly variables: Variable[] = [];
  readonly rows: Row[] = [];

  real = (variable: Partial<Variable> = {}): number => this.variables.push({ cost: 0, ...variable }) - 1;
  binary = (cost = 0): number => this.real({ cost, max: 1, integer: true });
  atMost = (max: number, ...terms: Row['terms']): void => void this.rows.push({ terms, max });
  atLeast = (min: number, ...terms: Row['terms']): void => void this.rows.push({ terms, min });
  exactlyOne = (variables: number[]): void =>
    void this.rows.push({ terms: variables.map((variable) => [variable, 1]), min: 1, max: 1 });
}

/** At most one item of each group, with the most merit that fits. */
export function knapsackProgram(
  items: { cost: number; merit: number }[],
  groups: number[][],
  budget: number,
): LinearProgram {
  const program = new ProgramBuilder();
  program.atMost(budget, ...items.map(({ cost, merit }) => [program.binary(-merit), cost] as const));
  for (const group of groups.filter(({ length }) => length > 1))
    program.atMost(1, ...group.map((item) => [item, 1] as const));
  return program;
}
