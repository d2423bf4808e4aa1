import { bitsOf } from '../../../model/opcode';
import { operationsIn } from '../../../model/program-queries';
import { range } from '../../../search/collections';
import { lanesAround } from '../../accelerator/units';
import { endsInCountedTest } from '../../counted-loops';
import { traitsOf } from '../../loop-traits';
import { bitsFor, indent, type Signal, TRUE, when } from '../signal';
import type { FlatLoop } from './flat-loop';
import type { GraphValues } from './graph-values';
import { diesAtEdge, heldPiece, type Piece } from './pieces';
import type { ScheduledCode } from './scheduled-code';
import type { Sequencer } from './sequencer';
import { type Assignment, Walk } from './walk';

/** Where a region and a callee differ. */
export interface Boundary {
  /** Whether an edge stays inside. */
  holds(to: number): boolean;
  /** Writes what happens on an edge that does not; `to` is -1 for a return. */
  leave(from: number, to: number): void;
  /** Whether the CPU reads an operation's register afterwards. */
  isResult(operation: number): boolean;
}

/** The state machine of a region or of a callee. */
export class Controller {
  readonly walk: Walk;
  private readonly sequencers: Sequencer[] = [];
  private readonly steps: string[] = [];
  private readonly loopStarts = new Map<number, () => void>();

  constructor(
    private readonly code: ScheduledCode,
    private readonly boundary: Boundary,
  ) {
    this.walk = new Walk(code.values.part);
  }

  /** Adds states that run one after another, and what follows them. Returns the statement that starts them. */
  sequence({ sequencer, steps, leaves }: Piece, note: string, then: () => void): string {
    const { state, phase, length } = sequencer;
    this.addSteps(sequencer, [`${state.text} <= ${length > 1 ? `${phase.text} << 1` : 0};`, ...steps]);
    this.walk.from(sequencer.at(length - 1), `After ${note}.`, () => {
      this.walk.assign(leaves);
      then();
    });
    return `${state.text} <= 1;`;
  }

  /** Writes the ways on from all of its blocks and loops. `decides` is false where the CPU keeps the branch. */
  addCode(decides = true): void {
    const { code } = this;
    const { program } = code.context;
    const controls = [...code.loops].map(([header, loop]) => this.addLoop(header, loop));
    for (const finish of controls) finish();
    for (const [block, piece] of code.pieces) {
      this.markScratch(block, piece.leaves);
      this.sequence(piece, this.describe(block), () =>
        decides ? this.branch(block) : this.boundary.leave(block, -1),
      );
    }
    for (const [loop, sequencer] of code.fills) {
      const { header, line } = program.loops[loop];
      this.sequence(
        { sequencer, steps: [], leaves: [] },
        `filling the streams of the loop at line ${line}`,
        () => this.enter(header),
      );
    }
  }

  /** Takes an edge. One from outside sets only the phis in `given`. */
  follow(from: number | null, to: number, given: Assignment[] = []): void {
    const { program } = this.code.context;
    if (from !== null && !this.boundary.holds(to)) return this.boundary.leave(from, to);
    const { loop } = program.blocks[to];
    const heads = loop !== null && program.loops[loop].header === to;
    const repeats = heads && from !== null && program.loops[loop].blocks.includes(from);
    this.walk.assign(from === null ? given : this.phisOf(from, to, repeats ? loop : null));
    const fill = heads && !repeats ? this.code.fills.get(loop) : undefined;
    if (fill) this.walk.say(`${fill.state.text} <= 1;`);
    else this.enter(to);
  }

