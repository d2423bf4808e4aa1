import { largest, range } from '../../../search/collections';
import type { LinearProgram, Row, Variable } from '../../../search/linear-program';
import type { Instance, Plan } from './instance';

type Terms = Row['terms'];

const scaled = (terms: Terms, factor: number): Terms =>
  terms.map(([variable, value]) => [variable, value * factor]);

/** Figure 6. Latencies are in periods and costs in units of the dearest loop, so that the big constant P is 1. */
export function integerProgramOf(
  instance: Instance,
  period: number,
): { program: LinearProgram; planOf(values: number[]): Plan } {
  const { arrays, sharing, sharedCost } = instance;
  const program: LinearProgram = { variables: [], rows: [] };
  const add = (variable: Variable): number => program.variables.push(variable) - 1;
  const binary = (): number => add({ cost: 0, max: 1, integer: true });
  const require = (terms: Terms, bounds: Omit<Row, 'terms'>): void =>
    void program.rows.push({ terms, ...bounds });
  const exactlyOne = (variables: number[]): void =>
    require(variables.map((variable) => [variable, 1]), { min: 1, max: 1 });

  // Equations 1 to 3 and 8 to 10.
  const options = instance.options.map((own) => own.filter(({ cycles }) => cycles <= period));
  const unit = largest(options.flat(), ({ cost }) => cost) || 1;
  const intervals = options.map((own) => own.map(binary));
  intervals.forEach(exactlyOne);
  const latency = options.map((own, loop): Terms =>
    own.map(({ cycles }, pick) => [intervals[loop][pick], cycles / period]),
  );
  const cost = options.map((own, loop): Terms =>
    own.map((version, pick) => [intervals[loop][pick], version.cost / unit]),
  );

  // Equations 4 and 14. A variable for each loop's end stands for the many paths to it.
  for (const array of arrays) {
    const buffers = add({ cost: array.cost, min: 1, max: options.length, integer: true });
    for (const span of array.spans) {
      const ends: number[] = [];
      for (const { loop, after } of span) {
        ends[loop] = loop === span.at(-1)?.loop ? buffers : add({ cost: 0 });
        const own: Terms = [[ends[loop], -1], ...latency[loop]];
        if (after.length === 0) require(own, { max: 0 });
        for (const other of after) require([...own, [ends[other], 1]], { max: 0 });
      }
    }
  }

  // Equation 5.
  const loops = range(options.length);
  const placed = loops.map((loop) =>
    loops.map((accelerator) => (sharing || loop === accelerator ? binary() : add({ cost: 0, max: 0 }))),
  );
  placed.forEach(exactlyOne);
  /** Equation 7: the product of a binary and a value of at most 1. */
  const product = (chosen: number, value: Terms, price: number): number => {
    const result = add({ cost: price });
    require([
      [result, 1],
      [chosen, -1],
    ], { max: 0 });
    require([[result, 1], ...scaled(value, -1)], { max: 0 });
    require([[result, 1], ...scaled(value, -1), [chosen, -1]], { min: -1 });
    return result;
  };
  for (const accelerator of loops) {
    const guests = sharing ? loops : [accelerator];
    // Equation 6, and equations 11 to 13.
    require(guests.map((loop) => [product(placed[loop][accelerator], latency[loop], 0), 1]), { max: 1 });
    const dearest = add({ cost: (1 - sharedCost) * unit });
    for (const loop of guests)
      require([
        [product(placed[loop][accelerator], cost[loop], sharedCost * unit), 1],
        [dearest, -1],
      ], { max: 0 });
  }
  return {
    program,
    planOf(values) {
      const chosen = (variables: number[]): number =>
        variables.findIndex((variable) => values[variable] > 0.5);
      return { picks: intervals.map(chosen), groups: placed.map(chosen) };
    },
  };
}
