import { cached, groupBy, range, sum } from '../../search/collections';
import { type Knobs, type Metric, type Subject, WEIGHTS } from './knobs';
import { sizeOf, type Specification } from './specification';

/** A set of objects, of variables or of channels, with what the metrics need of it. */
export interface Group {
  members: number[];
  channels: Set<number>;
  accessors: Set<number>;
  /** How many members each process has to itself, and how many have each width. */
  processes: Map<number, number>;
  widths: Map<number, number>;
  /** The members that the sequential metric counts. */
  timed: number;
  size: number;
}

/** A metric's numerator, and its local and global normalisation factors. */
export type Fraction = [value: number, local: number, global: number];

const tally = (values: number[]): Map<number, number> =>
  new Map([...groupBy(values, Number)].map(([value, alike]) => [value, alike.length]));
const pairsAmong = (count: number): number => (count * (count - 1)) / 2;
const common = (a: Set<number>, b: Set<number>): number[] =>
  a.size < b.size ? [...a].filter((item) => b.has(item)) : [...b].filter((item) => a.has(item));

/** Section 3, for one kind of thing to cluster. Each channel counts as a bus of its own. */
export class Closeness {
  readonly items: number[];
  private readonly touching: number[][];
  private readonly wholeSize: number;
  /** For each constrained behaviour, the bits of the channels that it reaches, and all of them together. */
  private readonly constraints: { reaches: Float64Array; bits: number }[];
  private readonly totals = new Map<unknown, WeakMap<object, number>>();

  constructor(
    private readonly specification: Specification,
    private readonly subject: Subject,
  ) {
    const { nodes, channels, objects, behaviours, executions, processes } = specification;
    this.items =
      subject === 'channels'
        ? [...channels.keys()].filter((channel) => channels[channel].to < objects)
        : range(objects).slice(subject === 'variables' ? behaviours : 0);
    this.touching = nodes.map(() => []);
    channels.forEach(({ from, to }, channel) =>
      [from, to].forEach((end) => this.touching[end].push(channel)),
    );
    this.wholeSize = sizeOf(specification, range(objects));
    const constrained = [...executions.keys()].filter((node) => nodes[node].deadline !== undefined);
    this.constraints = (constrained.length > 0 ? constrained : processes).map((node) => {
      const reaches = Float64Array.from(channels, ({ from }, channel) =>
        executions.get(node)?.[from] ? this.traffic(channel) : 0,
      );
      return { reaches, bits: sum(reaches, Number) };
    });
  }

  groupOf(members: number[]): Group {
    const { nodes, channels, behaviours, processOf } = this.specification;
    const isChannels = this.subject === 'channels';
    const own = isChannels ? members : members.flatMap((object) => this.touching[object]);
    const timed = this.subject === 'objects' ? members.filter((object) => object < behaviours) : members;
    const inside = new Set(members);
    return {
      members,
      channels: new Set(own),
      // A behaviour is its own accessor.
      accessors: new Set([
        ...own
          .filter((channel) => isChannels || inside.has(channels[channel].to))
          .map((channel) => channels[channel].from),
        ...(this.subject === 'objects' ? timed : []),
      ]),
      processes: tally(
        timed
          .map((item) => processOf[isChannels ? channels[item].from : item])
          .filter((process) => process >= 0),
      ),
      widths: tally(members.map((item) => (isChannels ? channels : nodes)[item].bits)),
      timed: timed.length,
      size: this.subject === 'objects' ? sizeOf(this.specification, members) : 0,
    };
  }

  private readonly wires = (channel: number): number => this.specification.channels[channel].bits;
  private traffic(channel: number): number {
    const { accesses, bits } = this.specification.channels[channel];
    return accesses * bits;
  }
  private readonly bitsMoved = (channel: number): number => this.traffic(channel);

  /** Equations 1 and 2. */
  private sharedChannels(a: Group, b: Group, weigh: (channel: number) => number): Fraction {
    const known = cached(this.totals, weigh, () => new WeakMap());
    const total = (owner: object, channels: Iterable<number>): number =>
      cached(known, owner, () => sum(channels, weigh));
    const shared = sum(common(a.channels, b.channels), weigh);
    return [
      shared,
      total(a, a.channels) + total(b, b.channels) - shared,
      total(this, this.specification.channels.keys()),
    ];
  }

  private jointSize(a: Group, b: Group): number {
    return sizeOf(this.specification, a.members.concat(b.members));
  }

  /** Equation 6. */
  private constrainedCommunication(a: Group, b: Group): Fraction {
    const between = common(a.channels, b.channels);
    const affected = this.constraints.map(({ reaches, bits }) => ({
      shared: sum(between, (channel) => reaches[channel]),
      bits,
    }));
    return [
      sum(affected, ({ shared }) => shared),
      sum(affected, ({ shared, bits }) => (shared > 0 ? bits : 0)),
      sum(affected, ({ bits }) => bits),
    ];
  }

  /** Equation 8. */
  private widthSimilarity(a: Group, b: Group): Fraction {
    const similarity = (one: number, other: number): number =>
      one === other ? 1 : Math.min(one, other) / Math.max(one, other);
    const pairs = sum(
      a.widths,
      ([one, count]) => count * sum(b.widths, ([other, times]) => times * similarity(one, other)),
    );
    return [pairs, a.members.length * b.members.length, pairsAmong(this.items.length)];
  }

  fraction(metric: Metric, a: Group, b: Group): Fraction {
    const { objects, behaviours } = this.specification;
    switch (metric) {
      case 'connectivity':
        return this.sharedChannels(a, b, this.wires);
      case 'communication':
        return this.sharedChannels(a, b, this.bitsMoved);
      case 'hardwareSharing':
        return [a.size + b.size - this.jointSize(a, b), Math.min(a.size, b.size), this.wholeSize];
      case 'constrainedCommunication':
        return this.constrainedCommunication(a, b);
      case 'balancedSize':
        return [this.wholeSize - this.jointSize(a, b), this.wholeSize, this.wholeSize];
      case 'commonAccessors':
      case 'variableAccessors':
      case 'channelAccessors': {
        // Equation 4. As in its example, variables count among the behaviours of the whole design.
        const shared = common(a.accessors, b.accessors).length;
        return [shared, a.accessors.size + b.accessors.size - shared, objects];
      }
      case 'sequentialExecution':
      case 'variableSequence':
      case 'channelSequence':
        // Equation 5.
        return [
          sum(a.processes, ([process, count]) => count * (b.processes.get(process) ?? 0)),
          a.timed * b.timed,
          pairsAmong(metric === 'sequentialExecution' ? behaviours : this.items.length),
        ];
      case 'variableWidth':
      case 'channelWidth':
        return this.widthSimilarity(a, b);
    }
  }

  /** The closeness function: the weighted mean of the normalised metrics, for two sets with no member in common. */
  weighted(knobs: Pick<Knobs, Metric | 'normalisation'>): (a: Group, b: Group) => number {
    const metrics = (Object.keys(WEIGHTS[this.subject]) as Metric[]).filter((metric) => knobs[metric] > 0);
    const total = sum(metrics, (metric) => knobs[metric]) || 1;
    return (a, b) =>
      sum(metrics, (metric) => {
        const [value, local, global] = this.fraction(metric, a, b);
        return (knobs[metric] * value) / ((knobs.normalisation === 'local' ? local : global) || 1);
      }) / total;
  }
}
