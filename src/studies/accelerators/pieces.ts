import type { Configuration } from '../../hardware/accelerator/configuration';
import { estimateAccelerator, portsOf } from '../../hardware/accelerator/estimate';
import { addressGeneratorUm2, fifoUm2, type Port } from '../../hardware/accelerator/interfaces';
import { kernelOf } from '../../hardware/accelerator/kernel';
import type { Synthesis, Synthesiser } from '../../hardware/accelerator/synthesis';
import type { Unit } from '../../hardware/accelerator/units';
import { streamBits } from '../../hardware/accelerator/widths';
import { bindGraph, type SharedInterface } from '../../hardware/merging/bind';
import type { Datapath } from '../../hardware/merging/datapath';
import { DatapathMerger } from '../../hardware/merging/merge';
import { bitsOf } from '../../model/opcode';
import type { Program } from '../../model/program';
import { cached } from '../../search/collections';
import { platformOf } from '../program-platform';
import type { AcceleratorProblem, Place } from './design';

/** A block or a pipeline of an accelerator, with its datapath before merging. */
export interface Piece {
  place: Place;
  unit: Unit;
  datapath: Datapath;
}

/** A stream is given a base and a stride. */
const STREAM_SETTING_BITS = 64;

/** A stream's FIFO and address generator are idle outside its loop, unless the loop is spread over several blocks. */
function streamsOf(
  { kind, graph }: Unit,
  portOf: (access: number) => Port,
  { library, memory }: Synthesiser,
): Map<number, SharedInterface> {
  const streams = new Map<number, SharedInterface>();
  graph.nodes.forEach(({ opcode, type, access }, node) => {
    if (kind === 'block' || access === undefined || portOf(access).kind !== 'decoupled') return;
    const label = opcode === 'load' ? 'stream in' : 'stream out';
    streams.set(node, {
      kind: `${label} ${bitsOf(type)}`,
      label,
      areaUm2: fifoUm2(library, streamBits(graph, node), memory) + addressGeneratorUm2(library, memory),
      settingBits: STREAM_SETTING_BITS,
    });
  });
  return streams;
}

const blockRegions = new WeakMap<Program, Map<number, number>>();

function regionOfBlock(program: Program, block: number): number {
  const list = (): Map<number, number> =>
    new Map(program.regions.flatMap(({ kind, blocks }, id) => (kind === 'block' ? [[blocks[0], id]] : [])));
  const region = cached(blockRegions, program, list).get(block);
  if (region === undefined) throw new Error(`Block ${block} has no region`);
  return region;
}

/** A block that calls a module is still running while the module runs, so the two could not share. */
const canMerge = ({ kind, graph }: Unit): boolean =>
  kind !== 'held' && graph.nodes.length > 0 && graph.nodes.every(({ opcode }) => opcode !== 'call');

const datapaths = new WeakMap<Synthesis, Datapath>();

function listPieces(problem: AcceleratorProblem, configuration: Configuration): Piece[] {
  if (configuration.dataflowOnly) return [];
  const { region } = configuration;
  const platform = platformOf(problem);
  const { synthesiser } = platform;
  const kernel = kernelOf(platform.time, region);
  const bind = (unit: Unit, { schedule, interval, registersUm2 }: Synthesis): Datapath => {
    const operators = synthesiser.operatorsOf(unit.graph);
    const interfaces = streamsOf(unit, portsOf(kernel, configuration, synthesiser), synthesiser);
    const scheduled = { graph: unit.graph, operators, schedule, interval, registersUm2, interfaces };
    return bindGraph(scheduled, synthesiser.library);
  };
  return estimateAccelerator(kernel, configuration, platform)
    .units.filter(({ unit }) => canMerge(unit))
    .map(({ unit, synthesis }) => ({
      place: { region, block: regionOfBlock(kernel.program, unit.block) },
      unit,
      datapath: cached(datapaths, synthesis, () => bind(unit, synthesis)),
    }));
}

const pieceLists = new WeakMap<AcceleratorProblem, WeakMap<Configuration, Piece[]>>();

/** The parts of a legal accelerator that may be merged. */
export function piecesOf(problem: AcceleratorProblem, configuration: Configuration): Piece[] {
  const known = cached(pieceLists, problem, () => new WeakMap());
  return cached(known, configuration, () => listPieces(problem, configuration));
}

const mergers = new WeakMap<AcceleratorProblem, DatapathMerger>();

export function mergerOf(problem: AcceleratorProblem): DatapathMerger {
  return cached(mergers, problem, () => new DatapathMerger(platformOf(problem).synthesiser.library));
}
