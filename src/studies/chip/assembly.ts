// Turns the result of each step into the problem of the next.
import type { Platform } from '../../hardware/accelerator/estimate';
import {
  type Selection,
  squareCore,
  type SystemGraph,
  systemGraphOf,
} from '../../hardware/system/system-graph';
import { type Traffic, trafficOf } from '../../hardware/system/traffic';
import type { CoreGraph } from '../../model/core-graph';
import type { Arbitration, MemoryModule } from '../../model/memory-system';
import { cached, groupBy, sum } from '../../search/collections';
import { busKey } from '../bus-layout/choices';
import { accessPointsOf } from '../bus-matrix/design';
import type { CoreGraphInput } from '../core-graph-input';
import type { AnyProblem } from '../front';
import { platformOf, type ProgramProblem } from '../program-platform';
import { type Bus, type ChipProblem, type Design, isIdeal } from './design';
import type { Accelerators, Matrix, Steps } from './steps';

export interface Memory {
  name: string;
  module: MemoryModule;
  bufferDepth: number;
  /** As cores of the system graph. */
  blocks: number[];
}

export interface AccessPoint {
  masters: string[];
  arbitration: Arbitration;
  memories: Memory[];
}

export interface Selected extends Selection {
  platform: Platform;
}

export interface Floor {
  accessPoints: AccessPoint[];
  /** The masters and the physical memories. */
  graph: CoreGraph;
  problem: AnyProblem;
}

/** The `accelerators` study has every knob of the platform. */
type SelectionProblem = AnyProblem & ProgramProblem;

const ANY_WIDTH = 4096;
const CHANNEL_PER_SIDE = 0.15;
/** A region with less of the time is not worth a port on a bus, and a program has many. */
const COLD_PERCENT = 0.5;

export class Assembly {
  private readonly problems = new Map<string, AnyProblem>();
  private readonly traffic = new WeakMap<AnyProblem, WeakMap<object, Traffic>>();
  private readonly selections = new WeakMap<Accelerators, Selected | string[]>();
  private readonly graphs = new WeakMap<Selected, Map<string, SystemGraph & CoreGraphInput>>();
  private readonly floors = new WeakMap<Matrix, Floor>();

  constructor(
    readonly steps: Steps,
    readonly problem: ChipProblem,
  ) {}

  selectionProblem(assumes: Design['assumes'], method = this.problem.knobs.method): SelectionProblem {
    const { input, knobs, choices } = this.problem;
    return cached(this.problems, JSON.stringify([assumes, method]), () =>
      this.steps.accelerators.problemOf(
        input,
        { ...knobs, ...assumes, method, baseline: 'none', prune: isIdeal(knobs) ? 0 : COLD_PERCENT },
        choices,
      ),
    ) as SelectionProblem;
  }

  /** Or what the selection breaks. */
  selected({ selection, assumes }: Omit<Design, 'system'>): Selected | string[] {
    return cached(this.selections, selection, () => {
      const problem = this.selectionProblem(assumes);
      const evaluation = this.steps.accelerators.engine.evaluate(problem, selection);
      if ('violations' in evaluation) return evaluation.violations;
      const platform = platformOf(problem);
      const known = cached(this.traffic, problem, () => new WeakMap());
      const traffic = selection.accelerators.map((each) =>
        cached(known, each, () => trafficOf(each, platform)),
      );
      const merged = (selection.merges ?? []).map(([a, b]): [number, number] => [a.region, b.region]);
      const cycles = Math.max(
        1,
        platform.time.totalCycles - sum(traffic, ({ estimate }) => estimate.savedCycles),
      );
      return { platform, traffic, merged, areaUm2: evaluation.metrics.area, cycles };
    });
  }

  systemGraph(selected: Selected, { width, offChip }: Bus): SystemGraph & CoreGraphInput {
    return cached(
      cached(this.graphs, selected, () => new Map()),
      `${width} ${offChip}`,
      () => ({
        ...systemGraphOf(selected, selected.platform, { width, offChip }),
        warnings: [],
      }),
    );
  }

  /** Mean loads need only fit their buses here. Each accelerator's own traffic is simulated once the wires are known. */
  matrixProblem(selected: Selected, bus: Bus, knobs: Record<string, string> = {}): AnyProblem {
    return this.steps.matrix.problemOf(this.systemGraph(selected, bus), {
      simulate: false,
      solutions: 1,
      width: bus.width,
      maxClock: 1e6 / selected.platform.synthesiser.library.periodPs,
      ...knobs,
    });
  }

  /** The matrix has decided the buses, so they are all forced, and only placement and routing are left. */
  floor(selected: Selected, bus: Bus, matrix: Matrix): Floor {
    return cached(this.floors, matrix, () => {
      const {
        graph: { cores, links },
        system,
      } = this.systemGraph(selected, bus);
      const indexOf = (name: string): number => cores.findIndex((core) => core.name === name);
      let count = 0;
      const accessPoints = accessPointsOf(matrix).map(({ masters, arbitration, memories }): AccessPoint => ({
        masters,
        arbitration,
        memories: memories.map(({ module, blocks, bufferDepth }) => ({
          name: `Memory ${++count}`,
          module: system.library?.find(({ name }) => name === module) as MemoryModule,
          bufferDepth,
          blocks: blocks.map(indexOf),
        })),
      }));
      const memories = accessPoints.flatMap((point) => point.memories);
      const masters = cores.filter(({ role }) => role === 'master');
      const memoryOf = (block: number): number =>
        masters.length + memories.findIndex(({ blocks }) => blocks.includes(block));
      const graph: CoreGraph = {
        cores: [
          ...masters,
          ...memories.map(({ name, module }) => squareCore(name, 'memory', 1e6 * module.areaMm2)),
        ],
        links: [...groupBy(links, ({ source, target }) => `${source} ${memoryOf(target)}`).values()].map(
          (all) => ({
            source: all[0].source,
            target: memoryOf(all[0].target),
            mbps: sum(all, ({ mbps }) => mbps),
          }),
        ),
      };
      const ends = graph.links.map(
        ({ source, target }) => [graph.cores[source].name, graph.cores[target].name] as const,
      );
      const forced = accessPoints.map((point) =>
        busKey(ends.filter(([, target]) => point.memories.some(({ name }) => name === target))),
      );
      // A slow bus is no fault here, since its cost is fed back.
      const knobs = {
        method: 'paper',
        minClock: 0,
        channel: Math.ceil(
          (CHANNEL_PER_SIDE * sum(graph.cores, ({ widthUm }) => widthUm)) / graph.cores.length,
        ),
        width: ANY_WIDTH,
        wireResistance: this.problem.knobs.wireResistance,
      };
      const input: CoreGraphInput = { graph, warnings: [] };
      return { accessPoints, graph, problem: this.steps.layout.problemOf(input, knobs, { forced }) };
    });
  }
}

const assemblies = new WeakMap<ChipProblem, Assembly>();

export const assemblyOf = (steps: Steps, problem: ChipProblem): Assembly =>
  cached(assemblies, problem, () => new Assembly(steps, problem));
