import type { Datapath } from '../../hardware/merging/datapath';
import { qualifiedRegionName } from '../../model/program-queries';
import { cached } from '../../search/collections';
import { DisjointSets } from '../../search/graph';
import type { AcceleratorProblem, Design, Place } from './design';
import { mergerOf, type Piece, piecesOf } from './pieces';

export interface SharedDatapath {
  datapath: Datapath;
  /** One for each of its routes. */
  pieces: Piece[];
  savedUm2: number;
}

export interface MergedHardware {
  datapaths: SharedDatapath[];
  controllersUm2: number;
  /** After paying for the controllers. */
  savedUm2: number;
}

/** Rebuilds the datapaths of a design whose accelerators are legal, by making its merges in order. */
export function mergedHardwareOf(
  problem: AcceleratorProblem,
  { accelerators, merges = [] }: Design,
): MergedHardware | { violations: string[] } {
  if (merges.length === 0) return { datapaths: [], controllersUm2: 0, savedUm2: 0 };
  if (!problem.knobs.merge)
    return { violations: ['The design has merges, but merging is off. Remove them, or turn it on.'] };
  const merger = mergerOf(problem);
  const name = (region: number): string => qualifiedRegionName(problem.input.program, region);
  const owners = new Map(accelerators.map(({ region }, owner) => [region, owner]));
  const controllers = new DisjointSets(accelerators.length);
  const holders = new Map<Piece, SharedDatapath>();

  const locate = ({ region, block }: Place): { owner: number; holder: SharedDatapath } | string => {
    const owner = owners.get(region);
    if (owner === undefined) return `names region ${region}, which has no accelerator`;
    const pieces = piecesOf(problem, accelerators[owner]);
    const piece = pieces.find(({ place }) => place.block === block);
    if (piece) {
      const alone = (): SharedDatapath => ({ datapath: piece.datapath, pieces: [piece], savedUm2: 0 });
      return { owner, holder: cached(holders, piece, alone) };
    }
    const known = pieces.map(({ place }) => place.block).join(', ');
    return `names block ${block} of ${name(region)}, ${known ? `whose blocks that can be merged are ${known}` : 'which has nothing that can be merged'}`;
  };

  const violations: string[] = [];
  let [savedUm2, controllersUm2] = [0, 0];
  merges.forEach((places, position) => {
    const reject = (fault: string): void => void violations.push(`Merge ${position + 1} ${fault}.`);
    const [first, second] = places.map(locate);
    if (typeof first === 'string') return reject(first);
    if (typeof second === 'string') return reject(second);
    if (first.holder === second.holder) return reject('joins a datapath with itself');

    const merge = merger.merge(first.holder.datapath, second.holder.datapath);
    const [host, guest] =
      merge.host === first.holder.datapath ? [first.holder, second.holder] : [second.holder, first.holder];
    for (const piece of guest.pieces) holders.set(piece, host);
    host.pieces.push(...guest.pieces);
    host.datapath = merge.datapath;
    host.savedUm2 += guest.savedUm2 + merge.savedUm2;

    const isApart = controllers.find(first.owner) !== controllers.find(second.owner);
    const controllerUm2 = isApart ? merger.prices.controllerUm2 : 0;
    controllers.join(first.owner, second.owner);
    controllersUm2 += controllerUm2;
    savedUm2 += merge.savedUm2 - controllerUm2;
  });
  if (violations.length > 0) return { violations };
  return { datapaths: [...new Set(holders.values())], controllersUm2, savedUm2: Math.floor(savedUm2) };
}
