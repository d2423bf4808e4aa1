import { selectorLevels } from '../../hardware/netlist/timing';
import { groupBy, largest, sum } from '../../search/collections';
import type { Design } from './design';
import type { Model } from './model';

/** For each module, the number of its group. Any module of a kind may lend its number to a group of that kind. */
export type Grouping = Int32Array;

/** Area in µm², and added expected delay in percent. */
export type Price = [area: number, addedDelay: number];

export interface Found {
  grouping: Grouping;
  price: Price;
}

/** Prices groupings quickly, on flat lists. */
export class Pricer {
  /** The modules that may be merged, by kind. */
  readonly kinds: number[][];
  /** For each module and port, its sources as module × `stride` + register. */
  readonly feeds: number[][][];
  readonly stride: number;
  readonly registers: number[];
  /** What each further input of one of a module's multiplexers costs. */
  readonly inputUm2: number[];
  /** After `price`, for each block: when each task finishes, and how long it takes. */
  readonly finishPs: Float64Array[];
  readonly takesPs: Float64Array[];
  /** The steps that one call of `price` takes. */
  readonly work: number;
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly levels: Int32Array;
  private readonly marks: Float64Array;
  private mark = 0;
  private readonly unsharedPs: number = 0;

  constructor(
    readonly model: Model,
    isPrivate: (block: number) => boolean,
  ) {
    const { modules, blocks, library } = model;
    const tasks = blocks.flatMap((block) => block.tasks);
    const open = [...modules.keys()].filter(
      (module) => modules[module].kind && !isPrivate(modules[module].block),
    );
    this.kinds = [...groupBy(open, (module) => modules[module].kind).values()].filter((members) =>
      members.some((module) => modules[module].block !== modules[members[0]].block),
    );
    this.stride = 1 + largest(tasks, ({ slot }) => slot);
    this.feeds = modules.map(() => []);
    this.registers = modules.map(() => 0);
    for (const { tasks: own } of blocks)
      for (const { module, slot, operands } of own) {
        if (modules[module].kind) this.registers[module] = Math.max(this.registers[module], slot + 1);
        operands.forEach((source, port) =>
          (this.feeds[module][port] ??= []).push(own[source].module * this.stride + own[source].slot),
        );
      }
    this.inputUm2 = modules.map(({ operandBits }) => library.multiplexerUm2(2, operandBits));
    [this.finishPs, this.takesPs] = [0, 1].map(() =>
      blocks.map((block) => new Float64Array(block.tasks.length)),
    );
    [this.first, this.next, this.levels] = [0, 1, 2].map(() => new Int32Array(modules.length));
    this.marks = new Float64Array(modules.length * this.stride);
    this.work = tasks.length + modules.length;
    this.unsharedPs = this.weightedPs(this.unshared());
  }

  unshared(): Grouping {
    return Int32Array.from(this.model.modules.keys());
  }

  price(grouping: Grouping): Price {
    const area = this.areaOf(grouping);
    return [Math.round(area), (100 * (this.pathsPs(grouping) - this.unsharedPs)) / (this.unsharedPs || 1)];
  }

  designOf(grouping: Grouping): Design {
    const groups = [...groupBy(grouping.keys(), (module) => grouping[module]).values()];
    return {
      shared: groups
        .filter(({ length }) => length > 1)
        .map((members) => members.map((module) => this.model.modules[module].name)),
    };
  }

  private weightedPs(grouping: Grouping): number {
    this.areaOf(grouping);
    return this.pathsPs(grouping);
  }

  /** Also notes the depth of each group's multiplexers. */
  private areaOf(grouping: Grouping): number {
    const { first, next, feeds, marks, stride, model } = this;
    first.fill(-1);
    for (let module = 0; module < grouping.length; module++) {
      next[module] = first[grouping[module]];
      first[grouping[module]] = module;
    }
    let area = model.stateUm2;
    for (let group = 0; group < first.length; group++) {
      const head = first[group];
      if (head < 0) continue;
      let [registers, ports, widest] = [0, 0, 0];
      for (let module = head; module >= 0; module = next[module]) {
        registers = Math.max(registers, this.registers[module]);
        ports = Math.max(ports, feeds[module].length);
      }
      for (let port = 0; port < ports; port++) {
        const mark = ++this.mark;
        let inputs = 0;
        for (let module = head; module >= 0; module = next[module])
          for (const feed of feeds[module][port] ?? []) {
            const source = grouping[(feed / stride) | 0] * stride + (feed % stride);
            if (marks[source] !== mark) inputs++;
            marks[source] = mark;
          }
        area += (inputs - 1) * this.inputUm2[head];
        widest = Math.max(widest, inputs);
      }
      this.levels[group] = selectorLevels(widest);
      area +=
        model.modules[head].areaUm2 + model.library.registerUm2(registers * model.modules[head].resultBits);
    }
    return area;
  }

  private pathsPs(grouping: Grouping): number {
    const { blocks, modules, selectorPs } = this.model;
    return sum(blocks.keys(), (block) => {
      const { tasks, graph } = blocks[block];
      const finish = this.finishPs[block];
      let longest = 0;
      for (let at = 0; at < tasks.length; at++) {
        const { module, after } = tasks[at];
        let start = 0;
        for (const other of after) if (finish[other] > start) start = finish[other];
        finish[at] =
          start +
          (this.takesPs[block][at] = modules[module].delayPs + this.levels[grouping[module]] * selectorPs);
        if (finish[at] > longest) longest = finish[at];
      }
      return graph.weight * longest;
    });
  }
}
