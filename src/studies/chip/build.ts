import { largest, sum } from '../../search/collections';
import type { Point } from '../contract';
import type { Assembly, Selected } from './assembly';
import type { Bus, Design } from './design';
import { measure, needsSystem } from './evaluate';
import { totalOf } from './stalls';

const MATRIX_STEPS = 3;
const PAPER_WIDTH = 32;
/** Stalls of less than this share of the run are not worth more wires. */
const NOTICEABLE = 0.02;

/** A selection to make chips of. `paper` takes each step once, with no way back. */
export interface Order extends Omit<Design, 'system'> {
  method: 'paper' | 'best';
}

export interface Built extends Point<Design> {
  stalls: boolean;
  usesDram: boolean;
  /** The slowest accelerator's mean wait for a read. */
  readCycles: number;
}

function measured(assembly: Assembly, design: Design): Built | undefined {
  const result = measure(assembly, design);
  if (Array.isArray(result)) return undefined;
  const { metrics, selected, stalls, built } = result;
  return {
    design,
    metrics,
    stalls: sum(stalls, totalOf) * selected.platform.clockRatio > NOTICEABLE * selected.cycles,
    usesDram:
      built?.floor.accessPoints.some(({ memories }) =>
        memories.some(({ module }) => module.type === 'dram'),
      ) ?? false,
    readCycles: largest(stalls, ({ readCycles }) => readCycles),
  };
}

/** Memories and the matrix with the fewest buses, then the floorplan. */
function* build(
  assembly: Assembly,
  { method, ...choice }: Order,
  bus: Bus,
  baseline = 'none',
): Generator<null, Built | undefined> {
  const { steps } = assembly;
  const selected = assembly.selected(choice) as Selected;
  if (!needsSystem(selected)) return measured(assembly, { ...choice, system: null });
  const matrices = yield* steps.matrix.solve(
    assembly.matrixProblem(selected, bus, { method, baseline }),
    method === 'paper' ? Infinity : MATRIX_STEPS,
  );
  const matrix = matrices.points.at(0)?.design;
  if (!matrix) return undefined;
  const layout = (yield* steps.layout.solve(assembly.floor(selected, bus, matrix).problem, 1)).points.at(
    0,
  )?.design;
  return layout && measured(assembly, { ...choice, system: { ...bus, matrix, layout } });
}

/** Starts lean. `best` then spends on memories, width and buses for as long as the accelerators stall. */
export function* buildChips(assembly: Assembly, order: Order): Generator<null, Built[]> {
  const { offChip, bandwidth } = assembly.problem.knobs;
  let bus = { width: PAPER_WIDTH, offChip };
  let latest = yield* build(assembly, order, bus);
  const chips = [latest];
  if (order.method === 'best') {
    if (latest?.usesDram)
      chips.push((latest = yield* build(assembly, order, (bus = { ...bus, offChip: false }))));
    while (latest?.stalls && bus.width < 8 * (order.assumes?.bandwidth ?? bandwidth)) {
      const wider = yield* build(assembly, order, { ...bus, width: 2 * bus.width });
      chips.push(wider);
      if (!wider || wider.metrics.speedup < (1 + NOTICEABLE) * latest.metrics.speedup) break;
      [latest, bus] = [wider, { ...bus, width: 2 * bus.width }];
    }
    if (latest?.stalls) chips.push(yield* build(assembly, order, bus, 'pruned-matrix'));
  }
  return chips.filter((chip) => chip !== undefined);
}
