import { NM_PER_MM, perimeter, type Rect, type Size } from '../../hardware/floorplan/geometry';
import { reachableClockMhz, type WireModel } from '../../hardware/wire';
import type { Core } from '../../model/core-graph';
import { cached, sum } from '../../search/collections';
import type { Problem } from '../contract';
import type { CoreGraphInput } from '../core-graph-input';
import { type Decisions, decisionsOf } from './choices';
import { cellOf } from './design';
import type { Knobs } from './knobs';
import { type Network, networkOf } from './network';

export type LayoutProblem = Problem<CoreGraphInput, Knobs>;

/** A problem, in the form that the model and the searches work on. */
export interface Chip extends Network, Omit<Decisions, 'pins'> {
  cores: Core[];
  knobs: Knobs;
  wire: WireModel;
  topClockMhz: number;
  cellSizes: Size[];
  ringsMm: number[];
  pins: Map<number, Rect>;
  /** What each term of the cost is divided by, so that the weights compare like with like. */
  scales: { lengthMm: number; buses: number; conflict: number; lossMbps: number };
}

const chips = new WeakMap<LayoutProblem, Chip>();

export function chipOf(problem: LayoutProblem): Chip {
  return cached(chips, problem, () => {
    const { input, knobs, choices } = problem;
    const { cores } = input.graph;
    const network = networkOf(input.graph);
    const { pins, ...buses } = decisionsOf(network, choices);
    const cellAt = (core: number, x = 0, y = 0, isTurned = false): Rect => {
      const { widthUm, heightUm } = cores[core];
      const [width, height] = isTurned ? [heightUm, widthUm] : [widthUm, heightUm];
      return cellOf({ x, y, width, height }, knobs.channel);
    };
    const cellSizes = cores.map((_, core) => cellAt(core));
    const ringsMm = cellSizes.map((size) => perimeter(size) / NM_PER_MM);
    const topClockMhz = Math.max(knobs.maxClock, knobs.minClock);
    const totalMbps = sum(network.links, ({ mbps }) => mbps);
    const pairProducts = (totalMbps ** 2 - sum(network.links, ({ mbps }) => mbps ** 2)) / 2;
    const wire = { ohmsPerMm: knobs.wireResistance, femtofaradsPerMm: knobs.wireCapacitance };
    const linkCount = network.links.length || 1;
    const pointToPointMm = sum(network.links, ({ a, b }) => ringsMm[a] + ringsMm[b]) || 1;
    const usualClockMhz = Math.min(topClockMhz, reachableClockMhz(wire, pointToPointMm / linkCount, 2));
    return {
      ...network,
      ...buses,
      cores,
      knobs,
      wire,
      topClockMhz,
      cellSizes,
      ringsMm,
      pins: new Map(pins.map(({ core, x, y, isTurned }) => [core, cellAt(core, x, y, isTurned)])),
      // Each term at its natural extreme: a bus for each link, or all links on one bus that is as fast as those.
      scales: {
        lengthMm: pointToPointMm,
        buses: linkCount,
        conflict: (100 * pairProducts) / (knobs.width * usualClockMhz) ** 2 || 1,
        lossMbps: totalMbps || 1,
      },
    };
  });
}