  /** Writes the clocked block. `busy` is set on start, and `others` are statements for while it is not. */
  finish(busy: Signal, starts: string, others: string[] = []): void {
    const { part } = this.code.values;
    const { run } = this.code.context.ports;
    for (const sequencer of this.sequencers) sequencer.finish();
    const resets = [busy, ...this.sequencers.map(({ state }) => state)].map(({ text }) => `${text} <= 0;`);
    const working = when(`${run.text} && (${busy.text} || ${starts})`, [...this.steps, this.walk.write()]);
    const body = [...others, `if (reset) begin\n${indent(resets.join('\n'))}\nend else ${working}`];
    part.items.push(`always @(posedge clk) begin\n${indent(body.join('\n'))}\nend`);
  }

  private describe(block: number): string {
    const [line] = this.code.context.program.blocks[block].lines;
    return `block ${block}${line ? ` (line ${line})` : ''}`;
  }

  private addSteps(sequencer: Sequencer, steps: string[]): void {
    this.sequencers.push(sequencer);
    this.steps.push(when(sequencer.active, steps));
  }

  private markScratch(block: number, leaves: readonly Assignment[]): void {
    const { code } = this;
    const { successors } = code.context.program.blocks[block];
    if (code.context.configuration.dataflowOnly || !successors.every((to) => this.boundary.holds(to))) return;
    for (const { variable } of code.graphs.get(block)?.extraction.results ?? []) {
      const register = code.values.register(variable);
      if (!('operation' in variable) || !leaves.some(([target]) => target === register)) continue;
      if (diesAtEdge(code, variable.operation) && !this.boundary.isResult(variable.operation))
        this.walk.treatAsScratch(register);
    }
  }

  private phisOf(from: number, to: number, repeated: number | null): Assignment[] {
    const { values, context } = this.code;
    const { program } = context;
    const { name } = this.walk;
    const phis = operationsIn(program, [to]).filter(
      (id) => program.operations[id].opcode === 'phi' && values.stored.has(id),
    );
    return phis.flatMap((phi) => {
      const { operands, incoming = [], type } = program.operations[phi];
      const counts = repeated !== null && program.loops[repeated].inductions.includes(phi);
      return range(values.isLaneCounter(phi) ? 1 : values.lanesOf(phi)).map((lane): Assignment => {
        const register = values.register({ operation: phi, lane });
        if (!counts) return [register, values.signal(operands[incoming.indexOf(from)], type, { name, lane })];
        // A counter moves on by as many iterations as had a lane.
        const width = values.isLaneCounter(phi)
          ? (lanesAround(context.kernel, context.configuration.loops, to)?.count ?? 1)
          : 1;
        const fullest = range(width).findLast((last) => this.code.laneRuns(to, last) === TRUE) ?? 0;
        if (fullest === width - 1)
          return [register, values.signal(phi, type, { name, lane, loop: repeated, ahead: width })];
        const arms = range(width)
          .reverse()
          .map(
            (last) =>
              `${last > 0 ? `${this.code.laneRuns(to, last)} ? ` : ''}${values.steps(phi, last + 1, { name, lane }).text}`,
          );
        return [register, name(`${register.text} + (${arms.join(' : ')})`, bitsOf(type))];
      });
    });
  }

  private enter(block: number): void {
    const { code, walk } = this;
    const [startLoop, piece, graph] = [
      this.loopStarts.get(block),
      code.pieces.get(block),
      code.graphs.get(block),
    ];
    if (startLoop) startLoop();
    else if (piece) walk.say(`${piece.sequencer.state.text} <= 1;`);
    else if (graph)
      walk.goTo(`block${block}`, `Through ${this.describe(block)}.`, () => this.passThrough(block, graph));
  }

  /** A block of nothing but wiring. */
  private passThrough(block: number, graph: GraphValues): void {
    const { walk, code } = this;
    const read = (node: number): Signal => graph.wiring(node, { name: walk.name }, read);
    const leaves = graph.extraction.results.map(({ variable, node }): Assignment => [
      code.values.register(variable),
      read(node),
    ]);
    this.markScratch(block, leaves);
    walk.assign(leaves);
    this.branch(block);
  }

