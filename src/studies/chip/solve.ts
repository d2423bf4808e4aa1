import { largest, range, sum } from '../../search/collections';
import { nonDominated } from '../../search/pareto';
import type { Point, Proposal } from '../contract';
import type { Assembly, Selected } from './assembly';
import { type Bus, type Design, isIdeal } from './design';
import { measure, type Measured, needsSystem } from './evaluate';
import { totalOf } from './stalls';
import type { Accelerators } from './steps';

/** How many selections along an accelerator front are built into chips. */
const SAMPLES = { paper: 8, best: 14, again: 10 };
const MATRIX_STEPS = 3;
const PAPER_WIDTH = 32;
/** Stalls of less than this share of the run are not worth more wires. */
const NOTICEABLE = 0.02;

type Search<Result = void> = Generator<Proposal<Design> | null, Result>;
type Choice = Omit<Design, 'system'>;
type Built = { design: Design } & Measured;

/** Spread evenly along the front on logarithmic axes, with both ends. */
function sample(points: readonly Point<Accelerators>[], count: number): Accelerators[] {
  const along = [0];
  for (let at = 1; at < points.length; at++) {
    const [a, b] = [points[at - 1].metrics, points[at].metrics];
    along.push(
      along[at - 1] + Math.log(b.speedup / a.speedup) + (a.area > 0 ? Math.log(b.area / a.area) / 2 : 0),
    );
  }
  const picks = range(count).map((step) =>
    along.findIndex((distance) => distance >= (step / (count - 1)) * along[along.length - 1]),
  );
  return [...new Set(picks)].flatMap((index) => points[index]?.design ?? []);
}

export class ChipSearch {
  readonly built: Built[] = [];

  constructor(private readonly assembly: Assembly) {}

  front(): Built[] {
    return nonDominated(this.built, ({ metrics }) => [metrics.area, -metrics.speedup, metrics.energy]);
  }

  proposal(): Proposal<Design> {
    return { designs: this.front().map(({ design }) => design), status: 'heuristic' };
  }

  /** Each step once, with no way back. */
  *inSequence(selections: readonly Accelerators[]): Search {
    for (const [index, selection] of selections.entries()) {
      yield* this.build(
        { selection },
        { width: PAPER_WIDTH, offChip: this.assembly.problem.knobs.offChip },
        { method: 'paper' },
      );
      if (index % 4 === 2) yield this.proposal();
    }
  }

  /** Starts lean, and spends on memories, width and buses for as long as the accelerators stall. */
  *refine(choice: Choice): Search {
    const { offChip, bandwidth } = this.assembly.problem.knobs;
    const stalls = (built?: Built): boolean =>
      built !== undefined &&
      sum(built.stalls, totalOf) * built.selected.platform.clockRatio > NOTICEABLE * built.selected.cycles;
    let bus = { width: PAPER_WIDTH, offChip };
    let latest = yield* this.build(choice, bus);
    const usesDram = latest?.built?.floor.accessPoints.some(({ memories }) =>
      memories.some(({ module }) => module.type === 'dram'),
    );
    if (usesDram) latest = yield* this.build(choice, (bus = { ...bus, offChip: false }));
    while (stalls(latest) && bus.width < 8 * (choice.assumes?.bandwidth ?? bandwidth)) {
      const wider = yield* this.build(choice, { ...bus, width: 2 * bus.width });
      if (!latest || !wider || wider.metrics.speedup < (1 + NOTICEABLE) * latest.metrics.speedup) break;
      [latest, bus] = [wider, { ...bus, width: 2 * bus.width }];
    }
    if (stalls(latest)) yield* this.build(choice, bus, { baseline: 'pruned-matrix' });
  }

  /** The memory system that the front's accelerators really get, if it is slower than they were scheduled for. */
  experienced(): Design['assumes'] {
    const { memoryLatency, bandwidth } = this.assembly.problem.knobs;
    const systems = this.front().filter(({ design }) => design.system);
    const medianOf = (valueOf: (built: Built) => number): number => {
      const values = systems
        .map(valueOf)
        .filter(Boolean)
        .sort((a, b) => a - b);
      return values[values.length >> 1] ?? 0;
    };
    const assumes = {
      memoryLatency: Math.max(
        memoryLatency,
        Math.min(1000, Math.round(medianOf(({ stalls }) => largest(stalls, ({ readCycles }) => readCycles)))),
      ),
      bandwidth: Math.min(bandwidth, medianOf(({ design }) => (design.system?.width ?? 0) / 8) || bandwidth),
    };
    return assumes.memoryLatency > memoryLatency || assumes.bandwidth < bandwidth ? assumes : undefined;
  }

  private keep(design: Design): Built | undefined {
    const measured = measure(this.assembly, design);
    if (Array.isArray(measured)) return undefined;
    this.built.push({ design, ...measured });
    return this.built[this.built.length - 1];
  }

  /** Memories and the matrix with the fewest buses, then the floorplan. */
  private *build(
    choice: Choice,
    bus: Bus,
    knobs: Record<string, string> = {},
  ): Generator<null, Built | undefined> {
    const { assembly } = this;
    const selected = assembly.selected(choice) as Selected;
    if (!needsSystem(selected)) return this.keep({ ...choice, system: null });
    const {
      points: [matrix],
    } = yield* assembly.steps.matrix.solve(
      assembly.matrixProblem(selected, bus, knobs),
      knobs.method ? Infinity : MATRIX_STEPS,
    );
    if (!matrix) return undefined;
    const {
      points: [layout],
    } = yield* assembly.steps.layout.solve(assembly.floor(selected, bus, matrix.design).problem, 1);
    return (
      layout && this.keep({ ...choice, system: { ...bus, matrix: matrix.design, layout: layout.design } })
    );
  }
}

export function* solve(assembly: Assembly): Search {
  const { knobs } = assembly.problem;
  const { accelerators } = assembly.steps;
  if (isIdeal(knobs)) {
    const { points, ...rest } = yield* accelerators.solve(assembly.selectionProblem(undefined));
    const designs = points.map(({ design }) => ({ selection: design, system: null }));
    // A proof covers area and speedup, and not energy.
    return yield { ...rest, designs, status: designs.length > 0 ? 'heuristic' : 'infeasible' };
  }

  const search = new ChipSearch(assembly);
  const published = yield* accelerators.solve(assembly.selectionProblem(undefined, 'paper'));
  yield* search.inSequence(sample(published.points, SAMPLES.paper));
  let { reason } = published;
  if (knobs.method === 'best') {
    for (const round of ['best', 'again'] as const) {
      const assumes = round === 'again' ? search.experienced() : undefined;
      if (round === 'again' && !assumes) break;
      if (search.built.length > 0) yield search.proposal();
      const front = yield* accelerators.solve(assembly.selectionProblem(assumes));
      reason = front.reason;
      for (const [index, selection] of sample(front.points, SAMPLES[round]).entries()) {
        yield* search.refine({ selection, ...(assumes && { assumes }) });
        if (index % 4 === 3) yield search.proposal();
      }
    }
  }
  yield search.built.length > 0
    ? search.proposal()
    : {
        designs: [],
        status: 'infeasible',
        reason: reason ?? 'No bus matrix could carry these accelerators. Release the forced regions.',
      };
}
