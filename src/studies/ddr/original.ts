import { bytesOfType } from '../../model/kernel/arithmetic';
import { randomMemory, runKernel } from '../../model/kernel/interpret';
import { binary, literal } from '../../model/kernel/build';
import { meanTrips, shapeOfLoop } from '../../model/kernel/counts';
import type { Kernel, Statement } from '../../model/kernel/kernel';
import { allLoops, isExternal } from '../../model/kernel/walk';
import { accessesUnder } from '../../model/kernel/analysis';
import { cached } from '../../search/collections';
import type { Knobs } from './knobs';
import { type Burst, Ddr, layOut } from './memory';
import type { Nest } from './nests';

/** Of a longer nest, about this many iterations are run, and the rest are taken to go at the same rate. */
const MOST_ITERATIONS = 6000;
const FEWEST_TRIPS = 8;

/** Makes the outer loops skip iterations evenly, until one in `factor` is left. */
function sampled(kernel: Kernel, statements: Statement[], factor: number): Statement[] {
  return statements.map((each) => {
    if (each.kind !== 'for' || allLoops(each.body).length === 0) return each;
    const step = Math.max(
      1,
      Math.floor(Math.min(factor, meanTrips(shapeOfLoop(kernel, each)) / FEWEST_TRIPS)),
    );
    return {
      ...each,
      from: binary('+', each.from, literal(step >> 1)),
      step,
      body: sampled(kernel, each.body, factor / step),
    };
  });
}

export interface Cost {
  /** In ns, for one entry of the nest. */
  time: number;
  rowChanges: number;
}

/** The nest as it is written: the interpreter's accesses, in order, on the memory. */
export function runOriginal(
  { kernel, loop, iterations }: Nest,
  knobs: Knobs,
  record?: (burst: Burst) => void,
  most = MOST_ITERATIONS,
): Cost {
  const [memory, starts] = [new Ddr(knobs, record), layOut(kernel, knobs.rowBytes)];
  const body = sampled(kernel, [loop], record ? 1 : iterations / most);
  const loops = allLoops(body);
  const innermost = new Set<Statement>(loops.filter((each) => allLoops(each.body).length === 0));
  const fetching = new Set<Statement>(
    loops.filter(
      (each) =>
        innermost.has(each) &&
        accessesUnder(kernel, each).some(({ kind, array }) => kind === 'read' && isExternal(array)),
    ),
  );
  let [done, ready] = [0, 0];
  let latest: Statement | undefined;
  const finishIteration = (next?: Statement): void => {
    memory.now =
      Math.max(memory.now, ready) +
      (latest && latest !== next && fetching.has(latest) ? knobs.fetchDelay : 0);
    latest = next;
  };
  const isWhole = runKernel({ ...kernel, body }, randomMemory(kernel), {
    mostIterations: 3 * most,
    iterate(next) {
      finishIteration(next);
      if (!innermost.has(next)) return;
      ready = memory.now + knobs.iterationTime;
      done++;
    },
    access({ name, type }, element, kind) {
      const [start, bytes] = [starts.get(name), bytesOfType(type)];
      if (start !== undefined) memory.transfer(name, start + element * bytes, 1, bytes, kind === 'write');
    },
  });
  finishIteration();
  const scale = isWhole && iterations < 2 * most ? 1 : Math.max(1, iterations / Math.max(1, done));
  return { time: scale * memory.now, rowChanges: scale * memory.rowChanges };
}

const costs = new WeakMap<Nest, Map<string, Cost>>();

export function originalCost(nest: Nest, knobs: Knobs): Cost {
  const key = JSON.stringify({ ...knobs, budget: null, method: null });
  return cached(
    cached(costs, nest, () => new Map()),
    key,
    () => runOriginal(nest, knobs),
  );
}
