import { accessesIn, indicesOf, operationsIn } from '../../../model/program-queries';
import { cached } from '../../../search/collections';
import { reachable } from '../../../search/graph';
import { fillCycles } from '../../accelerator/interfaces';
import { lanesAround, type Unit } from '../../accelerator/units';
import { dividesEvenly } from '../../counted-loops';
import { extractBlock, extractIteration } from '../../dataflow/program-graphs';
import { allOf, identifier, TRUE } from '../signal';
import type { Callee, Surroundings } from './connect';
import type { Context } from './context';
import { FlatLoop } from './flat-loop';
import { GraphValues } from './graph-values';
import type { Memory } from './memory';
import { blockPiece, handMemoryToCpu, type Piece } from './pieces';
import type { Bound } from './route';
import { Sequencer } from './sequencer';
import type { Values } from './values';

/** The scheduled blocks and loops of one controller: of the region, or of a callee. */
export class ScheduledCode implements Surroundings {
  /** By header. */
  readonly loops = new Map<number, FlatLoop>();
  readonly pieces = new Map<number, Piece>();
  /** Of every block that is in none of those loops. */
  readonly graphs = new Map<number, GraphValues>();
  readonly fills = new Map<number, Sequencer>();
  /** The address arithmetic that some stream needs. The rest is dead. */
  readonly addressing: Set<number>;
  private readonly timed = new Map<number, { bound: Bound; sequencer: Sequencer }>();

  constructor(
    readonly context: Context,
    readonly values: Values,
    readonly memory: Memory,
    readonly blocks: readonly number[],
    readonly calleeOf: (id: number) => Callee,
    boundOf: (unit: Unit, title: string) => Bound,
  ) {
    const { program, kernel, configuration, estimate } = context;
    const { operations, accesses } = program;
    const whole = indicesOf(program.functions[program.blocks[blocks[0]].function].blocks);
    const streams = accessesIn(program, whole).filter((id) => accesses[id].strides.length > 0);
    const among = (ids: readonly unknown[]): number[] =>
      ids.filter((id): id is number => typeof id === 'number' && operations[id].addressOnly === true);
    this.addressing = reachable(
      among(streams.map((id) => operations[accesses[id].operation].operands[0])),
      (id) => among(operations[id].operands),
    );

    const covered = new Set<number>();
    for (const block of blocks) {
      if (covered.has(block)) continue;
      const { unit, synthesis } =
        estimate.units.find((each) => each.unit.block === block && each.unit.kind !== 'held') ?? {};
      const lanes = lanesAround(kernel, configuration.loops, block);
      const loop = unit && unit.kind !== 'block' ? program.blocks[block].loop : null;
      const graph = new GraphValues(
        loop === null
          ? extractBlock(program, block, lanes)
          : extractIteration(program, loop, unit?.unroll, lanes),
        values,
      );
      if (configuration.dataflowOnly) handMemoryToCpu(graph, values.isGiven);
      for (const { variable } of graph.extraction.results)
        if ('operation' in variable) values.stored.add(variable.operation);
      for (const id of operationsIn(program, [block])) if (this.isLivePhi(id)) values.stored.add(id);
      if (loop === null) this.graphs.set(block, graph);
      if (!unit || !synthesis || synthesis.interval === 0) continue;

      const title = this.titleOf(block, loop);
      const bound = boundOf(unit, title);
      if (loop === null) {
        const canWait = unit.graph.nodes.some(({ opcode }) => opcode === 'call');
        this.timed.set(block, {
          bound,
          sequencer: new Sequencer(values.part, title, synthesis.interval, undefined, canWait),
        });
      } else {
        for (const member of program.loops[loop].blocks) covered.add(member);
        this.loops.set(block, new FlatLoop(this, bound, graph, loop, title, synthesis.schedule.length));
      }
    }
  }

  connect(): void {
    for (const loop of this.loops.values()) loop.connect();
    for (const [block, graph] of this.graphs) {
      const timed = this.timed.get(block);
      if (timed) this.pieces.set(block, blockPiece(this, timed.bound, graph, timed.sequencer));
    }
  }

  titleOf(block: number, loop: number | null): string {
    if (loop === null) return `block${block}`;
    const { label, line } = this.context.program.loops[loop];
    return label ? `loop_${identifier(label)}` : `loop_line${line}`;
  }

  fillOf(loop: number): Sequencer {
    const title = `${this.titleOf(0, loop)}_fill`;
    return cached(
      this.fills,
      loop,
      () => new Sequencer(this.values.part, title, fillCycles(this.context.synthesiser.memory)),
    );
  }

  sequencerOf(block: number): Sequencer {
    const timed = this.timed.get(block);
    if (!timed) throw new Error(`Block ${block} takes no time`);
    return timed.sequencer;
  }

  laneRuns(block: number, lane: number): string {
    const { kernel, configuration, program } = this.context;
    const lanes = lanesAround(kernel, configuration.loops, block);
    if (!lanes || lane === 0 || dividesEvenly(program, lanes.loop, lanes.count)) return TRUE;
    const { name } = this.values.part;
    const stays = this.values.stays({ name, lane, loop: lanes.loop });
    return name(allOf(this.laneRuns(block, lane - 1), stays), 1, `lane${lane}_runs`).text;
  }

  private isLivePhi(id: number): boolean {
    const { operations, blocks, loops } = this.context.program;
    const { opcode, addressOnly, block } = operations[id];
    if (opcode !== 'phi' || this.values.isGiven(id)) return false;
    return !addressOnly || (this.addressing.has(id) && loops[blocks[block].loop ?? -1]?.header === block);
  }
}
