import { cached, groupBy, largest, range } from '../../../search/collections';
import { reachable } from '../../../search/graph';
import { dividesEvenly } from '../../counted-loops';
import { traitsOf } from '../../loop-traits';
import { allOf, anyOf, bitOf, concatenate, literal, type Signal, slice, TRUE, when } from '../signal';
import { Connector, type Surroundings } from './connect';
import type { GraphValues } from './graph-values';
import { type Bound, RouteReader } from './route';
import { Sequencer } from './sequencer';
import type { Assignment } from './walk';

export const assigning = (assignments: readonly Assignment[]): string[] =>
  assignments.map(([target, value]) => `${target.text} <= ${value.text};`);

/** The control of a loop that is one dataflow graph: it starts a pass in each interval, then drains. */
export class FlatLoop {
  readonly sequencer: Sequencer;
  readonly reader: RouteReader;
  private readonly test: 'top' | 'bottom' | null;
  /** One bit for each stage: the first pass is in it. */
  private readonly first: Signal;
  /** For each stage, which unrolled copies after the first are iterations of the loop. */
  private readonly copies: Signal[] = [];
  /** For a held address that only some iterations store to: whether one has. */
  private readonly written = new Map<string, Signal>();

  constructor(
    private readonly around: Surroundings,
    private readonly bound: Bound,
    graph: GraphValues,
    readonly loop: number,
    title: string,
    length: number,
  ) {
    const { context, values, memory } = around;
    const { interval } = bound.route.binding;
    this.test = traitsOf(context.program).testOf(loop);
    const sequencer = (this.sequencer = new Sequencer(
      values.part,
      title,
      Math.max(length, interval),
      interval,
    ));
    const first = (this.first = values.part.reg(`${title}_first`, sequencer.stages));
    const isFirst = (cycle: number): string => bitOf(first, sequencer.stageOf(cycle));
    this.reader = new RouteReader(context, bound, graph, sequencer, memory, { loop, isFirst });
  }

  connect(): void {
    new Connector(this.around, this.bound, this.reader, (copy, cycle) =>
      this.copyRuns(copy, cycle),
    ).connect();
  }

  /** The statements that start it. */
  get start(): string[] {
    const { state, valid } = this.sequencer;
    return [
      ...[state, ...(valid ? [valid] : []), this.first].map(({ text }) => `${text} <= 1;`),
      ...[...this.written.values()].map(({ text }) => `${text} <= 0;`),
    ];
  }

  /** A condition for a held address having to be stored. */
  wasWritten(held: number, lane: number): string {
    return this.written.get(`${held} ${lane}`)?.text ?? TRUE;
  }

  /**
   * What it does in each cycle; the condition for its last; and what it leaves in the controller's variables
   * then. `exits` gives a condition for each of the ways out that the datapath decides on.
   */
  control(): { steps: string[]; ends: string; leaves: Assignment[]; exits: Signal[] } {
    const { sequencer, reader } = this;
    const { name } = sequencer.part;
    const { results, heldStores, exits } = reader.graph.extraction;
    const last = sequencer.length - 1;
    // Later passes must be known not to count, and the first must have read what these variables start as.
    const needed = [
      ...results.map(({ node }) => node),
      ...[...heldStores, ...exits].flatMap(({ condition }) => condition ?? []),
    ];
    const cycle = Math.min(
      last,
      largest(needed, (node) => reader.earliest(node), reader.lastInitialRead),
    );
    const captures = [...groupBy(results, ({ variable }) => JSON.stringify(variable)).values()].map(
      (copies): Assignment => [
        this.around.values.register(copies[0].variable),
        this.ofLastCopy(
          copies.map(({ copy, node }) => ({ copy, value: reader.read(node, cycle) })),
          cycle,
        ),
      ],
    );
    const steps = this.noteHeldStores(cycle);
    if (cycle < last && captures.length > 0)
      steps.push(when(allOf(sequencer.at(cycle), this.isLast(cycle)), assigning(captures)));
    const leaves = [...(cycle === last ? captures : []), ...this.finalCounters(last)];
    return {
      steps: [...this.advance(), ...steps],
      ends: name(allOf(sequencer.at(last), this.isLast(last)), 1, `${sequencer.title}_ends`).text,
      leaves,
      exits: exits.flatMap(({ lane, condition }) =>
        lane > 0 ? [] : condition === null ? literal(1, 1) : reader.read(condition, last),
      ),
    };
  }

