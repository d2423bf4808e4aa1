import type { SoftwareTime } from '../../../hardware/software-time';
import { allCallees, directCallees, forbiddenReason } from '../../../model/program-queries';
import type { LayeredGraph } from '../../../ui/diagram/use-layered-layout';

export interface FunctionNode {
  region: number;
  name: string;
  share: number;
  forbidden?: string;
  /** The nodes that it calls, at any depth. */
  includes: number[];
}

export interface CallGraph {
  functions: FunctionNode[];
  shape: LayeredGraph;
  /** Functions that ran but are not drawn. */
  hidden: number;
}

export const NODE_HEIGHT = 34;
const MOST_NAME_CHARACTERS = 22;

export const shortName = (name: string): string =>
  name.length > MOST_NAME_CHARACTERS ? `${name.slice(0, MOST_NAME_CHARACTERS - 1)}…` : name;

/** The `most` functions with the most time, callees included. It does not depend on the design. */
export function callGraphOf(time: SoftwareTime, most: number): CallGraph {
  const { program, counts, totalCycles } = time;
  const shareOf = (id: number): number => time.regionCycles(program.functions[id].region) / totalCycles;
  const ran = [...program.functions.keys()].filter((id) => counts.contextsOf(id).length > 0);
  const drawn = ran.toSorted((a, b) => shareOf(b) - shareOf(a)).slice(0, most);
  const blocksOf = (id: number): number[] => program.regions[program.functions[id].region].blocks;
  const positionsOf = (ids: number[]): number[] =>
    ids.map((id) => drawn.indexOf(id)).filter((position) => position >= 0);
  const functions = drawn.map((id): FunctionNode => {
    const { region, name } = program.functions[id];
    return {
      region,
      name,
      share: shareOf(id),
      forbidden: forbiddenReason(program, region),
      includes: positionsOf(allCallees(program, blocksOf(id))),
    };
  });
  const nodes = functions.map(({ name }) => ({
    width: Math.max(66, Math.round(6.6 * shortName(name).length) + 14),
    height: NODE_HEIGHT,
  }));
  const edges = drawn.flatMap((id, from) =>
    positionsOf(directCallees(program, blocksOf(id))).map((to) => ({ from, to })),
  );
  return { functions, shape: { nodes, edges }, hidden: ran.length - drawn.length };
}
