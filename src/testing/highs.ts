import loadHighs from 'highs';
import type { LinearProgram, Row } from '../search/linear-program';

let solver: ReturnType<typeof loadHighs> | undefined;

/** Solves a model in CPLEX LP format to proven optimality with HiGHS, the reference for tests and benchmarks. */
export async function solveWithHighs(model: string, mostSeconds = 120) {
  const highs = await (solver ??= loadHighs());
  const start = performance.now();
  const solution = highs.solve(model, { mip_rel_gap: 0, time_limit: mostSeconds });
  return { ...solution, ms: performance.now() - start };
}

/** A program of ours in CPLEX LP format. */
export function lpTextOf({ variables, rows }: LinearProgram) {
  const sumOf = (terms: Row['terms']) =>
    terms.map(([variable, value]) => `${value < 0 ? '-' : '+'} ${Math.abs(value)} x${variable}`).join(' ');
  const bound = (value: number) => String(value).replace('Infinity', 'inf');
  return [
    `Minimize\n${sumOf(variables.map(({ cost }, index) => [index, cost]))}\nSubject To`,
    ...rows.flatMap(({ terms, min, max }) =>
      min === max
        ? `${sumOf(terms)} = ${min}`
        : [
            ...(min === undefined ? [] : [`${sumOf(terms)} >= ${min}`]),
            ...(max === undefined ? [] : [`${sumOf(terms)} <= ${max}`]),
          ],
    ),
    'Bounds',
    ...variables.map(({ min = 0, max = Infinity }, index) => `${bound(min)} <= x${index} <= ${bound(max)}`),
    `General\n${variables.flatMap(({ integer }, index) => (integer ? `x${index}` : [])).join(' ')}\nEnd`,
  ].join('\n');
}