  private get counters(): { phi: number; lane: number }[] {
    const { context, values } = this.around;
    return context.program.loops[this.loop].inductions
      .filter((phi) => values.stored.has(phi))
      .flatMap((phi) => range(values.lanesOf(phi)).map((lane) => ({ phi, lane })));
  }

  private counterAhead({ phi, lane }: { phi: number; lane: number }, ahead: number): Signal {
    const { context, values } = this.around;
    return values.signal(phi, context.program.operations[phi].type, {
      name: values.part.name,
      lane,
      loop: this.loop,
      ahead,
    });
  }

  /** Whether the iteration so many after the starting pass's first one runs. */
  private reaches(iterations: number): string {
    const { context, values } = this.around;
    const { name } = values.part;
    const isEven = dividesEvenly(context.program, this.loop, this.bound.unit.unroll);
    if (iterations === 0 || (isEven && iterations < this.bound.unit.unroll)) return TRUE;
    const stays = values.stays({
      name,
      lane: 0,
      loop: this.loop,
      ahead: iterations - Number(this.test === 'bottom'),
    });
    return name(allOf(this.reaches(iterations - 1), stays), 1, `${this.sequencer.title}_reaches${iterations}`)
      .text;
  }

  private copyRuns(copy: number, cycle: number): string {
    const { unroll } = this.bound.unit;
    const stage = this.sequencer.stageOf(cycle);
    if (stage === 0 || this.reaches(copy) === TRUE) return this.reaches(copy);
    while (this.copies.length < stage)
      this.copies.push(
        this.sequencer.part.reg(`${this.sequencer.title}_copies${this.copies.length + 1}`, unroll - 1),
      );
    return bitOf(this.copies[stage - 1], copy - 1);
  }

  /** Whether the pass in this cycle is the loop's last. */
  private isLast(cycle: number): string {
    const { reader, sequencer } = this;
    const { exits } = reader.graph.extraction;
    if (!this.test)
      return anyOf(
        exits.map(({ condition }) => (condition === null ? TRUE : reader.read(condition, cycle).text)),
      );
    const stage = sequencer.stageOf(cycle);
    return `!${stage > 0 && sequencer.valid ? bitOf(sequencer.valid, stage - 1) : this.reaches(this.bound.unit.unroll)}`;
  }

  private ofLastCopy(candidates: { copy: number; value: Signal }[], cycle: number): Signal {
    const ordered = candidates.toSorted((a, b) => b.copy - a.copy);
    const arms = ordered.map(({ copy, value }, at) =>
      at < ordered.length - 1 ? `${this.copyRuns(copy, cycle)} ? ${value.text}` : value.text,
    );
    return arms.length > 1
      ? this.sequencer.part.name(arms.join(' : '), ordered[0].value.bits, 'final_copy')
      : ordered[0].value;
  }

  /** The counters run on while the pipeline drains, so those that later code reads are set right. */
  private finalCounters(cycle: number): Assignment[] {
    const { context, values } = this.around;
    const { operations, loops } = context.program;
    const { unroll } = this.bound.unit;
    const isInside = (id: number): boolean => loops[this.loop].blocks.includes(operations[id].block);
    const isReadLater = (phi: number): boolean =>
      [
        ...reachable([phi], (id) =>
          id === phi || operations[id].addressOnly ? traitsOf(context.program).usersOf(id) : [],
        ),
      ].some((id) => !isInside(id));
    const behind = this.sequencer.stageOf(cycle) * unroll - Number(this.test === 'top');
    const copies = dividesEvenly(context.program, this.loop, unroll) ? [unroll - 1] : range(unroll);
    return this.counters
      .filter(({ phi }) => isReadLater(phi))
      .map((counter) => {
        const candidates = copies.map((copy) => ({ copy, value: this.counterAhead(counter, copy - behind) }));
        const { text, bits } = this.ofLastCopy(candidates, cycle);
        // By a wire even if it is the counter itself, which would otherwise take one more step at this edge.
        return [
          values.register({ operation: counter.phi, lane: counter.lane }),
          values.part.name(text, bits, 'final_count'),
        ];
      });
  }

