import { configurationWord, multiplexersOf } from '../../hardware/merging/configuration';
import { type Schematic, schematicOf, summariseSchematic } from '../../hardware/merging/schematic';
import { sum } from '../../search/collections';
import type { AcceleratorProblem, Design, Place } from './design';
import { lineOfUnit, type UnitDetail } from './detail';
import { mergedHardwareOf, type SharedDatapath } from './merged-hardware';

export interface RouteDetail extends Place, Pick<UnitDetail, 'kind' | 'line'> {
  /** Its configuration bits, the first multiplexer's first. */
  word: string;
}

export interface DatapathDetail {
  savedUm2: number;
  multiplexers: number;
  configurationBits: number;
  routes: RouteDetail[];
  summary: Schematic;
  /** Unit by unit, unless that is too much to draw. */
  whole: Schematic | null;
}

export interface MergingDetail {
  /** After paying for the controllers. */
  savedUm2: number;
  controllersUm2: number;
  datapathCount: number;
  routeCount: number;
  /** Those that save most, in that order. */
  datapaths: DatapathDetail[];
}

const MOST_DATAPATHS = 12;
const MOST_BOXES = 300;
const MOST_WORD_BITS = 256;

function describeDatapath(
  { input }: AcceleratorProblem,
  { datapath, pieces, savedUm2 }: SharedDatapath,
): DatapathDetail {
  const multiplexers = multiplexersOf(datapath);
  const configurationBits = sum(multiplexers, ({ bitCount }) => bitCount);
  const whole = schematicOf(datapath);
  return {
    savedUm2,
    multiplexers: multiplexers.length,
    configurationBits,
    routes: pieces.map(({ place, unit }, route) => ({
      ...place,
      kind: unit.kind,
      line: lineOfUnit(input.program, unit),
      word:
        configurationBits <= MOST_WORD_BITS
          ? configurationWord(datapath, datapath.routes[route]).map(Number).join('')
          : '',
    })),
    summary: summariseSchematic(whole),
    whole: whole.boxes.length <= MOST_BOXES ? whole : null,
  };
}

export function describeMerging(problem: AcceleratorProblem, design: Design): MergingDetail {
  const merged = mergedHardwareOf(problem, design);
  if ('violations' in merged) throw new Error(merged.violations[0]);
  const { datapaths, savedUm2, controllersUm2 } = merged;
  return {
    savedUm2,
    controllersUm2,
    datapathCount: datapaths.length,
    routeCount: sum(datapaths, ({ pieces }) => pieces.length),
    datapaths: datapaths
      .toSorted((a, b) => b.savedUm2 - a.savedUm2)
      .slice(0, MOST_DATAPATHS)
      .map((shared) => describeDatapath(problem, shared)),
  };
}
