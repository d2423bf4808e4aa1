import type { GLPK, LP } from 'glpk.js/node';
import { largest, sum } from './collections';

export interface Variable {
  cost: number;
  /** From 0 up, unless given. Either may be infinite. */
  min?: number;
  max?: number;
  integer?: boolean;
}

export interface Row {
  /** A variable may occur more than once. */
  terms: (readonly [variable: number, coefficient: number])[];
  min?: number;
  max?: number;
}

/** Costs are minimised. */
export interface LinearProgram {
  variables: Variable[];
  rows: Row[];
}

export type LinearSolution =
  | {
      /** `feasible` when the time limit cut the proof short. */
      status: 'optimal' | 'feasible';
      cost: number;
      values: number[];
      /** What a unit more of each row's bound would cost. Empty if a variable is an integer. */
      duals: number[];
    }
  /** GLPK cannot always tell infeasible, unbounded and timed out apart. `unreliable`: its answer failed our check. */
  | { status: 'no-solution' | 'unreliable' };

export type LinearSolver = (program: LinearProgram, mostSeconds?: number) => LinearSolution;

const TOLERANCE = 1e-6;

const isWithin = (value: number, min: number, max: number, scale: number): boolean =>
  value >= min - TOLERANCE * scale && value <= max + TOLERANCE * scale;

function checkNumbers({ variables, rows }: LinearProgram): void {
  if (variables.some(({ cost }) => !Number.isFinite(cost))) throw new RangeError('A cost is not finite');
  if ([...variables, ...rows].some(({ min, max }) => Number.isNaN(min) || Number.isNaN(max)))
    throw new RangeError('A bound is not a number');
  for (const { terms } of rows)
    for (const [variable, coefficient] of terms) {
      if (!variables[variable]) throw new RangeError(`There is no variable ${variable}`);
      if (!Number.isFinite(coefficient)) throw new RangeError('A coefficient is not finite');
    }
}

/** Each variable once, since a duplicate aborts GLPK, and the largest coefficient 1. */
function normalised({ terms, min = -Infinity, max = Infinity }: Row): Required<Row> & { scale: number } {
  const merged = new Map<number, number>();
  for (const [variable, coefficient] of terms)
    merged.set(variable, (merged.get(variable) ?? 0) + coefficient);
  const scale = largest(merged.values(), Math.abs) || 1;
  return {
    terms: [...merged]
      .filter(([, value]) => value !== 0)
      .map(([variable, value]) => [variable, value / scale]),
    min: min / scale,
    max: max / scale,
    scale,
  };
}

function boundsFor(glpk: GLPK, min: number, max: number): LP['subjectTo'][number]['bnds'] {
  const oneSided = min > -Infinity ? glpk.GLP_LO : max < Infinity ? glpk.GLP_UP : glpk.GLP_FR;
  const type = min === max ? glpk.GLP_FX : min > -Infinity && max < Infinity ? glpk.GLP_DB : oneSided;
  return { type, lb: Math.max(min, -Number.MAX_VALUE), ub: Math.min(max, Number.MAX_VALUE) };
}

/** With integers rounded, so that a big-M row that leant on a value of 1e-6 is caught. */
function satisfies(rows: Row[], values: number[]): boolean {
  return rows.every(({ terms, min = -Infinity, max = Infinity }) => {
    const products = terms.map(([variable, coefficient]) => coefficient * values[variable]);
    return isWithin(
      sum(products, (product) => product),
      min,
      max,
      largest(products, Math.abs, 1),
    );
  });
}

function solveWith(glpk: GLPK, program: LinearProgram, mostSeconds?: number): LinearSolution {
  checkNumbers(program);
  const variables = program.variables.map(({ cost, min = 0, max = Infinity, integer = false }) =>
    integer ? { cost, min: Math.ceil(min), max: Math.floor(max), integer } : { cost, min, max, integer },
  );
  const rows = program.rows.map(normalised);
  if ([...variables, ...rows].some(({ min, max }) => min > max || min === Infinity || max === -Infinity))
    return { status: 'no-solution' };

  const costScale = largest(variables, ({ cost }) => Math.abs(cost)) || 1;
  // The spare variable and row keep the model from being empty, which aborts GLPK.
  const spare = { name: 'spare', vars: [{ name: 'spare', coef: 1 }], bnds: boundsFor(glpk, 0, 0) };
  const { result } = glpk.solve(
    {
      name: 'program',
      objective: {
        direction: glpk.GLP_MIN,
        name: 'cost',
        vars: variables.map(({ cost }, index) => ({ name: `x${index}`, coef: cost / costScale })),
      },
      subjectTo: [
        ...rows.map(({ terms, min, max }, index) => ({
          name: `r${index}`,
          vars: terms.map(([variable, coef]) => ({ name: `x${variable}`, coef })),
          bnds: boundsFor(glpk, min, max),
        })),
        spare,
      ],
      bounds: variables.map(({ min, max }, index) => ({ name: `x${index}`, ...boundsFor(glpk, min, max) })),
      generals: variables.flatMap(({ integer }, index) => (integer ? `x${index}` : [])),
    },
    { msglev: glpk.GLP_MSG_OFF, tmlim: mostSeconds },
  );
  if (result.status !== glpk.GLP_OPT && result.status !== glpk.GLP_FEAS) return { status: 'no-solution' };

  const values = variables.map(({ integer }, index) =>
    integer ? Math.round(result.vars[`x${index}`]) + 0 : result.vars[`x${index}`],
  );
  const inRange = variables.every(({ min, max }, index) =>
    isWithin(values[index], min, max, Math.max(1, Math.abs(values[index]))),
  );
  if (!inRange || !satisfies(program.rows, values)) return { status: 'unreliable' };
  const { dual } = result;
  return {
    status: result.status === glpk.GLP_OPT ? 'optimal' : 'feasible',
    cost: sum(values.keys(), (index) => variables[index].cost * values[index]),
    values,
    duals: dual ? rows.map(({ scale }, index) => (dual[`r${index}`] * costScale) / scale) : [],
  };
}

let loading: Promise<LinearSolver> | undefined;

/** Loads GLPK, once. The solver is synchronous, in a worker as in Node, and checks each solution that it returns. */
export function loadLinearSolver(): Promise<LinearSolver> {
  loading ??= import('glpk.js/node')
    .then((module) => module.default())
    .then(
      (glpk): LinearSolver =>
        (program, mostSeconds) =>
          solveWith(glpk, program, mostSeconds),
    )
    .catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
  return loading;
}