  private branch(block: number): void {
    const { code, walk } = this;
    const { program } = code.context;
    const { successors, loop, operations } = program.blocks[block];
    const { opcode, operands, operandType = 'i1' } = program.operations[operations[operations.length - 1]];
    const view = { name: walk.name, lane: 0 };
    const taking = (to: number) => (): void => this.follow(block, to);
    if (new Set(successors).size < 2)
      return successors.length > 0 ? taking(successors[0])() : this.boundary.leave(block, -1);
    if (loop !== null && endsInCountedTest(program, block)) {
      const [inside, outside] = program.loops[loop].blocks.includes(successors[0])
        ? successors
        : successors.toReversed();
      return walk.choose([
        [code.values.stays({ ...view, loop }), taking(inside)],
        [TRUE, taking(outside)],
      ]);
    }
    const { text } = code.values.signal(operands[0], operandType, view);
    if (opcode === 'branch') return walk.choose(successors.map((to) => [text, taking(to)]));
    const matches = (to: number): string =>
      successors
        .flatMap((successor, at) =>
          at > 0 && successor === to
            ? `${text} == ${code.values.signal(operands[at], operandType, view).text}`
            : [],
        )
        .join(' || ');
    walk.choose([...new Set(successors)].reverse().map((to) => [matches(to), taking(to)]));
  }

  /** Notes how a loop starts. What it returns writes the ways out, which may lead to other loops. */
  private addLoop(header: number, flat: FlatLoop): () => void {
    const { code, walk } = this;
    const { program, estimate } = code.context;
    const { sequencer, loop } = flat;
    const { blocks, line } = program.loops[loop];
    const { steps, ends, leaves, exits } = flat.control();
    const [loads, stores] = ['load', 'store'].map((kind) => {
      const held = estimate.units.find(
        ({ unit }) => unit.kind === 'held' && unit.block === header && unit.graph.nodes[0].opcode === kind,
      );
      return held && heldPiece(code, flat, held);
    });
    const test = traitsOf(program).testOf(loop);
    const ways = test
      ? blocks.flatMap((from) =>
          program.blocks[from].successors.filter((to) => !blocks.includes(to)).map((to) => ({ from, to })),
        )
      : flat.reader.graph.extraction.exits.filter(({ lane }) => lane === 0);
    const taken =
      ways.length > 1 ? code.values.part.reg(`${sequencer.title}_way`, bitsFor(ways.length - 1)) : undefined;
    const depart = (): void =>
      walk.goTo(`end_of_${sequencer.state.text}`, `Out of the loop at line ${line}.`, () =>
        walk.choose(
          ways.map(({ from, to }, way) => [`${taken?.text} == ${way}`, () => this.follow(from, to)]),
        ),
      );
    const begin = (): void => flat.start.forEach((statement) => walk.say(statement));
    const prepare = loads ? (): void => walk.say(`${loads.sequencer.state.text} <= 1;`) : begin;
    this.loopStarts.set(header, () =>
      walk.goTo(sequencer.state.text, `Into the loop at line ${line}.`, () =>
        test === 'top'
          ? walk.choose([
              [code.values.stays({ name: walk.name, lane: 0, loop }), prepare],
              [TRUE, depart],
            ])
          : prepare(),
      ),
    );

    return () => {
      this.addSteps(sequencer, steps);
      if (loads) this.sequence(loads, `the loads before the loop at line ${line}`, begin);
      const finish = stores && this.sequence(stores, `the stores after the loop at line ${line}`, depart);
      walk.from(ends, `After the last pass of the loop at line ${line}.`, () => {
        walk.say(`${sequencer.state.text} <= 0;`);
        const way = exits
          .map(({ text }, at) => `${at < exits.length - 1 ? `${text} ? ` : ''}${at}`)
          .join(' : ');
        walk.assign([...leaves, ...(taken ? [[taken, walk.name(way, taken.bits)] as Assignment] : [])]);
        if (finish) walk.say(finish);
        else depart();
      });
    };
  }
}
