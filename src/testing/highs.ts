import loadHighs from 'highs';

let solver: ReturnType<typeof loadHighs> | undefined;

/** Solves a model in CPLEX LP format to proven optimality with HiGHS, the reference for tests and benchmarks. */
export async function solveWithHighs(model: string, mostSeconds = 120) {
  const highs = await (solver ??= loadHighs());
  const start = performance.now();
  const solution = highs.solve(model, { mip_rel_gap: 0, time_limit: mostSeconds });
  return { ...solution, ms: performance.now() - start };
}