  private noteHeldStores(cycle: number): string[] {
    const { reader, sequencer } = this;
    const byAddress = groupBy(reader.graph.extraction.heldStores, ({ held, lane }) => `${held} ${lane}`);
    return [...byAddress].flatMap(([key, stores]) => {
      if (stores.some(({ condition }) => condition === null)) return [];
      const flag = cached(this.written, key, () => sequencer.part.reg(`${sequencer.title}_written`));
      const happens = stores.map(({ copy, condition }) =>
        allOf(this.copyRuns(copy, cycle), reader.read(condition ?? 0, cycle).text),
      );
      return when(allOf(sequencer.at(cycle), anyOf(happens)), [`${flag.text} <= 1;`]);
    });
  }

  /** The passes that are still valid once this cycle's exits have struck off the younger ones. */
  private survivors(valid: Signal): Signal {
    const { reader, sequencer } = this;
    const taken = reader.graph.extraction.exits.flatMap(({ condition }) => {
      const cycle = reader.earliest(condition ?? 0);
      const stage = sequencer.stageOf(cycle);
      if (condition === null || stage === 0) return [];
      const exits = allOf(sequencer.at(cycle), reader.read(condition, cycle).text);
      return { stage, stays: `!${sequencer.part.name(exits, 1, `${sequencer.title}_exits`).text}` };
    });
    if (taken.length === 0) return valid;
    const bits = range(valid.bits).map((stage) =>
      allOf(bitOf(valid, stage), ...taken.filter((exit) => exit.stage > stage).map(({ stays }) => stays)),
    );
    return sequencer.part.name(`{${bits.reverse().join(', ')}}`, valid.bits, `${sequencer.title}_survivors`);
  }

  /** Whether, as far as is known by the end of its first interval, a pass has another after it. */
  private goesOn(): string {
    const { reader, sequencer } = this;
    if (this.test) return this.reaches(this.bound.unit.unroll);
    const cycle = sequencer.interval - 1;
    const known = reader.graph.extraction.exits.flatMap(({ condition }) =>
      condition !== null && reader.earliest(condition) <= cycle
        ? `!${reader.read(condition, cycle).text}`
        : [],
    );
    return allOf(...known);
  }

  private advance(): string[] {
    const { sequencer, first } = this;
    const { state, valid, interval, part } = sequencer;
    const { unroll } = this.bound.unit;
    const shifted = (register: Signal, bit: string): string =>
      `{${slice(part.name, register, register.bits - 2, 0).text}, ${bit}}`;
    const steps = interval > 1 ? [`${state.text} <= ${shifted(state, bitOf(state, interval - 1))};`] : [];
    const starting = range(unroll - 1).map((copy) => ({ text: this.reaches(unroll - 1 - copy), bits: 1 }));
    const tick = assigning([
      ...this.counters.map((counter): Assignment => [
        this.around.values.register({ operation: counter.phi, lane: counter.lane }),
        this.counterAhead(counter, unroll),
      ]),
      ...this.copies.map((register, stage): Assignment => [
        register,
        this.copies[stage - 1] ?? concatenate(...starting),
      ]),
    ]);
    tick.push(`${first.text} <= ${first.text} << 1;`);
    if (valid) {
      const kept = this.survivors(valid);
      if (kept !== valid) steps.push(`${valid.text} <= ${kept.text};`);
      tick.push(`${valid.text} <= ${shifted(kept, allOf(bitOf(kept, 0), this.goesOn()))};`);
    }
    return [...steps, ...(interval > 1 ? [when(sequencer.during(interval - 1), tick)] : tick)];
  }
}
